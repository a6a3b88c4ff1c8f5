// Gathers the licences of what is really shipped, from the packages themselves.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundledSources } from "./bundle";
import { files } from "./output";

/** Licence texts by the name and version of what they cover. */
export type Notices = Map<string, string>;

const LICENCE_FILE = /^(licen[cs]e|copying|notice|patents|third.party.licenses)(?!.*\.(go|[cm]?js|ts)$)/i;
const FONT = "node_modules/@fontsource/stix-two-math";

const read = (file: string): string => readFileSync(file, "utf8").replaceAll("\r\n", "\n").trim();

function licencesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => LICENCE_FILE.test(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? readdirSync(path).map((name) => read(join(path, name))) : read(path);
    });
}

function notice(name: string, folders: Iterable<string>): [string, string] {
  const texts = new Set([...folders].flatMap(licencesIn));
  if (texts.size === 0) throw new Error(`${name} is shipped, but has no licence file.`);
  return [name, [...texts].join("\n\n---\n\n")];
}

function npmNotice(folder: string): [string, string] {
  const { name, version } = JSON.parse(read(join(folder, "package.json")));
  return notice(`${name} ${version}`, [folder]);
}

/** Covers Go itself and the modules that some packages link, on one platform. */
export function goNotices(packages: string, platform: { GOOS?: string; GOARCH?: string }): Notices {
  const go = (args: string[], env = {}): string[] =>
    execFileSync("go", args, { encoding: "utf8", env: { ...process.env, ...env } }).split(/\n+/);
  const template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}";
  const folders = new Map<string, Set<string>>();
  for (const line of go(["list", "-deps", "-f", template, packages], { ...platform, CGO_ENABLED: "0" }).filter(Boolean)) {
    const [name = "", root = "", own = ""] = line.split("\t");
    const found = folders.get(name) ?? new Set([root]);
    // A package may have a licence of its own beside its module's, as a font does.
    for (let folder = own; folder.length > root.length; folder = dirname(folder)) found.add(folder);
    folders.set(name, found);
  }
  const [goRoot = "", goVersion] = go(["env", "GOROOT", "GOVERSION"]);
  // Some distributions move Go's licence away. Its vendored modules carry the same text.
  const goFolder = existsSync(join(goRoot, "LICENSE")) ? goRoot : join(goRoot, "src/vendor/golang.org/x/net");
  folders.set(`Go's runtime and standard library, ${goVersion}`, new Set([goFolder]));
  return new Map([...folders].map(([name, found]) => notice(name, found)));
}

export function formatNotices(heading: string, notices: Notices): string {
  const rule = "=".repeat(78);
  const names = [...notices.keys()].sort((a, b) => a.localeCompare(b, "en"));
  const contents = names.map((name) => `  ${name}`).join("\n");
  return `${[`${heading}\n\n${contents}`, ...names.map((name) => `${rule}\n${name}\n${rule}\n\n${notices.get(name)}`)].join("\n\n")}\n`;
}

/** Call it once the scripts are bundled. */
export async function addNotices(): Promise<void> {
  const bundled = [...bundledSources].flatMap((source) => source.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  const notices = new Map([...goNotices("./wasm/...", { GOOS: "js", GOARCH: "wasm" }), ...[...new Set([FONT, ...bundled])].map(npmNotice)]);
  const heading = `proxlab\n\n${read("LICENSE")}\n\nThe site includes the following work of others, each under the licence given below.`;
  // The byte-order mark keeps the text readable on a host that names no character set.
  files.set("notices.txt", `\uFEFF${formatNotices(heading, notices)}`);
}

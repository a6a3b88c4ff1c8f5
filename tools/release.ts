// Builds the archives of a release and their checksums. Run it through `make dist`, which passes the version and Go's flags.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatNotices, goNotices } from "../site/build/notices";
import { distDir, siteDir } from "../site/build/output";

const PLATFORMS = ["linux", "darwin", "windows"].flatMap((system) => [`${system}/amd64`, `${system}/arm64`]);
const COMMAND = "./cmd/proxlab";
const NOTICES_HEADING = `The proxlab command includes the following work of others. NOTICES-site.txt covers the site inside it.
It is based in part on the work of the FreeType Team, which it uses under the FreeType License and not the GPL.`;

const [version, ...goFlags] = process.argv.slice(2);
if (!version) throw new Error("Outside a git checkout, name the version: make dist VERSION=v1.0.0");
const releaseDir = join(distDir, "release");

/** Archives a folder that fill has filled, under the folder's own name. */
function archive(target: string, format: "zip" | "tar.gz", fill: (folder: string) => void): void {
  const name = `proxlab-${version}-${target}`;
  const folder = join(releaseDir, name);
  mkdirSync(folder);
  cpSync("LICENSE", join(folder, "LICENSE"));
  fill(folder);
  const [tool, flags] = format === "zip" ? ["zip", "-qrX"] : ["tar", "-czf"];
  execFileSync(tool, [flags, `${name}.${format}`, name], { cwd: releaseDir, stdio: "inherit" });
  rmSync(folder, { recursive: true });
  console.log(`Built ${folder}.${format}`);
}

rmSync(releaseDir, { recursive: true, force: true });
mkdirSync(releaseDir);
archive("site", "zip", (folder) => cpSync(siteDir, folder, { recursive: true }));
for (const platform of PLATFORMS) {
  const [GOOS, GOARCH] = platform.split("/");
  archive(`${GOOS}-${GOARCH}`, GOOS === "windows" ? "zip" : "tar.gz", (folder) => {
    const env = { ...process.env, GOOS, GOARCH };
    execFileSync("go", ["build", ...goFlags, "-o", `${folder}/`, COMMAND], { env, stdio: "inherit" });
    writeFileSync(join(folder, "NOTICES.txt"), formatNotices(NOTICES_HEADING, goNotices(COMMAND, { GOOS, GOARCH })));
    cpSync(join(siteDir, "notices.txt"), join(folder, "NOTICES-site.txt"));
  });
}

const checksum = (name: string): string =>
  createHash("sha256")
    .update(readFileSync(join(releaseDir, name)))
    .digest("hex");
const lines = readdirSync(releaseDir).map((name) => `${checksum(name)}  ${name}\n`);
writeFileSync(join(releaseDir, "SHA256SUMS"), lines.join(""));

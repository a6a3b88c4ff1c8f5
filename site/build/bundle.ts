// Bundles the scripts and the style sheet.
import { relative, resolve } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { goSupportFile } from "./engine";
import { files, siteDir } from "./output";

export const commonOptions: BuildOptions = {
  bundle: true,
  minify: true,
  write: false,
  target: ["es2022", "chrome111", "firefox115", "safari16.4"],
  legalComments: "none",
  loader: { ".woff2": "file" },
  // The runtime must come from the toolchain that compiled the engine.
  alias: { "go-wasm-runtime": goSupportFile("wasm_exec.js") },
};

/** Bundles entry points, adds the results to the site, and returns the path of each entry's own file. */
export async function bundle<Name extends string>(entries: Record<Name, string>, format: "esm" | "iife"): Promise<Record<Name, string>> {
  const { outputFiles, metafile } = await build({
    ...commonOptions,
    entryPoints: entries as Record<string, string>,
    format,
    splitting: format === "esm",
    outdir: `${siteDir}/assets`,
    entryNames: "[name]-[hash]",
    write: false,
    metafile: true,
  });
  const inSite = (path: string): string => relative(siteDir, resolve(path)).replaceAll("\\", "/");
  for (const file of outputFiles) files.set(inSite(file.path), file.contents);
  const outputs = Object.entries(metafile.outputs);
  const pathOf = (source: unknown): string => inSite(outputs.find(([, output]) => output.entryPoint === source)?.[0] ?? "");
  return Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, pathOf(source)])) as Record<Name, string>;
}

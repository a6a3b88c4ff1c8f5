// Where the build writes.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const distDir = process.env.DIST ?? "dist";
export const siteDir = join(distDir, "site");
export const workDir = join(distDir, "work");

export const digest = (content: string | Uint8Array): string => createHash("sha256").update(content).digest("hex").slice(0, 12);

/** The site's files by their paths in it. They are written together at the end, so a failed build leaves the last one. */
export const files = new Map<string, string | Uint8Array>();

/** Adds a file whose name carries its content's hash, and returns its path in the site. */
export function addAsset(name: string, content: string | Uint8Array): string {
  const path = `assets/${name.replace(".", `-${digest(content)}.`)}`;
  files.set(path, content);
  return path;
}

export function writeSite(): void {
  rmSync(siteDir, { recursive: true, force: true });
  for (const [path, content] of files) {
    mkdirSync(dirname(join(siteDir, path)), { recursive: true });
    writeFileSync(join(siteDir, path), content);
  }
}

/** Remembers the result of a slow step for as long as its input stays the same. */
export async function cached(name: string, input: string | Uint8Array, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
  const file = join(workDir, `${name}.${digest(input)}`);
  if (!existsSync(file)) {
    for (const old of readdirSync(workDir)) if (old.startsWith(`${name}.`)) rmSync(join(workDir, old));
    writeFileSync(file, await make());
  }
  return readFileSync(file);
}

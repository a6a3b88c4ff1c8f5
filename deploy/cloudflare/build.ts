// Makes the folder that wrangler deploys, from the built site. Run it through `make cloudflare`.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { build } from "esbuild";
import { commonOptions } from "../../site/build/bundle";
import { distDir, siteDir } from "../../site/build/output";

const HEADERS = `/*
  X-Content-Type-Options: nosniff
  Referrer-Policy: same-origin
/assets/*
  Cache-Control: public, max-age=31536000, immutable
`;

const outDir = join(distDir, "cloudflare");
const paths = readdirSync(siteDir, { recursive: true, encoding: "utf8" }).map((path) => `/${path.replaceAll("\\", "/")}`);
const engine = paths.find((path) => /^\/assets\/engine-\w+\.wasm\.gz$/.test(path));
if (!engine) throw new Error(`${siteDir} has no engine.`);

// Cloudflare would redirect every page to a name without .html. With that off, folders need rules of their own.
const folders = paths.filter((path) => path.endsWith("/index.html")).map((path) => path.replace(/index\.html$/, ""));
const rules = folders.flatMap((folder) => [
  `${folder} ${folder}index.html 200\n`,
  folder === "/" ? "" : `${folder.slice(0, -1)} ${folder} 302\n`,
]);

rmSync(outDir, { recursive: true, force: true });
cpSync(siteDir, join(outDir, "public"), { recursive: true });
cpSync("deploy/cloudflare/wrangler.json", join(outDir, "wrangler.json"));
writeFileSync(join(outDir, "public/_headers"), HEADERS);
writeFileSync(join(outDir, "public/_redirects"), rules.join(""));
writeFileSync(join(outDir, "engine.wasm"), gunzipSync(readFileSync(join(siteDir, engine))));
await build({
  ...commonOptions,
  entryPoints: ["deploy/cloudflare/worker.ts"],
  format: "esm",
  external: ["./engine.wasm"],
  outfile: join(outDir, "worker.js"),
  write: true,
});
console.log(`Built ${outDir}.`);

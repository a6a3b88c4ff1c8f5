// Builds the static site. Run it through `make site`.
import { mkdirSync, readFileSync } from "node:fs";
import { bundle } from "./bundle";
import { compileEngine, compress } from "./engine";
import { mathFont } from "./fonts";
import { addAsset, siteDir, workDir, writeSite } from "./output";
import { addPage, type Shared } from "./page";

// libdeflate installs handlers that rethrow, and so print its whole source in place of the error.
process.removeAllListeners("uncaughtException").removeAllListeners("unhandledRejection");

mkdirSync(workDir, { recursive: true });
const engine = await compress("engine", compileEngine("engine", "./wasm", true));
const scripts = await bundle({ lab: "site/js/lab.tsx", style: "site/css/site.css" }, "esm");
const { worker } = await bundle({ worker: "site/js/engine/worker.ts" }, "iife");

const shared: Shared = {
  style: scripts.style,
  icon: addAsset("icon.svg", readFileSync("site/icon.svg")),
  assets: {
    root: "",
    worker,
    font: addAsset("math.woff2", await mathFont()),
    engine: { path: addAsset("engine.wasm.gz", engine), bytes: engine.length },
  },
};

addPage(
  {
    path: "index.html",
    title: "proxlab: watch proximal methods run",
    section: "Lab",
    script: scripts.lab,
    body: readFileSync("site/lab.html", "utf8"),
  },
  shared,
);

writeSite();
console.log(`Built ${siteDir}; the engine is ${engine.length.toLocaleString("en")} bytes.`);

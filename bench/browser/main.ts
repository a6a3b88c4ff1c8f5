// Measures the page against its targets, and exits with 1 if it misses one. Run it through `make bench-browser`.
import { chromium } from "@playwright/test";
import { launchOptions } from "../../tools/chromium";
import { servePlainly } from "../../tools/plain-server";
import { downloadSizes } from "./download";
import { dragLatency, envelopeLatency } from "./latency";
import { memoryGrowth } from "./memory";
import type { Row } from "./row";

const server = await servePlainly();
const browser = await chromium.launch(launchOptions());
const parts = { download: downloadSizes, drag: dragLatency, envelope: envelopeLatency, memory: memoryGrowth };
const rows: Row[] = [];
for (const [name, measure] of Object.entries(parts)) {
  if (process.env.ONLY && process.env.ONLY !== name) continue;
  const context = await browser.newContext({ baseURL: server.url, viewport: { width: 1366, height: 768 }, serviceWorkers: "block" });
  console.error(`Measuring ${name}…`);
  rows.push(...(await measure(context)));
  await context.close();
}

console.log(`Chromium ${browser.version()}, 1366×768\n\n| Measure | Measured | Target | |\n|---|--:|--:|---|`);
for (const { what, value, limit, unit, detail } of rows) {
  const shown = (number: number): string => `${number.toLocaleString("en", { maximumFractionDigits: 1 })} ${unit}`;
  console.log(`| ${what} | ${shown(value)} | ${shown(limit)} | ${value <= limit ? "" : "**missed** "}${detail ?? ""} |`);
}
process.exitCode = rows.every(({ value, limit }) => value <= limit) ? 0 : 1;
await browser.close();
server.close();

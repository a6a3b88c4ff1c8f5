// Memory must stay flat however long a slider is moved.
import type { BrowserContext, Page } from "@playwright/test";
import { open, type Row } from "./row";

const WARM_UP = 1000;
const MOVES = 10_000;
const MB = 2 ** 20;

/** Keeps hold of a worker's WebAssembly memory, which no API reports. */
const EXPOSE_MEMORY = `{
  const instantiate = WebAssembly.instantiate;
  WebAssembly.instantiate = async (...args) => (self.instance = await instantiate(...args));
}`;

/** Runs in the page: moves σ, and waits for each picture. */
async function slide(moves: number): Promise<void> {
  const slider = document.querySelector('[aria-label="σ slider"]') as HTMLInputElement;
  let drawn = (): void => {};
  const observer = new MutationObserver(() => drawn());
  observer.observe(document.querySelector(".foreground .marks") as Element, { subtree: true, attributeFilter: ["d"] });
  for (let i = 0; i < moves; i++) {
    await new Promise<void>((resolve) => {
      drawn = resolve;
      slider.value = String(-2 + ((i * 7) % 199) / 50);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }
  observer.disconnect();
}

async function usage(page: Page): Promise<{ page: number; engines: number }> {
  const client = await page.context().newCDPSession(page);
  await client.send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize, embedderHeapUsedSize } = await client.send("Runtime.getHeapUsage");
  const engines = await Promise.all(page.workers().map((worker) => worker.evaluate<number>("instance.exports.mem.buffer.byteLength")));
  return { page: (usedSize + backingStorageSize + embedderHeapUsedSize) / MB, engines: engines.reduce((sum, bytes) => sum + bytes) / MB };
}

export async function memoryGrowth(context: BrowserContext): Promise<Row[]> {
  await context.route("**/worker-*.js", async (route) => {
    await route.fulfill({ contentType: "text/javascript", body: EXPOSE_MEMORY + (await (await route.fetch()).text()) });
  });
  const page = await open(context, {
    f: { name: "elastic-net" },
    method: { name: "fixed-point", p: 3 },
    start: [4, 2.5],
    view: { window: [-3, 8, -2, 7] },
  });
  await page.evaluate(slide, WARM_UP);
  const before = await usage(page);
  await page.evaluate(slide, MOVES);
  const after = await usage(page);
  return (["page", "engines"] as const).map((part) => ({
    what: `Growth over 10,000 slider moves: ${part === "page" ? "the page's heaps" : "the engines' memory"}`,
    value: after[part] - before[part],
    limit: 4,
    unit: "MB",
    detail: `from ${before[part].toFixed(1)}`,
  }));
}

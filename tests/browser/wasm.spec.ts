// The engine that ships gives the answers of the native one.
import { readFileSync } from "node:fs";
import { decode } from "../../site/js/engine/wire";
import { expect, openLab } from "./fixtures";
import { test } from "./served";

const cases = ["lab", "methods"].flatMap((name) =>
  readFileSync(`lab/testdata/${name}.jsonl`, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line)),
);

/** One engine answers all cases, since starting a process takes longer than solving one. */
async function natively(server, spec) {
  const response = await fetch(`${server.url}api/engine/lab/cases`, { method: "POST", body: JSON.stringify({ op: "run", spec }) });
  const { value, error } = decode(new Uint8Array(await response.arrayBuffer()));
  return error ?? value;
}

test("the reference cases give the same answers natively and in WebAssembly", async ({ page, server }) => {
  test.slow();
  await openLab(page);
  const [worker] = page.workers();
  const inBrowser = worker.evaluate(
    (specs) =>
      specs.map((spec) => {
        const reply = proxlabHandle(new TextEncoder().encode(JSON.stringify({ op: "run", spec })));
        const { value, error } = JSON.parse(new TextDecoder().decode(reply.subarray(4, 4 + new DataView(reply.buffer).getUint32(0, true))));
        return error ?? { status: value.status, x: value.x, objective: value.objective };
      }),
    cases.map(({ spec }) => spec),
  );
  const native = [];
  for (const { spec } of cases) native.push(await natively(server, spec));

  for (const [i, got] of (await inBrowser).entries()) {
    const [want, { name, spec, expect: reference }] = [native[i], cases[i]];
    if (reference.error) {
      expect(want.message, name).toContain(reference.error);
      expect(got, name).toEqual(want);
      continue;
    }
    expect(got.status, name).toBe(want.status);
    // The two differ in the last bit of exp and of fused sums, so they may stop a step apart.
    const tolerance = 100 * spec.stop.tol;
    expect(Math.abs(got.objective - want.objective), name).toBeLessThanOrEqual(tolerance * (1 + Math.abs(want.objective)));
    if (reference.x)
      expect(Math.hypot(...got.x.map((value, j) => value - want.x[j])), name).toBeLessThanOrEqual(tolerance * (1 + Math.hypot(...want.x)));
  }
});

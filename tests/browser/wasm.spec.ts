// The engine that ships gives the answers of the native command.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { command, expect, openLab, test } from "./fixtures";

const cases = ["lab", "methods"].flatMap((name) =>
  readFileSync(`lab/testdata/${name}.jsonl`, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line)),
);

const natively = (spec) =>
  new Promise((resolve) => {
    execFile(command, ["run", "--json", "-"], { maxBuffer: 1 << 28 }, (_, stdout, stderr) =>
      resolve(stdout ? JSON.parse(stdout) : { error: stderr }),
    ).stdin.end(JSON.stringify(spec));
  });

test("the reference cases give the same answers natively and in WebAssembly", async ({ page }) => {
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
  for (const { spec } of cases) native.push(await natively(spec));

  for (const [i, got] of (await inBrowser).entries()) {
    const [want, { name, spec, expect: reference }] = [native[i], cases[i]];
    if (want.error) {
      expect(want.error, name).toContain(got.message);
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

// What users stored with a release must open whole in every later one. Never edit tests/frozen: only add to it.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { button, command, expect, settled, specOf, test } from "./fixtures";

const frozen = readFileSync("tests/frozen/specs-v1.jsonl", "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

for (const { name, link, spec, x } of frozen) {
  test(`the version 1 link and Spec file "${name}" open whole`, async ({ page }) => {
    const result = JSON.parse(execFileSync(command, ["run", "--json", "-"], { input: JSON.stringify(spec), encoding: "utf8" }));
    for (const run of [result, ...(result.compare ?? [])]) expect(run.x).toEqual(x.map((value) => expect.closeTo(value, 5)));

    await page.goto(link);
    await settled(page);
    await expect(page.locator(".notice")).toHaveCount(0);
    await button(page, "Reset").click();
    await expect.poll(() => specOf(page)).toEqual({ ...spec, view: { ...spec.view, k: 0, inner: undefined } });
  });
}

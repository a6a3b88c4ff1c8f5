// What the tests of the classroom tools, the lessons and the Data view have in common.
import { readFileSync, writeFileSync } from "node:fs";
import { button, expect, test } from "./fixtures";

/** Each step halves the point: (4, 8), (2, 4), (1, 2), (0.5, 1). */
export const HALVING = {
  f: { formula: "(x^2 + y^2)/2" },
  method: { name: "gradient-descent", step: 0.5 },
  start: [4, 8],
  stop: { maxIter: 3 },
};

export const expectStep = (page, k) => expect(page.getByRole("slider", { name: "Iteration" })).toHaveValue(String(k));

export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download", { timeout: 80_000 }), button(page, name).click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Gives a file to the chooser that the named button opens. */
export async function chooseFile(page, name, file) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, name).first().click()]);
  await chooser.setFiles(file);
}

export async function importFile(page, name, content, fileName = "chosen.json") {
  const file = test.info().outputPath(fileName);
  writeFileSync(file, content);
  await chooseFile(page, name, file);
}

export function refuseStorage(page) {
  return page.addInitScript(() =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Refused", "SecurityError");
      },
    }),
  );
}

/** Nothing makes the page, or an open dialog, scroll sideways. */
export async function expectNoOverflow(page) {
  const overflows = () => [...document.querySelectorAll("html, main, dialog")].some((box) => box.scrollWidth > box.clientWidth);
  await expect.poll(() => page.evaluate(overflows)).toBe(false);
}

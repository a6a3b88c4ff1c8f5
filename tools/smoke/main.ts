// Loads the lab, steps, types a formula and reads the number, then opens each lesson, in three browser engines.
// Run it through `make smoke`.
import { ok } from "node:assert";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { distDir } from "../../site/build/output";
import { builtSite, servePlainly } from "../plain-server";
import { type Browser, type Defer, eventually } from "./browser";
import { startChromium } from "./chromium";
import { startFirefox } from "./firefox";
import { startWebKit } from "./webkit";

const BROWSERS: Record<string, (defer: Defer) => Promise<Browser>> = {
  chromium: startChromium,
  firefox: startFirefox,
  webkit: startWebKit,
};

// Each proximal step on ‖·‖₁ takes 1 off each coordinate: f goes 7, 5, 3.
const SPEC = { f: { name: "l1" }, method: { name: "proximal-point", p: 1, sigma: 1 }, start: [3, 4], view: { k: 0 } };
// On x² + y² each step divides the point by 3, so f is 25/9 after the first.
const FORMULA = "x^2+y^2";
const FORMULA_BOX = '//*[@aria-label="Formula"]';
const CURRENT_ROW = `Object.fromEntries([...document.querySelector("table").rows[0].cells].map((heading, i) =>
  [heading.textContent, Number(document.querySelector("table [aria-current]").cells[i].textContent)]))`;
const POWER_SIZES = `[...document.querySelector("msup").children].map((part) => parseFloat(getComputedStyle(part).fontSize))`;
const MATH_FONT_LOADED = `[...document.fonts].some((font) => font.load() && font.status === "loaded")`;
const WIDE_FORMULAS = `(() => {
  const lesson = document.querySelector(".lesson");
  lesson.style.width = "320px";
  for (const details of lesson.querySelectorAll("details")) details.open = true;
  const { left, right } = lesson.getBoundingClientRect();
  const juts = (part) => part.getBoundingClientRect().width > 0 && (part.getBoundingClientRect().left < left || part.getBoundingClientRect().right > right);
  return [...lesson.querySelectorAll(".formula, .display")].filter((formula) => [...formula.querySelectorAll("math > *")].some(juts)).map((formula) => formula.textContent);
})()`;

async function exercise(browser: Browser, site: string): Promise<void> {
  const expectRow = (k: number, objective: number): Promise<void> =>
    eventually(async () => {
      const row = (await browser.evaluate(CURRENT_ROW)) as { k: number; objective: number };
      ok(row.k === k && Math.abs(row.objective - objective) < 1e-6, `Expected ${objective} at step ${k}, but read ${JSON.stringify(row)}.`);
    });
  const step = () => browser.click('//button[normalize-space()="Step"]');

  await browser.open(`${site}index.html#spec=${Buffer.from(JSON.stringify(SPEC)).toString("base64url")}`);
  await expectRow(0, 7);
  await step();
  await expectRow(1, 5);
  await browser.type(FORMULA_BOX, FORMULA);
  await browser.click('//button[@aria-label="Reset"]');
  await expectRow(0, 25);
  await step();
  await expectRow(1, 25 / 9);
  await eventually(async () => {
    ok(await browser.evaluate(`!!document.querySelector('.stage [class*="layer-"] path')`), "The contours were never drawn.");
    const [base = 0, exponent = 0] = (await browser.evaluate(POWER_SIZES)) as number[];
    ok(exponent < 0.8 * base, `An exponent is set at ${exponent} px beside a base of ${base} px.`);
  });
}

/** Engines differ in whether a formula can break, so each lesson is read in the column of the narrowest phone. */
async function readLessons(browser: Browser, site: string): Promise<void> {
  const tooWide: string[] = [];
  for (const page of readdirSync(join(builtSite, "lessons"))) {
    await browser.open(`${site}lessons/${page}`);
    await eventually(async () => ok(await browser.evaluate(MATH_FONT_LOADED), "The mathematics font never loaded."));
    tooWide.push(...((await browser.evaluate(WIDE_FORMULAS)) as string[]).map((formula) => `${page}: ${formula}`));
  }
  ok(tooWide.length === 0, `These formulas are wider than a phone:\n${tooWide.join("\n")}`);
}

async function passes(name: string, site: string): Promise<boolean> {
  const undos: (() => unknown)[] = [];
  try {
    const start = BROWSERS[name];
    ok(start, `The browsers are ${Object.keys(BROWSERS).join(", ")}.`);
    const browser = await start((undo) => undos.unshift(undo));
    const picture = join(distDir, "smoke", `${name}.png`);
    await exercise(browser, site).finally(async () => writeFileSync(picture, await browser.screenshot()));
    await readLessons(browser, site);
    console.log(`ok      ${name} ${browser.version}: ${picture}`);
    return true;
  } catch (error) {
    console.error(`FAILED  ${name}: ${(error as Error).message}`);
    return false;
  } finally {
    for (const undo of undos) await undo();
  }
}

mkdirSync(join(distDir, "smoke"), { recursive: true });
const server = await servePlainly();
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BROWSERS);
let failed = 0;
for (const name of names) if (!(await passes(name, server.url))) failed++;
server.close();
console.log(`smoke: ${names.length - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;

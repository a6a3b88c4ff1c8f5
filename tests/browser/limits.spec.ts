// The page's limits in docs/limits.md, each at its edge and just past it, within a cap on time and on the page's heap.
import { truncateSync, writeFileSync } from "node:fs";
import { constants, deflateSync } from "node:zlib";
import { test as pure } from "@playwright/test";
import { encode } from "uqr";
import { commandFor } from "../../site/js/classroom/export/command";
import { FRAME_RATE, storyboard } from "../../site/js/classroom/export/storyboard";
import { qrOf } from "../../site/js/classroom/share/qr";
import { chooseFile, HALVING, importFile } from "./classroom";
import { box, button, expect, linkTo, openLab, test } from "./fixtures";

const MB = 2 ** 20;

test.describe.configure({ timeout: 45_000 });

/** Samples the page's heap, with its buffers and its garbage, for as long as work lasts. */
async function withinHeap(page, megabytes, work) {
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  let [working, peak] = [true, 0];
  const sample = async () => {
    const { usedSize, backingStorageSize } = await session.send("Runtime.getHeapUsage");
    peak = Math.max(peak, usedSize + backingStorageSize);
  };
  const watch = async () => {
    while (working) await Promise.all([sample(), new Promise((resolve) => setTimeout(resolve, 20))]);
    await sample();
  };
  const finish = () => {
    working = false;
  };
  await Promise.all([watch(), work().finally(finish)]);
  expect(peak / MB).toBeLessThan(megabytes);
}

const scenesFile = (...titles) => JSON.stringify({ v: 1, scenes: titles.map((title) => ({ title, spec: HALVING })) });
const outcome = (page) => page.locator(".outcome-line").last();

test("a list holds 100 scenes, and a title 120 characters", async ({ page }) => {
  await openLab(page, HALVING);
  await button(page, "Scenes").click();
  const full = "t".repeat(120);
  await withinHeap(page, 64, async () => {
    await importFile(page, "Import a file", scenesFile(...Array(101).fill("")));
    await expect(outcome(page)).toContainText("it has 101 scenes, and the limit is 100");
    await importFile(page, "Import a file", scenesFile(full, `${full}u`, `${full.slice(1)}𝒜`, ...Array(97).fill("")));
    await expect(outcome(page)).toContainText("Added 100 scenes");
  });
  const titles = page.locator(".scene-list input");
  for (const [index, title] of [full, full, full.slice(1)].entries()) await expect(titles.nth(index)).toHaveValue(title);

  const newTitle = page.locator("dialog form input");
  await newTitle.fill(`${full}u`);
  await expect(newTitle).toHaveValue(full);
  await newTitle.press("Enter");
  await expect(outcome(page)).toContainText("a list holds at most 100 scenes");
  await expect(titles).toHaveCount(100);
});

test("an imported file and the scenes in a link may have 16 MB, and reading stops there", async ({ page }) => {
  const open = (size, title) => {
    const padded = Buffer.alloc(size, " ");
    padded.write(scenesFile("At the edge"));
    return page.goto(`${linkTo({ ...HALVING, title })}&scenes=${deflateSync(padded, { strategy: constants.Z_RLE }).toString("base64url")}`);
  };
  await openLab(page, HALVING);
  for (const [dialog, chooser] of [
    ["Export", "Import JSON"],
    ["Scenes", "Import a file"],
  ]) {
    await page.keyboard.press("Escape");
    await button(page, dialog).click();
    await withinHeap(page, 20, async () => {
      await importFile(page, chooser, scenesFile("").padEnd(16 * MB + 1));
      await expect(outcome(page)).toContainText("larger than the limit of 16 MB");
    });
  }
  await withinHeap(page, 96, async () => {
    await importFile(page, "Import a file", scenesFile("", "").padEnd(16 * MB));
    await expect(outcome(page)).toContainText("Added 2 scenes");
  });
  await page.keyboard.press("Escape");

  for (const size of [16 * MB + 1, 128 * MB]) {
    await withinHeap(page, 64, async () => {
      await open(size, String(size));
      await expect(page.locator(".notices")).toContainText("they unpack to more than the limit of 16 MB");
    });
    await button(page, "Dismiss").click();
  }
  await withinHeap(page, 96, async () => {
    await open(16 * MB);
    await expect(page.locator(".badge")).toHaveText("1");
  });
});

test("the Data view takes two files, reads none above 128 MB, and builds no matrix above 256 MB", async ({ page }) => {
  await page.goto("data.html");
  await expect(page.locator(".certificate")).toBeVisible();
  const command = page.locator(".command-line code");
  const hollow = test.info().outputPath("large.csv");
  writeFileSync(hollow, "");
  truncateSync(hollow, 128 * MB + 1);
  await withinHeap(page, 64, async () => {
    const three = ["a", "b", "c"].map((name) => ({ name, mimeType: "text/csv", buffer: Buffer.from("1,2") }));
    await chooseFile(page, "Choose a file", three);
    await expect(page.getByText("Give one file, or two")).toBeVisible();

    await chooseFile(page, "Choose a file", hollow);
    await expect(command).toHaveText(/^proxlab fit .*large\.csv$/);
    await expect(page.getByRole("alert")).toContainText("Too large for a browser tab");

    // At degree 2, 127 features become 8,255, of which 256 MB hold 4,040 rows: 8 bytes an entry, and 128 a row or column.
    await importFile(page, "Choose a file", `${Array(128).fill(1)}\n`.repeat(4041), "wide.csv");
    await box(page, "Degree").fill("2");
    await expect(command).toHaveText(/^proxlab fit .*--degree 2 wide\.csv$/);
    await expect(page.getByRole("alert")).toContainText("limit of 256 MB");
  });
});

pure("a QR code holds 2,953 characters, which is all that the largest can", () => {
  // Version 40 has 177 modules, and a margin of 4 lies around them.
  expect(qrOf("a".repeat(2953)).size).toBe(185);
  expect(qrOf("a".repeat(2954))).toBeNull();
  expect(() => encode("a".repeat(2954))).toThrow();
});

pure("a command has 4,000 characters", () => {
  const withFormula = (length) => commandFor({ f: { formula: "x".repeat(length) }, method: { name: "secant" }, start: [1] });
  const room = 4000 - withFormula(1).length + 1;
  expect(withFormula(room)).toHaveLength(4000);
  expect(withFormula(room + 1)).toBeNull();
});

pure("a video goes from the start to the end of any run in at most 100 pictures and 30 seconds", () => {
  for (const last of [0, 1, 57, 58, 99, 100, 101, 5000, 1e6]) {
    for (const speed of [0.1, 2, 1000]) {
      const shots = storyboard(last, speed);
      const steps = shots.map(({ k }) => k);
      expect([steps[0], steps.at(-1), steps.length]).toEqual([0, last, Math.min(last + 1, 100)]);
      expect(steps.every((k, i) => i === 0 || k > steps[i - 1])).toBe(true);
      expect(shots.reduce((sum, { frames }) => sum + frames, 0) / FRAME_RATE).toBeLessThanOrEqual(30);
    }
  }
});

// Accessibility scans.
import AxeBuilder from "@axe-core/playwright";
import { expect } from "./fixtures";

/** restrict may choose parts of the page, or rules. Legacy mode spares axe a second page for each scan. */
export async function expectAccessible(page, restrict = (axe) => axe) {
  const options = { rules: { "target-size": { enabled: true } }, resultTypes: ["violations"] };
  const { violations } = await restrict(new AxeBuilder({ page }).setLegacyMode().options(options)).analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(", ")}`)).toEqual([]);
}

/** The themes differ in colour alone, so the dark one needs only the rules that read colours. */
export async function expectAccessibleInBothThemes(page, restrict = (axe) => axe) {
  await page.emulateMedia({ colorScheme: "dark" });
  await expectAccessible(page, (axe) => restrict(axe).withRules(["color-contrast", "link-in-text-block"]));
  await page.emulateMedia({ colorScheme: "light" });
  await expectAccessible(page, restrict);
}

/** The page fits the narrowest screen and a projector, and is accessible on each, in one theme apiece. */
export async function expectAccessibleNarrowAndWide(page) {
  for (const [colorScheme, width] of [
    ["dark", 320],
    ["light", 1366],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 768 });
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await expectAccessible(page);
  }
}

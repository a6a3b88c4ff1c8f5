import type { BrowserContext, Page } from "@playwright/test";

export interface Row {
  what: string;
  value: number;
  limit: number;
  unit: string;
  detail?: string;
}

export const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? 0;

/** Opens the lab on a Spec, and lets everything that loads late finish. */
export async function open(context: BrowserContext, spec: object): Promise<Page> {
  const page = await context.newPage();
  await page.goto(`index.html#spec=${Buffer.from(JSON.stringify(spec)).toString("base64url")}`);
  await page.waitForSelector('.foreground[aria-busy="false"]');
  await page.waitForSelector(".inside math");
  await page.waitForTimeout(1500);
  return page;
}

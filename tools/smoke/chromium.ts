import { chromium } from "@playwright/test";
import { launchOptions } from "../chromium";
import type { Browser, Defer } from "./browser";

export async function startChromium(defer: Defer): Promise<Browser> {
  const browser = await chromium.launch(launchOptions());
  defer(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  return {
    version: browser.version(),
    open: (url) => page.goto(url),
    evaluate: (expression) => page.evaluate(expression),
    click: (xpath) => page.click(xpath),
    type: (xpath, text) => page.locator(xpath).pressSequentially(text),
    screenshot: () => page.screenshot(),
  };
}

import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tools/chromium";

export default defineConfig({
  testDir: "tests/browser",
  outputDir: `${process.env.DIST ?? "dist"}/test-results`,
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  // The service worker would download the whole site in every test. The offline tests allow it again.
  use: { launchOptions: launchOptions(), serviceWorkers: "block", viewport: { width: 1366, height: 768 } },
});

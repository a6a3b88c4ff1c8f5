// Finds a Chrome or Chromium for the browser tests and benchmarks, and installs one if there is none.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type LaunchOptions } from "@playwright/test";

// The headless shell comes first: it builds no browser window for each test, and so is much quicker.
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];
const PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

function find(): string | undefined {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return [process.env.CHROME ?? "", ...onPath, ...PLACES, chromium.executablePath()].find(existsSync);
}

function install(): string {
  // The package recommends a desktop's services, of which only the fonts are of use here.
  const apt = "apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium-headless-shell fonts-liberation";
  for (const command of [...(process.getuid?.() === 0 ? [apt] : []), "npx playwright install chromium"]) {
    console.log(`No Chrome or Chromium found. Trying: ${command}`);
    spawnSync(command, { shell: true, stdio: "inherit" });
    const installed = find();
    if (installed) return installed;
  }
  throw new Error("The browser tests need Chrome or Chromium. Install one, or set CHROME to its path.");
}

export const launchOptions = (...flags: string[]): LaunchOptions => ({
  executablePath: find() ?? install(),
  args: ["--disable-quic", ...flags],
});

// Tests whose pages come from `proxlab serve`, which must shut down cleanly after each.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { builtSite } from "../../tools/plain-server";
import { test as base, command, expect } from "./fixtures";

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  server: async ({}, use) => {
    const server = spawn(command, ["serve", "--listen", "127.0.0.1:0", "--site", builtSite], { stdio: ["ignore", "pipe", "inherit"] });
    const ended = once(server, "exit");
    const [greeting] = await once(server.stdout, "data");
    const stop = async () => {
      server.kill("SIGINT");
      expect(await ended).toEqual([0, null]);
    };
    await use({ url: String(greeting).match(/http\S+/)[0], stop });
    await stop();
  },
  baseURL: ({ server }, use) => use(server.url),
});

// What the smoke test needs of a browser, and what the three ways of driving one share.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { delimiter, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";

export const WINDOW = { width: 1366, height: 850 };
const PATIENCE_MS = 60_000;

export interface Browser {
  version: string;
  open(url: string): Promise<unknown>;
  evaluate(expression: string): Promise<unknown>;
  click(xpath: string): Promise<unknown>;
  type(xpath: string, text: string): Promise<unknown>;
  screenshot(): Promise<Buffer>;
}

/** Registers something to undo when the test of a browser ends, however it ends. */
export type Defer = (undo: () => unknown) => void;

/** Repeats an attempt until it no longer throws. */
export async function eventually<T>(attempt: () => Promise<T>): Promise<T> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await pause(100)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Finds a program by one of its names. As root it installs a missing one from Debian's packages. */
export function program(names: string[], packages: string): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const find = (): string | undefined => names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  const install = `apt-get update -qq && apt-get install -y -qq --no-install-recommends ${packages}`;
  if (!find() && process.getuid?.() === 0) spawnSync(install, { shell: true, stdio: "inherit" });
  const found = find();
  if (!found) throw new Error(`${names[0]} is missing. On Debian, run as root: ${install}`);
  return found;
}

/** Starts a program in a process group of its own, so that its children end with it. */
export function launch(defer: Defer, command: string, args: string[], env = {}): NodeJS.ReadableStream {
  const child = spawn(command, args, { detached: true, stdio: ["ignore", "pipe", "ignore"], env: { ...process.env, ...env } });
  const ended = once(child, "exit");
  defer(() => {
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
    return ended;
  });
  return child.stdout.resume();
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

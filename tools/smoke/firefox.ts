// Drives Firefox through Marionette, its built-in form of WebDriver. Playwright needs a patched Firefox, and Debian has no geckodriver.
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Browser, type Defer, eventually, freePort, launch, program, WINDOW } from "./browser";

type Values = Record<string, unknown>;

/** Each message is its length in bytes, a colon, and JSON. */
async function* messages(stream: AsyncIterable<Buffer>): AsyncGenerator<unknown> {
  let unread = Buffer.alloc(0);
  for await (const chunk of stream) {
    unread = Buffer.concat([unread, chunk]);
    const start = unread.indexOf(":") + 1;
    const end = start + Number(unread.toString("ascii", 0, start - 1));
    if (start === 0 || unread.length < end) continue;
    yield JSON.parse(unread.toString("utf8", start, end));
    unread = unread.subarray(end);
  }
}

export async function startFirefox(defer: Defer): Promise<Browser> {
  const port = await freePort();
  const profile = mkdtempSync(join(tmpdir(), "proxlab-firefox-"));
  defer(() => rmSync(profile, { recursive: true, force: true, maxRetries: 5 }));
  // Without DNS, Firefox cannot call its own services.
  writeFileSync(join(profile, "user.js"), `user_pref("marionette.port", ${port});\nuser_pref("network.dns.disabled", true);\n`);
  launch(defer, program(["firefox-esr", "firefox"], "firefox-esr"), ["--headless", "--marionette", "--no-remote", "--profile", profile]);

  const socket = await eventually(async () => {
    const attempt = connect(port, "127.0.0.1");
    await once(attempt, "connect");
    return attempt;
  });
  defer(() => socket.destroy());
  const replies = messages(socket);
  await replies.next(); // the greeting
  async function send(command: string, parameters: Values): Promise<Values> {
    const message = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(message)}:${message}`);
    const [, , error, result] = (await replies.next()).value as [1, number, Error | null, Values];
    if (error) throw new Error(`${command}: ${error.message}`);
    return result;
  }
  const find = async (value: string): Promise<unknown> =>
    Object.values((await send("FindElement", { using: "xpath", value })).value as Values)[0];

  const { capabilities } = await send("NewSession", {});
  await send("SetWindowRect", WINDOW);
  return {
    version: String((capabilities as Values).browserVersion),
    open: (url) => send("Navigate", { url }),
    evaluate: async (expression) => (await send("ExecuteScript", { script: `return ${expression}`, args: [] })).value,
    click: async (xpath) => send("ElementClick", { id: await find(xpath) }),
    type: async (xpath, text) => send("ElementSendKeys", { id: await find(xpath), text }),
    screenshot: async () => Buffer.from(String((await send("TakeScreenshot", { full: false })).value), "base64"),
  };
}

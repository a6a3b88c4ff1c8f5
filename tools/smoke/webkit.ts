// Drives WebKitGTK's MiniBrowser through WebDriver, on a virtual display.
import { once } from "node:events";
import { type Browser, type Defer, eventually, freePort, launch, program, WINDOW } from "./browser";

export async function startWebKit(defer: Defer): Promise<Browser> {
  const driver = program(["WebKitWebDriver"], "webkit2gtk-driver");
  const [display] = await once(launch(defer, program(["Xvfb"], "xvfb"), ["-displayfd", "1", "-screen", "0", "1600x1000x24"]), "data");
  const port = await freePort();
  launch(defer, driver, [`--port=${port}`, "--host=127.0.0.1"], { DISPLAY: `:${String(display).trim()}` });

  let base = `http://127.0.0.1:${port}`;
  async function send<T>(path: string, parameters?: object): Promise<T> {
    const response = await fetch(base + path, parameters && { method: "POST", body: JSON.stringify(parameters) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  }
  const find = async (value: string): Promise<string> =>
    `/element/${Object.values(await send<object>("/element", { using: "xpath", value }))[0]}`;

  await eventually(() => send("/status"));
  const session = await send<{ sessionId: string; capabilities: { browserVersion: string } }>("/session", { capabilities: {} });
  base += `/session/${session.sessionId}`;
  await send("/window/rect", WINDOW);
  return {
    version: session.capabilities.browserVersion,
    open: (url) => send("/url", { url }),
    evaluate: (expression) => send("/execute/sync", { script: `return ${expression}`, args: [] }),
    click: async (xpath) => send(`${await find(xpath)}/click`, {}),
    type: async (xpath, text) => send(`${await find(xpath)}/value`, { text }),
    screenshot: async () => Buffer.from(await send<string>("/screenshot"), "base64"),
  };
}

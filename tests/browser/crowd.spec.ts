// A class opens the lab at the same moment: the built site, served by the proxlab command on loopback.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Agent, get } from "node:http";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { builtSite } from "../../tools/plain-server";
import { expect, settled } from "./fixtures";
import { test } from "./served";

const VISITORS = 200;

async function download(url, agent) {
  const [response] = await once(get(url, { agent, headers: { "Accept-Encoding": "gzip" } }), "response");
  const body = Buffer.concat(await response.toArray());
  if (response.statusCode !== 200) throw new Error(`${url} answered ${response.statusCode}`);
  return { body, gzipped: response.headers["content-encoding"] === "gzip" };
}

/** Fetches the page and then its assets over six connections, as a browser does. Returns the files that came wrong. */
async function visit(site, files) {
  const agent = new Agent({ keepAlive: true, maxSockets: 6 });
  const wrong = async ([name, bytes]) => ((await download(site + name, agent)).body.equals(bytes) ? [] : [name]);
  const [index, ...assets] = files;
  const faults = [await wrong(index), ...(await Promise.all(assets.map(wrong)))];
  agent.destroy();
  return faults.flat();
}

/** Checks a file against the built site, and returns its bytes as they are sent, which spares each visitor unpacking them. */
async function reference(site, name) {
  const { body, gzipped } = await download(site + name, false);
  const built = readFileSync(join(builtSite, name));
  const mark = '<meta name="proxlab-native" content="api/engine/">';
  const expected = name.endsWith(".html") ? Buffer.from(String(built).replace("</head>", `${mark}</head>`)) : built;
  expect(expected.equals(gzipped ? gunzipSync(body) : body), name).toBe(true);
  return [name, body];
}

test(`${VISITORS} visitors load the lab at once, and get every byte`, async ({ page, server: { url: site } }) => {
  // One real visit shows which files the lab needs.
  const names = new Set();
  page.on("request", (request) => request.url().startsWith(site) && names.add(new URL(request.url()).pathname.slice(1)));
  await page.goto(`${site}index.html`);
  await settled(page);
  await page.waitForLoadState("networkidle");
  expect([...names]).toEqual(expect.arrayContaining([/\.js$/, /\.css$/, /\.wasm\.gz$/].map(expect.stringMatching)));

  const files = await Promise.all([...names].map((name) => reference(site, name)));
  const faults = await Promise.all(Array.from({ length: VISITORS }, () => visit(site, files)));
  expect(faults.flat()).toEqual([]);
});

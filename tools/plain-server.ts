// The least that a host can do: files under a sub-path, with no compression and no special headers.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, normalize } from "node:path";

const PREFIX = "/courses/optimisation/";
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export const builtSite = join(process.env.DIST ?? "dist", "site");

export async function servePlainly(folder: string = builtSite): Promise<{ url: string; close(): void }> {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "", "http://localhost").pathname.replace(/\/$/, "/index.html");
    const body = path.startsWith(PREFIX) ? await readFile(join(folder, normalize(path.slice(PREFIX.length - 1)))).catch(() => null) : null;
    response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" }).end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${PREFIX}`,
    close: () => server.close().closeAllConnections(),
  };
}

import { once } from "node:events";
import { createServer } from "node:http";

/** Opens a teacher's own page on an origin of its own. A page faked by routing would not be allowed to reach loopback. */
export async function openCourse(page, html) {
  const server = createServer((_, response) => response.writeHead(200, { "Content-Type": "text/html" }).end(html));
  await once(server.listen(0, "127.0.0.1"), "listening");
  page.on("close", () => server.close().closeAllConnections());
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
}

// Adds the service worker, which keeps the built site for use without a network.
import { bundleAsText } from "./bundle";
import { digest, files } from "./output";

/** Hosts read such files as their settings, and do not serve them. */
const UNSERVED = /(^|\/)[._]/;

/** Call it once every other file is added. It marks each page with the build's name, which covers all their contents. */
export async function addOfflineSupport(): Promise<void> {
  const paths = [...files.keys()].filter((path) => !UNSERVED.test(path)).sort();
  const id = digest(paths.map((path) => path + digest(files.get(path) ?? "")).join());
  for (const path of paths.filter((name) => name.endsWith(".html"))) {
    files.set(path, String(files.get(path)).replace("</head>", `<meta name="build" content="${id}"></head>`));
  }
  files.set("sw.js", await bundleAsText("site/js/offline/worker.ts", { BUILD: { id, paths } }));
}

// The single file has one address, so the site's pages are told apart by its hash: #page=lessons/index.html&at=anchor.
// Any other hash is the lab's, exactly as on the site.

/** Stands for the site's top while a relative link is resolved. Nothing is ever fetched from it. */
const TOP = "file:///site/";
const ROUTED = /^#($|page=|spec=|scenes=)/;

export function currentRoute(): { page: string | null; anchor: string | null } {
  const params = new URLSearchParams(location.hash.slice(1));
  return { page: params.get("page"), anchor: params.get("at") };
}

function routed(href: string, from: string): string {
  const target = new URL(href, TOP + from);
  if (ROUTED.test(href) || !target.href.startsWith(TOP)) return href;
  const page = target.pathname.slice(new URL(TOP).pathname.length).replace(/(^|\/)$/, "$1index.html");
  if (page === "index.html") return target.hash || "#";
  return `#page=${page}${target.hash.replace("#", "&at=")}`;
}

/** Rewrites the links of a page, also those that it makes later, so that they work in a new tab too. Returns how to stop. */
export function routeLinks(root: HTMLElement, page: string): () => void {
  const rewrite = (): void => {
    for (const link of root.querySelectorAll("a[href]")) {
      const href = link.getAttribute("href") as string;
      if (routed(href, page) !== href) link.setAttribute("href", routed(href, page));
    }
  };
  const observer = new MutationObserver(rewrite);
  observer.observe(root, { subtree: true, childList: true, attributeFilter: ["href"] });
  rewrite();
  return () => observer.disconnect();
}

// Saves what the page has made as a file.

/** The browser may still be asking where to save it. */
const KEPT_MS = 60_000;
/** Without it, Excel misreads a σ or an ö. */
const BYTE_ORDER_MARK = "\ufeff";

export function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(content) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MS);
}

export function downloadCsv(name: string, text: string): void {
  download(name, new Blob([BYTE_ORDER_MARK, text], { type: "text/csv" }));
}

export function downloadJson(name: string, value: unknown): void {
  download(name, new Blob([`${JSON.stringify(value, null, 2)}\n`], { type: "application/json" }));
}

// The HTML that every page shares.
import { readFileSync } from "node:fs";
import type { Assets } from "../js/engine/assets";
import { files } from "./output";

export interface Page {
  path: string;
  title: string;
  /** The navigation entry to mark as current. */
  section: string;
  script: string;
  /** A style sheet beside the shared one. */
  style?: string;
  /** HTML inside <main>. */
  body: string;
}

export interface Shared {
  assets: Assets;
  style: string;
  icon: string;
}

const SECTIONS: [name: string, path: string][] = [
  ["Lab", "index.html"],
  ["Lessons", "lessons/index.html"],
  ["Data", "data.html"],
  ["Experiments", "experiments.html"],
];

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' blob: data:",
  "connect-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

export const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

export const fillTemplate = (file: string, slots: Record<string, string>): string =>
  readFileSync(file, "utf8").replace(/\{\{(\w+)\}\}/g, (_, name: string) => slots[name] ?? "");

/** What a page says, by CSS alone, once it has waited some seconds for its scripts. */
export const SCRIPTS_ADVICE =
  "Reload to try again. If you host this site, check that its assets folder was copied whole, and that .js files are sent as text/javascript.";

/** The body of a page that shows a loading bar until its engine has arrived. */
export const awaitingBody = (file: string, slots: Record<string, string> = {}): string =>
  fillTemplate(file, { ...slots, loading: fillTemplate("site/loading.html", { advice: SCRIPTS_ADVICE }) });

export function addPage(page: Page, shared: Shared): void {
  const root = "../".repeat(page.path.split("/").length - 1);
  const slots: Record<string, string> = {
    root,
    policy: POLICY,
    title: escapeHtml(page.title),
    styles: [shared.style, page.style].map((style) => (style ? `<link rel="stylesheet" href="${root}${style}">` : "")).join(""),
    icon: root + shared.icon,
    script: root + page.script,
    assets: JSON.stringify({ ...shared.assets, root }),
    nav: SECTIONS.map(([name, path]) => `<a href="${root}${path}"${name === page.section ? ' aria-current="page"' : ""}>${name}</a>`).join(
      "",
    ),
    body: page.body,
  };
  files.set(page.path, fillTemplate("site/page.html", slots));
}

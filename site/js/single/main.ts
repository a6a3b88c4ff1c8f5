// The single file, proxlab.html: the lab and the lessons on one page, which shows one of them at a time.
import { assets } from "../engine/assets";
import { mountLesson } from "../lessons/mount";
import { boot, showFailure } from "../shell/boot";
import { mountLab } from "../shell/mountLab";
import { currentRoute, routeLinks } from "./routes";

/** Written in by the build. */
declare const WORKER_SOURCE: string;

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

// A worker from a data: URL would have an origin of its own, and could not be sent the compiled engine.
assets.worker = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
const engines = boot();
const labTitle = document.title;
let labStarted = false;
let shownPage: string | null = null;
let leavePage = (): void => {};
/** Where each page was left, for the Back button. */
const scrolled = new Map<string | null, number>();

function showOther(page: string): void {
  const root = byId("other-page");
  const template = (document.querySelector(`template[data-page="${CSS.escape(page)}"]`) ?? byId("absent")) as HTMLTemplateElement;
  root.replaceChildren(template.content.cloneNode(true));
  document.title = template.dataset.title ?? labTitle;
  const stopLesson = template.dataset.page?.startsWith("lessons/") ? mountLesson(root, engines) : undefined;
  const stopRouting = routeLinks(root, page);
  leavePage = () => {
    stopLesson?.();
    stopRouting();
    root.replaceChildren();
  };
}

function showLab(): void {
  document.title = labTitle;
  leavePage = () => {};
  // Once mounted, the lab follows the address by itself.
  if (!labStarted) engines.then((ready) => mountLab(byId("app"), ready)).catch(showFailure);
  labStarted = true;
}

function show(page: string | null): void {
  leavePage();
  shownPage = page;
  const inLessons = page?.startsWith("lessons/") ?? false;
  byId("lab-page").hidden = page !== null;
  byId("lesson-style").setAttribute("media", inLessons ? "all" : "not all");
  const [labLink, lessonsLink] = document.querySelectorAll(".masthead nav a");
  for (const link of [labLink, lessonsLink]) link?.removeAttribute("aria-current");
  if (page === null || inLessons) (inLessons ? lessonsLink : labLink)?.setAttribute("aria-current", "page");
  if (page === null) showLab();
  else showOther(page);
}

function showAnchor(): void {
  document.getElementById(currentRoute().anchor ?? "")?.scrollIntoView();
}

// A link leads to the top of its page, even one that was read before.
addEventListener("click", ({ target }) => (target as Element).closest("a") && scrolled.clear());
addEventListener("hashchange", () => {
  const { page } = currentRoute();
  if (page !== shownPage) {
    const position = scrolled.get(page) ?? 0;
    scrolled.set(shownPage, scrollY);
    show(page);
    // A screen reader starts at the top of the new page, as it would after a real navigation.
    if (page !== null) byId("other-page").focus({ preventScroll: true });
    scrollTo(0, position);
  }
  showAnchor();
});
show(currentRoute().page);
showAnchor();

// Brings a lesson's page, or the index of lessons, to life.
import { effect } from "@preact/signals";
import { type ComponentChild, render } from "preact";
import type { Engines } from "../engine/start";
import { loadTypesetter } from "../plot/Tex";
import { ExerciseView } from "./ExerciseView";
import { LiveFigure } from "./FigureView";
import { CourseProgress, Tally } from "./ProgressView";
import { loadProgress, solved } from "./progress";
import { explainSymbols } from "./symbols";

/** Figures start this far before they scroll into view. */
const LOOK_AHEAD = "700px 0px";

/** Starts each block once: when it scrolls near, or at the first Tab key, which must find every control in its place. */
function whenNeeded(blocks: HTMLElement[], signal: AbortSignal, start: (block: HTMLElement) => void): void {
  const waiting = new Set(blocks);
  const once = (block: HTMLElement): void => {
    if (waiting.delete(block)) start(block);
  };
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) if (isIntersecting) once(target as HTMLElement);
    },
    { rootMargin: LOOK_AHEAD },
  );
  for (const block of blocks) observer.observe(block);
  addEventListener("keydown", (event) => event.key === "Tab" && waiting.forEach(once), { signal });
  signal.addEventListener("abort", () => observer.disconnect());
}

function liveView(block: HTMLElement, engines: Engines): ComponentChild {
  const { figure, exercise = "" } = block.dataset;
  if (figure) return <LiveFigure engines={engines} figure={JSON.parse(figure)} link={block.querySelector("a.to-lab")} />;
  return <ExerciseView engines={engines} exercise={JSON.parse(exercise)} section={block} />;
}

/**
 * root holds the body of a page that the build made. Text, symbols and progress work at once, and figures when the
 * engines are there. The function returned undoes it all.
 */
export function mountLesson(root: HTMLElement, engines: Promise<Engines>): () => void {
  const all = (selector: string): HTMLElement[] => [...root.querySelectorAll<HTMLElement>(selector)];
  const life = new AbortController();
  const { signal } = life;
  const mount = (view: ComponentChild, into: Element): void => {
    into.replaceChildren();
    render(view, into);
    signal.addEventListener("abort", () => render(null, into));
  };

  root.querySelector(".unscripted")?.remove();
  // The page's policy allows no style attributes, but lets a script set the few that formulas need.
  for (const element of all("[data-style]")) element.style.cssText = element.dataset.style ?? "";
  explainSymbols(root, signal);
  loadTypesetter().catch(() => {}); // without it, figures only lack their rules

  loadProgress();
  for (const type of ["storage", "pageshow"]) addEventListener(type, loadProgress, { signal });
  for (const element of all("[data-exercises]")) {
    const View = element.matches(".tally") ? Tally : CourseProgress;
    mount(<View ids={element.dataset.exercises?.split(" ") ?? []} />, element);
  }
  const stopMarking = effect(() => {
    for (const badge of all("[data-solved]")) badge.hidden = !solved.value.has(badge.dataset.solved ?? "");
  });

  whenNeeded(all("[data-figure], [data-exercise]"), signal, async (block) => {
    const loaded = await engines.catch(() => null);
    if (loaded && !signal.aborted) mount(liveView(block, loaded), block.querySelector(".live") as Element);
  });
  engines.catch((error: Error) => {
    for (const note of all(".live .waiting")) note.textContent = "This part needs the solver, which did not load.";
    for (const notice of all(".trouble")) Object.assign(notice, { hidden: false, textContent: error.message });
  });

  return () => {
    life.abort();
    stopMarking();
  };
}

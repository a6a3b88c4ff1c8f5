// The stage must follow the hand, so while pictures keep coming the other panels may take fewer turns.
import { batch, effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Spec } from "../engine/protocol";

/** A picture that has stood for this long is not about to be replaced. */
const REST_MS = 90;
/** Panels that render within this time fit into a frame beside the stage. */
const AFFORDABLE_MS = 5;
/** How many pictures they skip otherwise. The eye is on them while a slider moves, and on the stage in a drag. */
const MOST_SKIPPED = { sliding: 3, dragging: 120 };

export interface Trailing<T> {
  /** Follows at once if the machine keeps up or only the step shown changed, and otherwise when it has got far behind. */
  settled: ReadonlySignal<T | null>;
  /** Skips every picture that is soon replaced. */
  rested: ReadonlySignal<T | null>;
  stop(): void;
}

/** Both signals catch up with a picture that rests. */
export function trailing<T extends { spec: Spec; running: boolean }>(
  picture: ReadonlySignal<T | null>,
  dragging: ReadonlySignal<boolean>,
): Trailing<T> {
  const [settled, rested] = [signal<T | null>(null), signal<T | null>(null)];
  let [skipped, costMs, changedAt] = [0, 0, Number.NEGATIVE_INFINITY];
  const settle = (next: T): void => {
    const began = performance.now();
    skipped = 0;
    settled.value = next;
    // Preact renders in a microtask, so this timer sees the time that it took.
    setTimeout(() => {
      costMs = performance.now() - began;
    });
  };
  const stop = effect(() => {
    const [next, shown, now] = [picture.value, settled.peek(), performance.now()];
    if (!next) return;
    // An edit copies the whole Spec, and a change of view does not.
    const edited = shown !== null && shown.spec.f !== next.spec.f;
    const panned = shown !== null && shown.spec.view?.window !== next.spec.view?.window;
    const alone = now - changedAt > 2 * REST_MS && !dragging.peek();
    changedAt = now;
    const mostSkipped = costMs <= AFFORDABLE_MS ? 0 : MOST_SKIPPED[dragging.peek() || !edited ? "dragging" : "sliding"];
    if (alone || !(edited || panned) || ++skipped > mostSkipped) settle(next);
    if (alone || (next.running && !edited)) rested.value = next;
    const timer = setTimeout(() => {
      batch(() => {
        if (settled.peek() !== next) settle(next);
        rested.value = next;
      });
    }, REST_MS);
    return () => clearTimeout(timer);
  });
  return { settled, rested, stop };
}

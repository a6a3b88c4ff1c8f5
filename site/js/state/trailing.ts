// The stage must follow the hand, so while the problem keeps changing the other panels may take fewer turns.
import { effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Spec } from "../engine/protocol";

/** A picture that has stood for this long is not about to be replaced. */
const REST_MS = 90;
/** Panels that render within this time fit into a frame beside the stage. */
const AFFORDABLE_MS = 5;
/** How many pictures they skip otherwise. The eye is on them while a slider moves, and on the stage in a drag. */
const MOST_SKIPPED = { sliding: 3, dragging: 120 };

/** Follows a picture: at once if only its view changed or the machine keeps up, and otherwise when it rests or has got far ahead. */
export function trailing<T extends { spec: Spec }>(
  picture: ReadonlySignal<T | null>,
  dragging: ReadonlySignal<boolean>,
): { settled: ReadonlySignal<T | null>; stop(): void } {
  const settled = signal<T | null>(null);
  let [skipped, costMs] = [0, 0];
  const catchUp = (): void => {
    const began = performance.now();
    skipped = 0;
    settled.value = picture.peek();
    // Preact renders in a microtask, so this timer sees the time that it took.
    setTimeout(() => {
      costMs = performance.now() - began;
    });
  };
  const stop = effect(() => {
    const [next, shown] = [picture.value, settled.peek()];
    const mostSkipped = costMs <= AFFORDABLE_MS ? 0 : MOST_SKIPPED[dragging.peek() ? "dragging" : "sliding"];
    // An edit copies the whole Spec, and a change of view does not.
    if (!shown || shown.spec.f === next?.spec.f || ++skipped > mostSkipped) return catchUp();
    const timer = setTimeout(catchUp, REST_MS);
    return () => clearTimeout(timer);
  });
  return { settled, stop };
}

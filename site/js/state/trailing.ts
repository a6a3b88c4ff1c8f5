// The stage must follow the hand, so while the problem keeps changing the other panels take fewer turns.
import { effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Spec } from "../engine/protocol";

/** A picture that has stood for this long is not about to be replaced. */
const REST_MS = 70;
/** How many pictures the panels may skip. The eye is on them while a slider moves, and on the stage in a drag. */
const MOST_SKIPPED = { sliding: 3, dragging: 30 };

/** Follows a picture: at once if only its view changed, and otherwise when it rests or has got far ahead. */
export function trailing<T extends { spec: Spec }>(
  picture: ReadonlySignal<T | null>,
  dragging: ReadonlySignal<boolean>,
): { settled: ReadonlySignal<T | null>; stop(): void } {
  const settled = signal<T | null>(null);
  let skipped = 0;
  const catchUp = (): void => {
    skipped = 0;
    settled.value = picture.peek();
  };
  const stop = effect(() => {
    const [next, shown] = [picture.value, settled.peek()];
    // An edit copies the whole Spec, and a change of view does not.
    if (!shown || shown.spec.f === next?.spec.f || ++skipped > MOST_SKIPPED[dragging.peek() ? "dragging" : "sliding"]) return catchUp();
    const timer = setTimeout(catchUp, REST_MS);
    return () => clearTimeout(timer);
  });
  return { settled, stop };
}

// During a drag the stage must follow the hand, so the other panels take their turn when the page is idle.
import { effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Spec } from "../engine/protocol";

/** However busy the page is, the panels are never older than this. */
const MOST_LAG_MS = 250;
const RETRY_MS = 20;

/** Follows a picture: at once if only its view changed, and otherwise once the engine has nothing newer to deliver. */
export function trailing<T extends { spec: Spec }>(
  picture: ReadonlySignal<T | null>,
  wanted: ReadonlySignal<Spec>,
): { settled: ReadonlySignal<T | null>; stop(): void } {
  const settled = signal<T | null>(null);
  let waitingSince: number | null = null;
  const catchUp = (): void => {
    if (waitingSince === null) return;
    if (picture.peek()?.spec !== wanted.peek() && performance.now() - waitingSince < MOST_LAG_MS) {
      setTimeout(catchUp, RETRY_MS);
    } else {
      waitingSince = null;
      settled.value = picture.peek();
    }
  };
  const stop = effect(() => {
    const [next, shown] = [picture.value, settled.peek()];
    // An edit copies the whole Spec, and a change of view does not.
    if (!shown || shown.spec.f === next?.spec.f) {
      settled.value = next;
    } else if (waitingSince === null) {
      waitingSince = performance.now();
      requestAnimationFrame(() => setTimeout(catchUp, RETRY_MS));
    }
  });
  return { settled, stop };
}

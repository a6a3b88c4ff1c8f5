import { effect } from "@preact/signals";
import type { Lab } from "../state/lab";

/** Resolves once the lab has drawn or refused its newest Spec; with finished, only once its runs have also ended. */
export function caughtUp(lab: Lab, finished = false): Promise<void> {
  return new Promise((resolve) => {
    effect(function (this: { dispose(): void }) {
      const picture = lab.picture.value;
      if ((picture?.spec !== lab.spec.value && !lab.fault.value) || (finished && picture?.running)) return;
      this.dispose();
      resolve();
    });
  });
}

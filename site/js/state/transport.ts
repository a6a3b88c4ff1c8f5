// Moving through a run.
import type { Lab, Picture } from "./lab";

export const DEFAULT_SPEED = 2;

export const lastStep = (picture: Picture): number => Math.max(...picture.runs.map((run) => run.iterations));

/** The step and inner iteration that the user has asked for, which the picture may not show yet. */
export function position(lab: Lab, picture: Picture): { k: number; inner: number; last: number } {
  const last = lastStep(picture);
  const { k = last, inner = 0 } = lab.view.value;
  return { k: Math.min(k, last), inner: k === picture.k || k >= last ? Math.min(inner, picture.inners) : 0, last };
}

/** The last step is stored as no step at all, so that it stays the last as the run changes. */
export function goTo(lab: Lab, k: number, inner = 0): void {
  const picture = lab.picture.peek();
  if (!picture) return;
  const ended = k >= lastStep(picture) && inner === 0;
  lab.look({ k: ended ? undefined : Math.max(0, k), inner: inner || undefined });
}

/** Moves by whole steps, or by one inner iteration while inside a step. Returns whether it could. */
export function move(lab: Lab, by: number): boolean {
  const picture = lab.picture.peek();
  if (!picture) return false;
  const { k, inner, last } = position(lab, picture);
  if (inner === 0) goTo(lab, k + by);
  else if (by > 0) goTo(lab, k, inner < picture.inners ? inner + 1 : 0);
  else if (inner > 1) goTo(lab, k, inner - 1);
  else goTo(lab, k - 1);
  return inner > 0 || (by > 0 ? k < last : k > 0);
}

/** Goes into the step shown, or out of it again. */
export function toggleInside(lab: Lab): void {
  const picture = lab.picture.peek();
  if (picture?.inners) goTo(lab, picture.k, picture.inner > 0 ? 0 : 1);
}

export function togglePlay(lab: Lab): void {
  const picture = lab.picture.peek();
  if (!picture) return;
  const { k, inner, last } = position(lab, picture);
  if (!lab.playing.peek() && k === last && inner === 0) goTo(lab, 0);
  lab.playing.value = !lab.playing.peek();
}

/** Runs a transport command by hand, which ends Play. */
export function byHand(lab: Lab, command: () => unknown): void {
  lab.playing.value = false;
  command();
}

/** Handles the transport's keyboard shortcuts, unless the key belongs to the control that has the focus. */
export function onTransportKey(lab: Lab, event: KeyboardEvent): void {
  const target = event.target as Element;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || target.closest("input, textarea, select, dialog")) return;
  const command = {
    ArrowRight: () => byHand(lab, () => (event.shiftKey ? toggleInside(lab) : move(lab, 1))),
    ArrowLeft: () => byHand(lab, () => (event.shiftKey ? lab.look({ inner: undefined }) : move(lab, -1))),
    Home: () => byHand(lab, () => goTo(lab, 0)),
    End: () => byHand(lab, () => goTo(lab, Number.POSITIVE_INFINITY)),
    " ": target.closest("button, a, summary") ? undefined : () => togglePlay(lab),
  }[event.key];
  if (!command) return;
  event.preventDefault();
  command();
}

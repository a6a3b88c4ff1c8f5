// Which part of the plane the stage shows.
import { useEffect, useRef, useState } from "preact/hooks";
import type { Box, View } from "../engine/protocol";
import type { Picture } from "../state/lab";

const GLIDE_MS = 260;
/** A window this narrow, relative to where it is, still spans thousands of floating-point numbers. */
const NARROWEST = 1e-11;
const WIDEST = 1e11;

const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

const width = (box: Box): number => box[1] - box[0];
const height = (box: Box): number => box[3] - box[2];

/** Scales a box about a point, within the limits of floating point. */
export function zoomed(box: Box, factor: number, x = (box[0] + box[1]) / 2, y = (box[2] + box[3]) / 2): Box {
  const least = NARROWEST * Math.max(Math.abs(x) / width(box), Math.abs(y) / height(box), 1e-9 / width(box));
  const by = Math.min(Math.max(factor, least), Math.max(1, WIDEST / Math.max(...box.map(Math.abs))));
  return [x + (box[0] - x) * by, x + (box[1] - x) * by, y + (box[2] - y) * by, y + (box[3] - y) * by];
}

/** A box about a point, made no narrower than floating point can draw. */
function around(x: number, y: number, across: number, up: number): Box {
  const grow = Math.max(1, (NARROWEST * Math.abs(x)) / across, (NARROWEST * Math.abs(y)) / up, 1e-100 / Math.min(across, up)) / 2;
  return [x - across * grow, x + across * grow, y - up * grow, y + up * grow];
}

const drawable = (box: Box): boolean => box.every((edge) => Math.abs(edge) < 1e300) && width(box) > 0 && height(box) > 0;

/** The fitted window, shrunk or grown about what the step is about until that fills it. */
function following({ frame: { focus }, fit }: Picture): Box {
  if (!focus) return fit;
  const factor = Math.max(1e-8, 1.9 * Math.max(width(focus) / width(fit), height(focus) / height(fit)));
  return around((focus[0] + focus[1]) / 2, (focus[2] + focus[3]) / 2, factor * width(fit), factor * height(fit));
}

/** Whether a window still shows what fit is about, without wasting most of itself. */
function serves(shown: Box, fit: Box): boolean {
  const core = zoomed(fit, 0.84);
  const holds = core[0] >= shown[0] && core[1] <= shown[1] && core[2] >= shown[2] && core[3] <= shown[3];
  return holds && Math.max(width(fit) / width(shown), height(fit) / height(shown)) > 0.7;
}

/**
 * The window to show. A fitted one holds still for as long as it serves, and always while frozen, so that
 * the ground does not move under a drag. expand grows a box to the stage's shape.
 */
export function useWindow(picture: Picture, view: View, frozen: boolean, expand: (box: Box) => Box): { target: Box; refit(): void } {
  const fitted = useRef<Box | null>(null);
  const last = useRef<Box | null>(null);
  const refit = (): void => {
    fitted.current = null;
  };
  if (!frozen || !last.current) {
    if (view.follow || view.window) refit();
    else if (!fitted.current || !serves(expand(fitted.current), picture.fit)) fitted.current = picture.fit;
    last.current = view.follow ? following(picture) : (view.window ?? fitted.current);
  }
  const wanted = [last.current, picture.fit].find((box) => box && drawable(box)) ?? [-1, 1, -1, 1];
  const resolved =
    Math.min(width(wanted) / Math.abs(wanted[0]), height(wanted) / Math.abs(wanted[2])) > NARROWEST / 2 && width(wanted) > 1e-100;
  return { target: expand(resolved ? wanted : around(wanted[0], wanted[2], width(wanted), height(wanted))), refit };
}

/** Moves between two boxes with a steady rate of zoom. */
function blend(from: Box, to: Box, share: number): Box {
  const ratio = width(to) / width(from);
  // Between scales this far apart, rounding would collapse the boxes on the way.
  if (!(Math.abs(Math.log10(ratio)) < 9)) return to;
  const part = Math.abs(ratio - 1) < 1e-3 ? share : (ratio ** share - 1) / (ratio - 1);
  const between = from.map((value, i) => value + ((to[i] as number) - value) * part) as Box;
  return drawable(between) ? between : to;
}

/** Glides to each new target, unless told to jump or the reader prefers less motion. */
export function useGlide(target: Box, jump: boolean): Box {
  const shown = useRef(target);
  const [, redraw] = useState(0);
  if (jump || reducedMotion.matches) shown.current = target;
  const key = String(target);
  useEffect(() => {
    const [from, to, began] = [shown.current, key.split(",").map(Number) as Box, performance.now()];
    if (String(from) === key) return;
    let frame = requestAnimationFrame(function advance() {
      const share = Math.min(1, (performance.now() - began) / GLIDE_MS);
      shown.current = share === 1 ? to : blend(from, to, 1 - (1 - share) ** 2);
      redraw(began + share);
      if (share < 1) frame = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(frame);
  }, [key]);
  return shown.current;
}

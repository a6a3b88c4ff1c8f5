// Traces one level of a layer, on the part of its grid that the level crosses.
import { rings } from "../engine/contours";
import type { Layer } from "../engine/protocol";

const leastOf = new WeakMap<Layer, { rows: Float64Array; cols: Float64Array }>();

/** The least value in each row and column, or NaN if it holds one. A drag asks for many levels of one layer. */
function leastAlongLines(layer: Layer): { rows: Float64Array; cols: Float64Array } {
  const known = leastOf.get(layer);
  if (known) return known;
  const least = { rows: new Float64Array(layer.rows).fill(Infinity), cols: new Float64Array(layer.cols).fill(Infinity) };
  for (let row = 0, i = 0; row < layer.rows; row++) {
    for (let col = 0; col < layer.cols; col++, i++) {
      least.rows[row] = Math.min(least.rows[row] as number, layer.values[i] as number);
      least.cols[col] = Math.min(least.cols[col] as number, layer.values[i] as number);
    }
  }
  leastOf.set(layer, least);
  return least;
}

/** The range of the lines that do not stay at or above a level, with one more on each side. It is empty if all do. */
function spanBelow(least: Float64Array, level: number): [from: number, to: number] {
  const dips = (value: number): boolean => !(value >= level);
  const first = least.findIndex(dips);
  return first < 0 ? [0, 0] : [Math.max(first - 1, 0), Math.min(least.findLastIndex(dips) + 2, least.length)];
}

/** The curves as x, y, x, y… in grid coordinates. NaN breaks them where they would run along the border. */
export function levelCurves(layer: Layer, level: number): number[] {
  const { cols, values } = layer;
  const least = leastAlongLines(layer);
  const [left, right] = spanBelow(least.cols, level);
  const [bottom, top] = spanBelow(least.rows, level);
  if (top <= bottom) return [];
  const part = { cols: right - left, rows: top - bottom, values: new Float64Array((right - left) * (top - bottom)) };
  for (let row = bottom; row < top; row++)
    part.values.set(values.subarray(row * cols + left, row * cols + right), (row - bottom) * part.cols);
  const points: number[] = [];
  for (const ring of rings(part, level)) {
    for (const point of ring as [number, number][]) {
      const within = point[0] > 0 && point[1] > 0 && point[0] < part.cols && point[1] < part.rows;
      points.push(within ? point[0] + left : Number.NaN, point[1] + bottom);
    }
    points.push(Number.NaN, Number.NaN);
  }
  return points;
}

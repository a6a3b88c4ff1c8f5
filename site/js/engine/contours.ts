// Turns sampled grids into outlines. In grid coordinates, sample i lies at i + 0.5.
import { contours } from "d3-contour";
import type { Layer } from "./protocol";

const LEVELS = 13;
const CLASSES = 8;

/** The closed outlines of the region where a layer is at least level. */
export function rings(layer: Pick<Layer, "cols" | "rows" | "values">, level: number): number[][][] {
  return contours()
    .size([layer.cols, layer.rows])
    .contour(layer.values as unknown as number[], level)
    .coordinates.flat();
}

function path(layer: Pick<Layer, "cols" | "rows" | "values">, level: number): string {
  if (layer.rows === 1) return strips(layer.values, level);
  return rings(layer, level)
    .map(
      (ring) =>
        `M${simplify(ring)
          .map(([x = 0, y = 0]) => `${x.toFixed(2)} ${y.toFixed(2)}`)
          .join("L")}Z`,
    )
    .join("");
}

/** Drops the points that lie on the line through their neighbours, which is most of them. */
function simplify(ring: number[][]): number[][] {
  const TOLERANCE = 0.01;
  let [keptX = 0, keptY = 0] = ring[0] ?? [];
  return ring.filter(([x = 0, y = 0], i) => {
    const [nextX, nextY] = ring[i + 1] ?? [];
    if (i > 0 && nextX !== undefined && nextY !== undefined) {
      const offLine = Math.abs((x - keptX) * (nextY - keptY) - (y - keptY) * (nextX - keptX));
      if (offLine < TOLERANCE * Math.hypot(nextX - keptX, nextY - keptY)) return false;
    }
    [keptX, keptY] = [x, y];
    return true;
  });
}

/** In one variable a region is a set of vertical strips. */
function strips(values: Float64Array, level: number): string {
  let outline = "";
  for (let from = 0, i = 0; i <= values.length; i++) {
    if ((values[i] ?? Number.NaN) >= level) continue;
    if (i > from) outline += `M${from} 0H${i}V1H${from}Z`;
    from = i + 1;
  }
  return outline;
}

/** Levels at quantiles of the values. Area grows with the square of distance, so they crowd at the low end to space the rings evenly. */
function quantileLevels(values: Float64Array): number[] {
  const stride = Math.ceil(values.length / 6000) | 1;
  const sorted = values.filter((value, i) => i % stride === 0 && Number.isFinite(value)).sort();
  const levels = Array.from({ length: LEVELS }, (_, i) => sorted[Math.floor(sorted.length * ((i + 1) / (LEVELS + 1)) ** 1.8)] ?? 0);
  // Levels closer than rounding would trace noise.
  return levels.filter((level, i) => level - (levels[i - 1] ?? sorted[0] ?? 0) > 1e-14 * Math.abs(level));
}

export function traceLayer(layer: Layer): string[] {
  switch (layer.style) {
    case "domain":
      return [path(layer, 0.5)];
    case "classes":
      return Array.from({ length: CLASSES }, (_, index) =>
        path({ ...layer, values: layer.values.map((value) => +(value === index)) }, 0.5),
      );
    case "bands":
    case "lines":
      return layer.rows === 1 ? [] : quantileLevels(layer.values).map((level) => path(layer, level));
    default:
      return [];
  }
}

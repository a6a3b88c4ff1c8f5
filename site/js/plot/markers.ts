// Point markers as SVG paths. Runs differ by shape as well as by colour.
import { distance, type Point, pathOf } from "./clip";

const polygon = (radii: number[], corners: number, turn: number) => {
  return ([x, y]: Point, size: number): string => {
    const points = Array.from({ length: corners }, (_, i): Point => {
      const [radius, angle] = [size * (radii[i % radii.length] as number), 2 * Math.PI * (turn + i / corners)];
      return [x + radius * Math.sin(angle), y - radius * Math.cos(angle)];
    });
    return `${pathOf(points)}Z`;
  };
};

export const disc = ([x, y]: Point, size: number): string =>
  `${pathOf([[x - size, y]])}a${size} ${size} 0 1 0 ${2 * size} 0a${size} ${size} 0 1 0 ${-2 * size} 0Z`;

export const star = polygon([1.9, 0.8], 10, 0);

const SHAPES = [
  disc,
  polygon([1.25], 4, 1 / 8),
  polygon([1.45], 3, 0),
  polygon([1.35], 4, 0),
  polygon([1.45], 3, 1 / 2),
  polygon([1.6, 0.65], 8, 1 / 8),
];

export const shapeOf = (series: number): typeof disc => SHAPES[series % SHAPES.length] ?? disc;

export function arrowhead(from: Point, to: Point, size: number): string {
  const length = distance(from, to);
  const reach = Math.min(size, 0.6 * length) / length;
  const [dx, dy] = [(from[0] - to[0]) * reach, (from[1] - to[1]) * reach];
  return length < 3
    ? ""
    : `${pathOf([to, [to[0] + dx - 0.38 * dy, to[1] + dy + 0.38 * dx], [to[0] + dx + 0.38 * dy, to[1] + dy - 0.38 * dx]])}Z`;
}

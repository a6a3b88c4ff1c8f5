// Places labels beside their marks, never on one another and as little as possible on any line.
import type { Bounds, Point } from "./clip";
import { textWidth } from "./scripts";

export const LABEL_SIZE = 16;

const CELL = 5;
const LINE = 1;
const SOLID = 12;
const TAKEN = 255;
/** Limits the work of noting a path that crosses the picture thousands of times. */
const MOST_CELLS_A_LINE = 3000;

export interface LabelWish {
  text: string;
  className: string;
  /** Places that the label may stand beside, the best first. */
  anchors: Point[];
  gap: number;
}

export interface PlacedLabel {
  text: string;
  className: string;
  x: number;
  y: number;
}

const DIRECTIONS: Point[] = [
  [0.8, -0.8],
  [-0.8, -0.8],
  [0.8, 0.8],
  [-0.8, 0.8],
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
];

/** A coarse map of how busy each part of a picture is. */
export class Labeller {
  private readonly cols: number;
  private readonly cells: Uint8Array;

  constructor(private readonly bounds: Bounds) {
    this.cols = Math.ceil(bounds.right / CELL) + 1;
    this.cells = new Uint8Array(this.cols * (Math.ceil(bounds.bottom / CELL) + 1));
  }

  private visit(box: Bounds, each: (cell: number) => void): void {
    const [from, to] = [Math.max(0, Math.floor(box.left / CELL)), Math.min(this.cols - 1, Math.floor(box.right / CELL))];
    for (let row = Math.floor(box.top / CELL); row <= box.bottom / CELL; row++)
      for (let col = from; col <= to; col++) each(row * this.cols + col);
  }

  private occupy(box: Bounds, weight: number): void {
    this.visit(box, (cell) => {
      this.cells[cell] = Math.max(this.cells[cell] ?? 0, weight);
    });
  }

  avoidLine(points: Point[]): void {
    for (let i = 1, budget = MOST_CELLS_A_LINE; i < points.length && budget > 0; i++) {
      const [[x0, y0], [x1, y1]] = [points[i - 1] as Point, points[i] as Point];
      const steps = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / CELL) || 1;
      for (let step = 0; step <= steps; step++, budget--) {
        const cell =
          Math.floor((y0 + ((y1 - y0) * step) / steps) / CELL) * this.cols + Math.floor((x0 + ((x1 - x0) * step) / steps) / CELL);
        this.cells[cell] ||= LINE;
      }
    }
  }

  avoidPoint([x, y]: Point, radius: number): void {
    this.occupy({ left: x - radius, right: x + radius, top: y - radius, bottom: y + radius }, SOLID);
  }

  /** Returns null if there is no room. */
  place({ text, className, anchors, gap }: LabelWish): PlacedLabel | null {
    const [halfWidth, halfHeight] = [textWidth(text, LABEL_SIZE) / 2 + 1, LABEL_SIZE / 2];
    let best: { cost: number; box: Bounds } | null = null;
    for (const [rank, [x, y]] of anchors.entries()) {
      for (const extra of [0, 8]) {
        for (const [dx, dy] of DIRECTIONS) {
          let cost = rank * 0.4 + extra * 0.35;
          if (best && cost >= best.cost) continue;
          const [cx, cy] = [x + dx * (gap + extra) + Math.sign(dx) * halfWidth, y + dy * (gap + extra) + Math.sign(dy) * halfHeight * 0.8];
          const box = { left: cx - halfWidth, right: cx + halfWidth, top: cy - halfHeight, bottom: cy + halfHeight };
          if (box.left < this.bounds.left || box.right > this.bounds.right || box.top < this.bounds.top || box.bottom > this.bounds.bottom)
            continue;
          this.visit({ ...box, top: box.top + 2, bottom: box.bottom - 2 }, (cell) => {
            cost += this.cells[cell] ?? 0;
          });
          if (cost < (best?.cost ?? TAKEN)) best = { cost, box };
        }
      }
    }
    if (!best) return null;
    this.occupy(best.box, TAKEN);
    return { text, className, x: best.box.left + halfWidth, y: best.box.bottom - 0.22 * LABEL_SIZE };
  }
}

/** Anchors spread along the longest visible piece of a line. */
export function alongLine(pieces: Point[][]): Point[] {
  const measured = pieces.map((piece) => {
    let total = 0;
    const distances = piece.map(
      ([x, y], i) => (total += i ? Math.hypot(x - (piece[i - 1] as Point)[0], y - (piece[i - 1] as Point)[1]) : 0),
    );
    return { piece, distances, total };
  });
  const longest = measured.sort((a, b) => b.total - a.total)[0];
  // A line too short to see needs no name.
  if (!longest || longest.total < 18) return [];
  const { piece, distances, total } = longest;
  return [0.62, 0.78, 0.5, 0.9, 0.35, 0.2, 0.98, 0.08].map((share): Point => {
    const i = Math.max(
      1,
      distances.findIndex((distance) => distance >= share * total),
    );
    const [[x0, y0], [x1, y1], before] = [piece[i - 1] as Point, piece[i] as Point, distances[i - 1] as number];
    const part = (share * total - before) / ((distances[i] as number) - before || 1);
    return [x0 + (x1 - x0) * part, y0 + (y1 - y0) * part];
  });
}

// Names for the engine's numbers, such as "t@3" or "rate(error)", and conditions on them. The build and the page share them.
import type { Column, LabReply, Run } from "../engine/protocol";
import { prettyNumber } from "../plot/format";

/** A word, a number as a list of one, or a point. */
type Value = string | number[];

const QUANTITY = /^(?:(\w+)\((\w+)\)|(\w+))(?:@(\d+))?$/;
const ALIASES: Record<string, string> = { x: "x_{1}", y: "x_{2}" };
const OF_A_RUN = ["point", "steps", "calls", "status"];

/** What rounding has left of a zero is shown and judged as zero. */
export const denoised = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : value);

function columnOf(run: Run, key: string): Column {
  const all = [...run.measures, ...run.columns];
  const column = all.find((candidate) => candidate.key === (ALIASES[key] ?? key));
  if (column) return column;
  throw new Error(`This run has no "${key}". It has ${[...new Set([...OF_A_RUN, ...all.map((known) => known.key)])].join(", ")}.`);
}

/** Reads a quantity of the selected run: at the step after "@", or else at its end. A run that has ended stays where it is. */
export function quantityOf(reply: LabReply, quantity: string): Value {
  const match = QUANTITY.exec(quantity);
  if (!match) throw new Error(`"${quantity}" is not a quantity. Write it like steps, x@2 or rate(error).`);
  const [, aspect, subject = "", key = "", step] = match;
  const run = reply.runs[reply.selected] as Run;
  const row = step === undefined ? run.k.length - 1 : run.k.findLastIndex((k) => k <= Number(step));
  if (key === "status") return run.status;
  if (key === "point") return Array.from(run.path.subarray(2 * row, 2 * row + Math.min(2, reply.dim)), denoised);
  const readers: Record<string, () => number | undefined> = {
    steps: () => run.iterations,
    calls: () => run.calls[row],
    "rate()": () => columnOf(run, subject).rate,
    "worst()": () => columnOf(run, subject).boundRate,
    "bound()": () => columnOf(run, subject).bound[row],
    "limit()": () => run.hints?.[subject]?.limit,
    "total()": () => columnOf(run, subject).values.reduce((sum, value, i) => (i <= row ? sum + value : sum), 0),
  };
  const read = readers[aspect ? `${aspect}()` : key];
  if (aspect && !read) throw new Error(`"${aspect}" is not one of rate, worst, bound, limit and total.`);
  return [(read ? read() : columnOf(run, key).values[row]) ?? Number.NaN];
}

/** In the notation of plot/scripts.tsx. Whole numbers keep all their digits. */
export function formatted(value: Value, digits = 3): string {
  if (typeof value === "string") return value;
  const parts = value.map((entry) => prettyNumber(entry, Number.isInteger(entry) && Math.abs(entry) < 1e7 ? 7 : digits));
  return parts.length === 1 ? parts.join() : `(${parts.join(", ")})`;
}

interface Condition {
  quantity: string;
  /** What it asks of the quantity, in words. */
  demand: string;
  holds(value: Value): boolean;
}

const CONDITION = /^(\S+) (<=|>=|=) (\S+)(?: ± (\S+))?$/;

/** Reads "steps <= 5", "x@1 = 2 ± 0.05" or "status = converged". */
export function parseCondition(text: string): Condition {
  const [, quantity = "", relation, word = "", margin = "0"] = CONDITION.exec(text) ?? [];
  if (quantity === "status" && relation === "=") return { quantity, demand: word, holds: (value) => value === word };
  const [target, within] = [Number(word), Number(margin)];
  if (!relation || Number.isNaN(target + within))
    throw new Error(`"${text}" is not a condition. Write it like "steps <= 5", "x@1 = 2 ± 0.05" or "status = converged".`);
  const shown = prettyNumber(target);
  const [demand, low, high] =
    relation === "<="
      ? [`at most ${shown}`, Number.NEGATIVE_INFINITY, target]
      : relation === ">="
        ? [`at least ${shown}`, target, Number.POSITIVE_INFINITY]
        : [within ? `within ${prettyNumber(within)} of ${shown}` : shown, target - within, target + within];
  return { quantity, demand, holds: (value) => Array.isArray(value) && value.every((entry) => entry >= low && entry <= high) };
}

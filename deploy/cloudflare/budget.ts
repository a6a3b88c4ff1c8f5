// Bounds the work of one request.
//
// A Worker's clock stands still while it computes, so the engine counts oracle calls. But calls differ in cost, set-up
// makes none, and the count is only checked between steps. This module closes those gaps before the engine starts.
import type { Registry } from "../../site/js/engine/protocol";

export const MOST_BYTES = 16 * 1024;
const MOST_VARIABLES = 100;
const LONGEST_FORMULA = 200;
const MOST_CALLS = 50_000;
/** One step may take hundreds of calls, so a problem that could afford fewer is refused. */
const FEWEST_CALLS = 400;
const NUMBERS_KEPT = 50_000;

/** In microseconds on a slow core, like the prices below. */
const ALLOWANCE = 3e6;
/** The methods of these families ask for the prox of f, which for a formula or a regression is a search of its own. */
const SEARCHING_FAMILIES = ["High-order prox", "Proximal point"];
/** These keys repeat calls inside a step, and a line search repeats them again, up to twenty times. */
const REPEATS = ["innerSteps", "samples"];
const CALLS_PER_REPEAT = 20;

export class TooCostly extends Error {
  constructor(
    readonly path: string,
    message: string,
  ) {
    super(`${message} proxlab run has no such limit.`);
  }
}

// The Spec is not checked yet. Whatever has the wrong type counts as small here, and the engine then refuses it.
const keysOf = (value: unknown): Record<string, unknown> => Object(value);
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function priceOfCall(f: Record<string, unknown>, variables: number, asksForProx: boolean): number {
  const characters = typeof f.formula === "string" ? f.formula.length : 0;
  if (characters > LONGEST_FORMULA) throw new TooCostly("f.formula", `This server takes formulas of up to ${LONGEST_FORMULA} characters.`);
  if (f.name === "low-rank") throw new TooCostly("f.name", "This server has too little memory and time for low-rank recovery.");
  const numbers = listOf(f.A).flat().length + listOf(f.b).length;
  if (asksForProx && characters > 0) return 1000 + 50 * characters;
  if (asksForProx && f.name === "regression") return 200 + 3 * numbers;
  return 20 + (asksForProx ? 20 : 2) * variables + (asksForProx ? 0.1 : 0.05) * numbers + characters;
}

/** Returns the engine's limits for a Spec, or throws TooCostly. */
export function budgetFor(spec: unknown, registry: Registry): { calls: number; numbers: number } {
  const { f, compare } = keysOf(spec);
  const runs = [spec, ...listOf(compare)].map(keysOf);
  const methods = runs.map(({ method }) => keysOf(method));
  const variables = Math.max(...runs.map(({ start }) => listOf(start).length));
  if (variables > MOST_VARIABLES) throw new TooCostly("start", `This server takes problems of up to ${MOST_VARIABLES} variables.`);

  const asksForProx = registry.methods.some(
    ({ name, family }) => SEARCHING_FAMILIES.includes(family) && methods.some((method) => method.name === name),
  );
  const calls = Math.min(MOST_CALLS, Math.floor(ALLOWANCE / priceOfCall(keysOf(f), variables, asksForProx)));
  if (calls < FEWEST_CALLS)
    throw new TooCostly("f", "The prox of this f takes too long for this server. Try a smaller f or another method.");

  const mostRepeats = Math.floor(calls / CALLS_PER_REPEAT);
  for (const [i, method] of methods.entries()) {
    const key = REPEATS.find((repeat) => typeof method[repeat] === "number" && method[repeat] > mostRepeats);
    const path = `${i === 0 ? "" : `compare.${i - 1}.`}method.${key}`;
    if (key) throw new TooCostly(path, `For this problem this server allows ${key} up to ${mostRepeats}.`);
  }
  return { calls, numbers: NUMBERS_KEPT };
}

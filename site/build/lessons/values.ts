// The engine's numbers in a lesson: {{figure.quantity}} in its text, and claims in its blocks.
import { parse } from "yaml";
import type { Spec } from "../../js/engine/protocol";
import { type Changes, changed } from "../../js/lessons/model";
import { formatted, parseCondition, quantityOf } from "../../js/lessons/quantity";
import type { Solver } from "./solver";

export const REFERENCE = /\{\{([a-z][\w-]*)\.([^{}]*)\}\}/;

/** Splits "steps; method.p=3; start=[1, 2]" into its subject and its changes to the Spec. */
function withChanges(text: string): [subject: string, changes: Changes] {
  const [subject = "", ...settings] = text.split(";").map((part) => part.trim());
  const entries = settings.map((setting) => {
    const [, path, value] = /^([\w.]+)\s*=(.+)$/.exec(setting) ?? [];
    if (!path || !value) throw new Error(`"${setting}" is not a setting. Write it like method.p=3.`);
    return [path, parse(value)];
  });
  return [subject, Object.fromEntries(entries)];
}

/** In the notation of plot/scripts.tsx. */
export function computeValue(solver: Solver, specs: Map<string, Spec>, name: string, request: string): string {
  const spec = specs.get(name);
  if (!spec) throw new Error(`No figure or exercise is named "${name}". There are ${[...specs.keys()].join(", ")}.`);
  const [quantity, { digits = 3, ...changes }] = withChanges(request);
  const value = quantityOf(solver.run(changed(spec, changes)), quantity);
  if (typeof value !== "string" && value.some(Number.isNaN)) throw new Error(`The run of "${name}" gives no value for ${quantity}.`);
  return formatted(value, Number(digits));
}

export function verifyClaim(solver: Solver, spec: Spec, claim: string): void {
  const [condition, changes] = withChanges(claim);
  const { quantity, holds } = parseCondition(condition);
  const value = quantityOf(solver.run(changed(spec, changes)), quantity);
  if (!holds(value)) throw new Error(`The claim "${claim}" is false: the engine gives ${formatted(value, 7)}.`);
}

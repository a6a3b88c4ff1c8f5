// Compares a student's answer with the engine's run, and says how a wrong one is off.
import type { LabReply } from "../engine/protocol";
import type { Exercise } from "./model";
import { denoised, formatted, parseCondition, quantityOf } from "./quantity";

export interface Verdict {
  right: boolean;
  message: string;
  /** The index of the author's remark that fits this answer. */
  remark?: number;
}

const RIGHT: Verdict = { right: true, message: "" };
const wrong = (message: string, remark = -1): Verdict => ({ right: false, message, remark: remark < 0 ? undefined : remark });

const minus = (a: number[], b: ArrayLike<number>): number[] => a.map((entry, i) => entry - (b[i] as number));
const distance = (a: number[], b: number[]): number => Math.hypot(...minus(a, b));

function judgeNumber(entered: number, truth: number, within: number, mistakes: number[][]): Verdict {
  const near = (a: number, b: number, slack = 1): boolean => Math.abs(a - b) <= slack * within * (Math.abs(b) || 0.1);
  if (near(entered, truth)) return RIGHT;
  const mistake = mistakes.findIndex(([typical]) => near(entered, typical as number));
  if (mistake >= 0) return wrong("", mistake);
  if (near(-entered, truth)) return wrong("The size is right. Check the sign.");
  if (within > 0 && near(entered, truth, 5)) return wrong("That is close. Keep three significant digits as you work.");
  return wrong(`That is too ${entered > truth ? "large" : "small"}. The hint shows a way in.`);
}

function judgePoint(guess: number[], truth: number[], from: number[], within: number, mistakes: number[][]): Verdict {
  if (distance(guess, truth) <= within) return RIGHT;
  const mistake = mistakes.findIndex((typical) => distance(guess, typical) <= within);
  if (mistake >= 0) return wrong("", mistake);
  const [guessed, taken] = [minus(guess, from), minus(truth, from)];
  const [guessedLength, takenLength] = [Math.hypot(...guessed), Math.hypot(...taken)];
  const cosine = guessed.reduce((sum, entry, i) => sum + entry * (taken[i] as number), 0) / (guessedLength * takenLength);
  if (cosine > 0.985) return wrong(`The direction is right, but the true step is ${takenLength > guessedLength ? "longer" : "shorter"}.`);
  if (guessedLength <= within) return wrong("The point does move. Which way does the method take it?");
  if (distance(guess, truth) <= 2.5 * within) return wrong("That is close. Work out the coordinates, and type them if that is easier.");
  return wrong("The step does not go that way. Settle its direction first, and then its length.");
}

/** The engine's answer to a prediction or a question for a number. */
export function answerOf({ task }: Exercise, reply: LabReply): number[] {
  if (task.kind === "goal") return [];
  const answer = quantityOf(reply, task.kind === "predict" ? `point@${task.step}` : task.answer);
  return typeof answer === "string" ? [] : answer.map(denoised);
}

/** The point that a predicted step leaves from. */
export function originOf(reply: LabReply, step: number): number[] {
  if (step > 0) return quantityOf(reply, `point@${step - 1}`) as number[];
  return Array.from(reply.runs[reply.selected]?.start ?? []).slice(0, reply.dim);
}

/** reply is the finished run: of the student's own Spec for a goal, else of the exercise's. */
export function judge(exercise: Exercise, reply: LabReply, entered: number[]): Verdict {
  const { task, read } = exercise;
  const truth = answerOf(exercise, reply);
  if (task.kind === "number") return judgeNumber(entered[0] as number, truth[0] as number, task.within, task.mistakes);
  if (task.kind === "predict") return judgePoint(entered, truth, originOf(reply, task.step), task.within, task.mistakes);
  for (const [index, { quantity, demand, holds }] of task.goal.map(parseCondition).entries()) {
    const value = quantityOf(reply, quantity);
    const label = Object.keys(read).find((key) => read[key] === quantity) ?? quantity;
    if (!holds(value)) return wrong(`“${label}” reads ${formatted(value, 4)}, and the goal is ${demand}.`, index);
  }
  return RIGHT;
}

// Reads the JSON that comes from elsewhere, and says why it is refused.
import { Refusal } from "../engine/client";
import type { Spec } from "../engine/protocol";
import type { Engines } from "../engine/start";
import { normalize } from "../state/link";

/** The engine's own limit for a Spec. */
export const MOST_BYTES = 16 << 20;
export const JSON_FILES = ".json,.txt,application/json";

/** JSON starts with an ASCII character, so a zero byte beside it gives UTF-16 away even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (second === 0 || (first === 0xff && second === 0xfe)) return "utf-16le";
  return first === 0 || (first === 0xfe && second === 0xff) ? "utf-16be" : "utf-8";
}

/** Reads JSON as any editor may have saved it. */
export async function readJson(file: Blob): Promise<unknown> {
  if (file.size > MOST_BYTES) throw new Error("it is larger than the limit of 16 MB");
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.trim() === "") throw new Error("it is empty");
  try {
    return JSON.parse(text, (key, value) => {
      // It would reach the engine as null, which means "left out".
      if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`the number at "${key}" is too large`);
      return value;
    });
  } catch (error) {
    throw error instanceof SyntaxError ? new Error(`it is not valid JSON (${error.message})`) : error;
  }
}

/** Returns a Spec that the engine can draw, or throws its refusal. */
export async function checkedSpec(engines: Engines, value: unknown): Promise<Spec> {
  await engines.scenery.call("lab", { spec: (value ?? null) as Spec, sliceMs: 1 });
  return normalize(value as Spec);
}

/** Why something failed, ending as a sentence does. */
export function causeOf(error: unknown): string {
  const place = error instanceof Refusal && error.fault.path ? `${error.fault.path}: ` : "";
  return (place + (error instanceof Error ? error.message : String(error))).replace(/[.?]?$/, (end) => end || ".");
}

// The whole state lives in the link, as index.html#spec=<base64url of the Spec's JSON>.
import { effect } from "@preact/signals";
import { Refusal } from "../engine/client";
import type { Spec } from "../engine/protocol";
import { askWithPatience } from "../engine/pump";
import type { Engines } from "../engine/start";
import { followAddress, valueIn } from "./address";
import { type Lab, problemOf } from "./lab";

const VERSION = 1;
/** A control that rests for this long has ended its gesture. */
const GESTURE_MS = 1000;

/** The window hears this once the lab has followed a new address. */
export const LINK_READ = "linkread";

export function toBase64Url(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
}

export function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(decodeURIComponent(text).replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

export const encodeJson = (value: unknown): string => toBase64Url(new TextEncoder().encode(JSON.stringify(value)));

export const decodeJson = (text: string): unknown => JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(fromBase64Url(text)));

export const hashOf = (spec: Spec): string => `#spec=${encodeJson({ v: VERSION, ...spec })}`;

const defaultSpec = (engines: Engines): Spec => engines.registry.presets[0]?.presets[0]?.spec as Spec;

/** The engine takes a lone number for a list of one, and null for "left out". The page's controls need neither. */
export function normalize(spec: Spec): Spec {
  return JSON.parse(JSON.stringify(spec), (key, value) => (key === "start" && typeof value === "number" ? [value] : (value ?? undefined)));
}

/** Reads the page's first address, or a later one. A damaged link gives the default Spec and a complaint. */
export async function readLink(engines: Engines, later?: string): Promise<{ spec: Spec; complaint: string }> {
  const encoded = valueIn(later ?? location.href, "spec");
  if (encoded === undefined) return { spec: defaultSpec(engines), complaint: "" };
  try {
    const spec = decodeJson(encoded) as Spec;
    const engine = engines.runs.peek();
    const tryOut = (): Promise<unknown> => engine.call("lab", { spec, sliceMs: 1 });
    await (later ? askWithPatience(engine, tryOut) : tryOut());
    return { spec: normalize(spec), complaint: "" };
  } catch (error) {
    const cause =
      error instanceof Refusal
        ? [error.fault.path, error.message].filter(Boolean).join(": ")
        : "it may have been cut short when it was copied";
    return {
      spec: defaultSpec(engines),
      complaint: `This link is damaged, so the lab opened its default. The cause: ${cause.replace(/[.?]?$/, (end) => end || ".")}`,
    };
  }
}

/** Keeps the address in step with a lab. A new problem is a new entry of the history; a new view is not. */
export function bindLink(lab: Lab): void {
  let written = lab.spec.peek();
  let last = { gesture: "", editedAt: 0 };

  const address = followAddress(
    "spec",
    (later) => readLink(lab.engines, later),
    ({ spec, complaint }) => {
      written = spec;
      last.gesture = "";
      lab.notice.value = complaint;
      lab.load(spec);
      dispatchEvent(new Event(LINK_READ));
    },
  );

  effect(() => {
    const spec = lab.picture.value?.spec;
    if (lab.dragging.value || !spec || spec === written || spec !== lab.spec.peek()) return;
    const [gesture, now] = [lab.gesture.peek(), performance.now()];
    const edited = problemOf(spec) !== problemOf(written);
    const continues = gesture !== "" && gesture === last.gesture && now - last.editedAt < GESTURE_MS;
    if (edited) last = { gesture, editedAt: now };
    written = spec;
    // Whatever else the address holds, such as a list of scenes, stays.
    address[edited && !continues ? "push" : "replace"](() => hashOf(spec) + location.hash.replace("#", "&").replace(/&spec=[^&]*/, ""));
  });
}

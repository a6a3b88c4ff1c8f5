// The whole state lives in the link, as index.html#spec=<base64url of the Spec's JSON>.
import { effect } from "@preact/signals";
import { type Engine, Interrupted, Refusal } from "../engine/client";
import type { Spec } from "../engine/protocol";
import { PATIENCE_MS } from "../engine/pump";
import type { Engines } from "../engine/start";
import { type Lab, problemOf } from "./lab";

const VERSION = 1;
/** Browsers refuse to rewrite the address much more often than this. */
const REWRITE_MS = 350;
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

const specIn = (address: string): string | undefined => /[#&]spec=([^&]*)/.exec(new URL(address).hash)?.[1];

/** Throws if the engine refuses the Spec. An engine that may be stuck in an earlier step is replaced if it does not answer. */
async function tryOut(engine: Engine, spec: Spec, inUse: boolean): Promise<void> {
  const ask = (): Promise<unknown> => engine.call("lab", { spec, sliceMs: 1 });
  if (inUse) {
    const silence = new Promise<null>((resolve) => setTimeout(resolve, PATIENCE_MS, null));
    if (await Promise.race([ask().catch((error) => (error instanceof Interrupted ? null : Promise.reject(error))), silence])) return;
    engine.interrupt();
  }
  await ask();
}

/** Reads the page's first address, or a later one. A damaged link gives the default Spec and a complaint. */
export async function readLink(engines: Engines, later?: string): Promise<{ spec: Spec; complaint: string }> {
  const encoded = specIn(later ?? location.href);
  if (encoded === undefined) return { spec: defaultSpec(engines), complaint: "" };
  try {
    const spec = decodeJson(encoded) as Spec;
    await tryOut(engines.runs.peek(), spec, later !== undefined);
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
  let last = { gesture: "", editedAt: 0, wroteAt: 0 };
  let timer: number | undefined;
  /** The address being read, which the old state must not overwrite. */
  let following: string | null = null;

  const write = (how: "pushState" | "replaceState"): void => {
    clearTimeout(timer);
    timer = undefined;
    last.wroteAt = performance.now();
    // Whatever else the address holds, such as a list of scenes, stays.
    history[how](null, "", hashOf(written) + location.hash.replace("#", "&").replace(/&spec=[^&]*/, ""));
  };

  effect(() => {
    const spec = lab.picture.value?.spec;
    if (lab.dragging.value || following || !spec || spec === written || spec !== lab.spec.peek()) return;
    const [gesture, now] = [lab.gesture.peek(), performance.now()];
    const edited = problemOf(spec) !== problemOf(written);
    const continues = gesture !== "" && gesture === last.gesture && now - last.editedAt < GESTURE_MS;
    if (edited) last = { ...last, gesture, editedAt: now };
    if (edited && !continues && timer !== undefined) write("replaceState");
    written = spec;
    if (edited && !continues) write("pushState");
    else if (now - last.wroteAt > REWRITE_MS) write("replaceState");
    else timer ??= window.setTimeout(() => write("replaceState"), REWRITE_MS);
  });

  addEventListener("hashchange", async ({ newURL }) => {
    following = newURL;
    clearTimeout(timer);
    timer = undefined;
    // A write that was due can come between the new address and this event.
    if (specIn(location.href) !== specIn(newURL)) history.replaceState(null, "", newURL);
    const { spec, complaint } = await readLink(lab.engines, newURL);
    if (following !== newURL) return;
    following = null;
    written = spec;
    last.gesture = "";
    lab.notice.value = complaint;
    lab.load(spec);
    dispatchEvent(new Event(LINK_READ));
  });
}

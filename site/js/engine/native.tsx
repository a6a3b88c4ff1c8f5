import type { JSX } from "preact";
import type { Engine } from "./client";

/** Offers the native engine when the page is served by proxlab, and says which engine runs. Otherwise it renders nothing. */
export function EngineChoice<Ops extends Record<keyof Ops, [object, unknown]>>(_props: {
  module: "lab" | "workbench";
  /** Gets the native engine, or null for the browser's. */
  onChange(engine: Engine<Ops> | null): void;
}): JSX.Element | null {
  return null;
}

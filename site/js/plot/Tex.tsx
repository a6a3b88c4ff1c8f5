// Sets the engine's TeX as MathML. The typesetter and its font load after the first run is on screen.
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { assets, assetUrl } from "../engine/assets";

const typeset = signal<((tex: string, into: HTMLElement) => void) | null>(null);

export function loadMathFont(): void {
  document.fonts.add(new FontFace("Proxlab Math", `url("${assetUrl(assets.font)}")`, { display: "swap" }));
}

export async function loadTypesetter(): Promise<void> {
  loadMathFont();
  typeset.value = (await import("./typeset")).typeset;
}

export function Tex({ tex }: { tex: string }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const render = typeset.value;
  useLayoutEffect(() => {
    if (element.current) render?.(tex, element.current);
  }, [tex, render]);
  return <div class="tex" ref={element} />;
}

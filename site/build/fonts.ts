// Cuts the mathematics font down to the characters that formulas and labels use.
import { readFileSync } from "node:fs";
import subsetFont from "subset-font";
import { cached } from "./output";

const RANGES: [number, number][] = [
  [0x20, 0x7e],
  [0xa0, 0xbf],
  [0x2c6, 0x2dc], // accents
  [0x300, 0x307],
  [0x391, 0x3d6], // Greek
  [0x2010, 0x2044],
  [0x2070, 0x2099], // scripts
  [0x1d434, 0x1d467], // italic Latin
  [0x1d6fc, 0x1d71b], // italic Greek
];
const SYMBOLS = "×÷ϵℎℓℝ𝒜←→↦⇒⇔⟺∀∂∃∅∇∈∉∏∑−∓∖∗∘√∞∣∥∩∪∫≈≠≡≤≥≪≫⊂⊆⊤⊥⋅⋆⋯⟨⟩⏟⏞";

export function mathFont(): Promise<Uint8Array> {
  const font = readFileSync("node_modules/@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2");
  const text =
    RANGES.flatMap(([from, to]) => Array.from({ length: to - from + 1 }, (_, i) => String.fromCodePoint(from + i))).join("") + SYMBOLS;
  return cached("math-font", text + font.length, () => subsetFont(font, text, { targetFormat: "woff2" }));
}

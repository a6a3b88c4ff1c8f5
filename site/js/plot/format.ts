// Numbers as text. Nothing here ever gives "NaN".

/** For tables and input boxes: plain characters that a spreadsheet reads. */
export function plainNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return "–";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7)
    ? Number(value.toPrecision(Math.min(digits, 4)))
        .toExponential()
        .replace("e+", "e")
    : String(rounded);
}

/** For labels and sentences, with a true minus sign and a raised exponent in the notation of scripts.tsx. */
export function prettyNumber(value: number, digits = 4): string {
  return plainNumber(value, digits)
    .replace(/e(-?\d+)$/, "×10^{$1}")
    .replace(/^(-?)1×/, "$1")
    .replaceAll("-", "−");
}

export const grouped: (n: number) => string = new Intl.NumberFormat("en").format;

export const count = (n: number, noun: string): string => `${grouped(n)} ${noun}${n === 1 ? "" : "s"}`;

/** Rounds to a multiple of the largest power of ten that is at most resolution. */
export function roundTo(value: number, resolution: number): number {
  return Number(value.toFixed(Math.min(100, Math.max(0, -Math.floor(Math.log10(resolution))))));
}

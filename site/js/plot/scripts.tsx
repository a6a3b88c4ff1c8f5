// The engine's labels and sentences write scripts as TeX does: x_k, x_{12}, x^*.
import type { JSX } from "preact";

interface Piece {
  text: string;
  shift: "" | "_" | "^";
}

export function pieces(text: string): Piece[] {
  return text
    .split(/([_^](?:\{[^}]*\}|.))/u)
    .map(
      (part, i): Piece =>
        i % 2 ? { text: part.slice(1).replace(/^\{|\}$/g, ""), shift: part[0] as "_" | "^" } : { text: part, shift: "" },
    )
    .filter((piece) => piece.text !== "");
}

/** For screen readers and tooltips. */
export const spoken = (text: string): string =>
  pieces(text)
    .map((piece) => (piece.shift === "^" && piece.text !== "*" ? `^${piece.text}` : piece.text))
    .join("");

/** Sets lone letters in the mathematics font's italics, as a formula does, and leaves words upright. */
export function italic(text: string): string {
  return text.replace(/(?<![A-Za-z])[A-Za-z](?![A-Za-z])|[α-ω]/g, (letter) => {
    const code = letter.charCodeAt(0);
    if (letter === "h") return "ℎ";
    return String.fromCodePoint(code > 0x3b0 ? 0x1d6fc + code - 0x3b1 : code >= 97 ? 0x1d44e + code - 97 : 0x1d434 + code - 65);
  });
}

export function Scripted({ text, math }: { text: string; math?: boolean }): JSX.Element {
  return (
    <>
      {pieces(text).map(({ text, shift }) => {
        const shown = math ? italic(text) : text;
        if (shift === "" || text === "*") return shown;
        return shift === "_" ? <sub>{shown}</sub> : <sup>{shown}</sup>;
      })}
    </>
  );
}

const RISE = { "": 0, _: 0.22, "^": -0.36 };
const SCRIPT_SIZE = 0.72;

/** The contents of an SVG text element of the given font size. */
export function ScriptedSvg({ text, size, math }: { text: string; size: number; math?: boolean }): JSX.Element {
  let offset = 0;
  return (
    <>
      {pieces(text).map((piece) => {
        const shift = piece.text === "*" ? "" : piece.shift;
        const dy = RISE[shift] * size - offset;
        offset += dy;
        return (
          <tspan dy={dy || undefined} font-size={shift ? SCRIPT_SIZE * size : undefined}>
            {math ? italic(piece.text) : piece.text}
          </tspan>
        );
      })}
    </>
  );
}

/** An estimate, good enough to keep labels apart without asking the browser to lay them out. */
export function textWidth(text: string, size: number): number {
  const ems = (piece: string): number =>
    [...piece].reduce((sum, c) => sum + (/[ ijlt.,()|‖′]/.test(c) ? 0.33 : /[mwA-Z+=−≤]/.test(c) ? 0.74 : 0.52), 0);
  return size * pieces(text).reduce((sum, piece) => sum + ems(piece.text) * (piece.shift ? SCRIPT_SIZE : 1), 0);
}

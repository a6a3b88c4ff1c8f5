import { encode } from "uqr";

/** What the largest QR code holds. */
export const MOST_CHARACTERS = 2953;
const QUIET_ZONE = 4;

function outlineOf(rows: boolean[][]): string {
  const runs = (row: boolean[]): RegExpExecArray[] => [...row.map(Number).join("").matchAll(/1+/g)];
  return rows.flatMap((row, y) => runs(row).map((run) => `M${run.index} ${y}h${run[0].length}v1h-${run[0].length}z`)).join("");
}

/** A code's width in modules and the SVG path of its dark ones, or null if the link is too long. */
export function qrOf(link: string): { size: number; outline: string } | null {
  if (link.length > MOST_CHARACTERS) return null;
  const { size, data } = encode(link, { border: QUIET_ZONE, boostEcc: true });
  return { size, outline: outlineOf(data) };
}

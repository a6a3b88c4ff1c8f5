// Between what is typed in a box and a Spec's JSON. Text that is no number stays text, for the engine to name.
import type { Json, Param } from "../engine/protocol";

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function parseNumber(text: string): Json {
  const [top = "", bottom = "1", ...rest] = text
    .replace(/[−–]/g, "-")
    .split("/")
    .map((part) => part.trim());
  const value = Number(top) / Number(bottom);
  return DECIMAL.test(top) && DECIMAL.test(bottom) && rest.length === 0 && Number.isFinite(value) ? value : text;
}

const parseList = (text: string): Json[] =>
  text
    .split(/[\s,;()[\]]+/)
    .filter(Boolean)
    .map(parseNumber);

/** An empty box means "left out". */
export function parseValue(text: string, param: Pick<Param, "kind" | "slider">): Json | undefined {
  const trimmed = text.trim();
  if (trimmed === "") return undefined;
  switch (param.kind) {
    case "matrix":
      return trimmed
        .split(/\n|;|\]\s*,?\s*\[/)
        .map(parseList)
        .filter((row) => row.length > 0);
    case "vector":
    case "labels": {
      const list = parseList(trimmed);
      return param.slider && list.length === 1 ? list[0] : list;
    }
    default:
      // In a box for one number, a comma is a decimal mark unless it groups thousands.
      return parseNumber(
        /^[1-9]\d{0,2}(,\d{3})+$/.test(trimmed) ? trimmed.replaceAll(",", "") : trimmed.replace(/^([-−]?\d*),(\d+)$/, "$1.$2"),
      );
  }
}

export function formatValue(value: Json | undefined): string {
  if (!Array.isArray(value)) return String(value ?? "");
  if (!value.some(Array.isArray)) return value.join(", ");
  return value.map((row) => (Array.isArray(row) ? row.join("  ") : row)).join("\n");
}

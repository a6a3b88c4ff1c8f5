// An element's styles as SVG attributes, in forms that drawing programs read too.

const DEFAULTS: Record<string, string> = {
  fill: "#000000",
  "fill-opacity": "1",
  "fill-rule": "nonzero",
  stroke: "none",
  "stroke-width": "1",
  "stroke-opacity": "1",
  "stroke-dasharray": "none",
  "stroke-linecap": "butt",
  "stroke-linejoin": "miter",
  "paint-order": "normal",
  opacity: "1",
};

const known = new Map<string, string>();

/** Browsers report mixed colours as oklab(), which few other programs know. A painted pixel gives the sRGB value. */
function channelsOf(colour: string): number[] {
  // Some browsers blur what is read from a canvas, so it is asked only where it must be.
  if (colour.startsWith("rgb(")) return (colour.match(/\d+/g) ?? []).map(Number);
  const pixel = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  pixel.fillStyle = colour;
  pixel.fillRect(0, 0, 1, 1);
  return [...pixel.getImageData(0, 0, 1, 1).data.subarray(0, 3)];
}

export function hex(colour: string): string {
  const written = known.get(colour) ?? channelsOf(colour).reduce((text, channel) => text + channel.toString(16).padStart(2, "0"), "#");
  known.set(colour, written);
  return written;
}

function plain(name: string, value: string): string {
  if (name !== "fill" && name !== "stroke") return value.replaceAll("px", "");
  if (value.startsWith("url(")) return value.replace(/^url\(.*(#[^"]*)"?\)$/, "url($1)");
  return value === "none" ? value : hex(value);
}

export function fontOf(style: CSSStyleDeclaration): Record<string, string> {
  return { "font-family": style.fontFamily, "font-size": style.fontSize.replace("px", ""), "font-weight": style.fontWeight };
}

/** The paint of a shape or a text, without the values that are SVG's defaults. */
export function paintOf(element: SVGGraphicsElement): Record<string, string> {
  const style = getComputedStyle(element);
  const paint = Object.fromEntries(
    Object.keys(DEFAULTS)
      .map((name) => [name, plain(name, style.getPropertyValue(name))] as const)
      .filter(([name, value]) => value !== DEFAULTS[name]),
  );
  // A stroke that ignores scaling would grow thin in an enlarged figure, so it is given the width that it has here.
  if (style.vectorEffect === "non-scaling-stroke") {
    const { a, b, c, d } = element.getCTM() ?? new DOMMatrix();
    paint["stroke-width"] = (Number.parseFloat(style.strokeWidth) / Math.sqrt(Math.abs(a * d - b * c))).toPrecision(3);
  }
  return element instanceof SVGTextElement ? { ...paint, ...fontOf(style), "text-anchor": style.textAnchor } : paint;
}

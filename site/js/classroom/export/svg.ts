// Copies a laid-out piece of the page, its pictures and its text, into one SVG document that needs nothing else.
import { assets, assetUrl } from "../../engine/assets";
import { escapeMarkup } from "../share/links";
import { fontOf, hex, paintOf } from "./paint";

export interface Drawing {
  svg: string;
  width: number;
  height: number;
}

const NOT_XML = /[^\t\n\r\u{20}-\u{d7ff}\u{e000}-\u{fffd}\u{10000}-\u{10ffff}]/gu;
const PAINTED = "path, rect, circle, ellipse, line, polygon, polyline, text";
/** Where the baseline lies in a line of text's box, from the top. */
const BASELINE = 0.8;

const escaped = (text: string): string => escapeMarkup(text.replace(NOT_XML, "\ufffd"));
const rounded = (value: number): number => Math.round(value * 100) / 100;

function tag(name: string, attributes: Record<string, string | number>, content = ""): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(String(value))}"`);
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

function copyChildren(parent: Element): string {
  return Array.from(parent.childNodes, (node) => {
    if (!(node instanceof Element)) return escaped(node.textContent ?? "");
    const kept = [...node.attributes].filter(({ name }) => !/^(class|style|role|tabindex|aria-.*)$/.test(name));
    const paint = node.matches(PAINTED) ? paintOf(node as SVGGraphicsElement) : {};
    return tag(node.localName, { ...Object.fromEntries(kept.map(({ name, value }) => [name, value])), ...paint }, copyChildren(node));
  }).join("");
}

function copyPicture(picture: SVGSVGElement): string {
  const { a, d, e, f } = picture.getScreenCTM() ?? new DOMMatrix();
  const summary = picture.getAttribute("aria-label");
  return tag(
    "g",
    { transform: `matrix(${[a, 0, 0, d, e, f].map(rounded).join(" ")})` },
    (summary ? tag("desc", {}, escaped(summary)) : "") + copyChildren(picture),
  );
}

/** The ring that CSS draws around a starting point. */
function copyRing(element: Element): string {
  const style = getComputedStyle(element);
  const thickness = Number.parseFloat(style.borderTopWidth);
  if (thickness === 0) return "";
  const { left, top, width } = element.getBoundingClientRect();
  const circle = { cx: rounded(left + width / 2), cy: rounded(top + width / 2), r: rounded((width - thickness) / 2) };
  return tag("circle", { ...circle, fill: hex(style.backgroundColor), stroke: hex(style.borderTopColor), "stroke-width": thickness });
}

/** The square that CSS draws before an entry of a colour key. */
function copyChip(element: Element): string {
  const style = getComputedStyle(element, "::before");
  if (style.content !== '""') return "";
  const [box, side] = [element.getBoundingClientRect(), Number.parseFloat(style.width)];
  const square = { x: rounded(box.left), y: rounded(box.top + (box.height - side) / 2), width: side, height: side };
  return tag("rect", { ...square, fill: hex(style.backgroundColor), stroke: hex(style.borderTopColor) });
}

function copyText(text: string, box: DOMRect, owner: Element): string {
  const style = getComputedStyle(owner);
  const place = { x: rounded(box.left), y: rounded(box.top + BASELINE * box.height) };
  return tag("text", { ...place, fill: hex(style.color), ...fontOf(style) }, escaped(text));
}

/** SVG does not wrap text, so each line that the browser made becomes an element. */
function copyLines(node: Text): string {
  const lines: { text: string; box: DOMRect }[] = [];
  const range = document.createRange();
  for (const { 0: character, index } of node.data.matchAll(/./gsu)) {
    range.setStart(node, index);
    range.setEnd(node, index + character.length);
    const [box, line] = [range.getBoundingClientRect(), lines.at(-1)];
    if (line && (character.trim() === "" || box.top < line.box.bottom - line.box.height / 2)) line.text += character;
    else if (character.trim() !== "") lines.push({ text: character, box });
  }
  return lines.map(({ text, box }) => copyText(text.trimEnd(), box, node.parentElement as Element)).join("");
}

function copy(node: Node): string {
  if (node instanceof Text) return copyLines(node);
  if (!(node instanceof Element) || getComputedStyle(node).display === "none") return "";
  return node instanceof SVGSVGElement ? copyRing(node) + copyPicture(node) : copyChip(node) + Array.from(node.childNodes, copy).join("");
}

let fontRule: Promise<string> | undefined;

async function loadFontRule(): Promise<string> {
  const response = await fetch(assetUrl(assets.font)).catch(() => null);
  if (!response?.ok) {
    fontRule = undefined;
    throw new Error("the mathematics font could not be downloaded");
  }
  const data = btoa(Array.from(new Uint8Array(await response.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(""));
  return `@font-face{font-family:"Proxlab Math";src:url(data:font/woff2;base64,${data}) format("woff2")}`;
}

export async function drawingOf(sheet: HTMLElement, title: string): Promise<Drawing> {
  fontRule ??= loadFontRule();
  const style = tag("style", {}, await fontRule);
  const box = sheet.getBoundingClientRect();
  // Video encoders want even sizes.
  const [width, height] = [2 * Math.ceil(box.width / 2), 2 * Math.ceil(box.height / 2)];
  const content = [
    tag("title", {}, escaped(title)),
    style,
    tag("rect", { width, height, fill: hex(getComputedStyle(sheet).backgroundColor) }),
    tag("g", { transform: `translate(${rounded(-box.left)} ${rounded(-box.top)})` }, copy(sheet)),
  ];
  const root = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}`, role: "img" };
  return { svg: `<?xml version="1.0" encoding="UTF-8"?>\n${tag("svg", root, content.join("\n"))}\n`, width, height };
}

export const svgFile = ({ svg }: Drawing): Blob => new Blob([svg], { type: "image/svg+xml" });

/** Draws a drawing over the whole of a canvas. */
export async function paintOnto(canvas: OffscreenCanvas, drawing: Drawing): Promise<void> {
  const image = new Image(canvas.width, canvas.height);
  image.src = URL.createObjectURL(svgFile(drawing));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
}

export async function pngFile(drawing: Drawing, scale: number): Promise<Blob> {
  const canvas = new OffscreenCanvas(scale * drawing.width, scale * drawing.height);
  await paintOnto(canvas, drawing);
  return canvas.convertToBlob({ type: "image/png" });
}

// Markdown with $TeX$, $$displayed TeX$$ and {{computed values}}. HTML in it stays text.
import MarkdownIt, { type Token } from "markdown-it";
import { pieces } from "../../js/plot/scripts";
import { escapeHtml } from "../page";
import { at } from "./fault";
import { inRows, type Typesetter } from "./math";
import { REFERENCE } from "./values";

const markdown = new MarkdownIt({ typographer: true }).disable("replacements");

/** A formula takes the punctuation after it along, so that no line starts with a comma. */
const SPANS = { display: /^\$\$([^$]+)\$\$/, math: /^\$([^$]+)\$([.,;:?)]*)/, value: /^\{\{[^{}]*\}\}/ };

markdown.inline.ruler.before("escape", "computed", (state, silent) => {
  const rest = state.src.slice(state.pos, state.posMax);
  if (!rest.startsWith("$") && !rest.startsWith("{{")) return false;
  const [type, match] = Object.entries(SPANS)
    .map(([name, pattern]) => [name, pattern.exec(rest)] as const)
    .find(([, found]) => found) ?? ["unclosed", [rest[0] as string]];
  if (!silent) state.push(type, "", 0).meta = { match, linesBefore: state.src.slice(0, state.pos).split("\n").length - 1 };
  state.pos += match?.[0].length ?? 1;
  return true;
});

export const scriptedHtml = (text: string): string =>
  pieces(text)
    .map((piece) => (piece.shift ? `<sup>${escapeHtml(piece.text)}</sup>` : escapeHtml(piece.text)))
    .join("");

export const parseMarkdown = (source: string): Token[] => markdown.parse(source, {});

export class Prose {
  constructor(
    private readonly typesetter: Typesetter,
    private readonly compute: (name: string, request: string) => string,
  ) {}

  /** line is the one that the tokens' source starts on. */
  render(tokens: Token[], file: string, line: number): string {
    let row = 0; // table cells do not know their own
    for (const parent of tokens) {
      row = parent.map?.[0] ?? row;
      for (const token of parent.children ?? []) {
        const span = token.meta as { match?: string[]; linesBefore: number } | null;
        const match = span?.match;
        if (!match) continue;
        token.content = at(`${file}:${line + row + span.linesBefore}`, () => this.span(token.type, match));
        token.type = "html_inline";
      }
    }
    return markdown.renderer.render(tokens, markdown.options, {});
  }

  blocks(source: string, file: string, line: number): string {
    return this.render(parseMarkdown(source), file, line);
  }

  inline(source: string, file: string, line: number): string {
    return this.render(markdown.parseInline(source.trim(), {}), file, line);
  }

  private span(type: string, [whole = "", tex = "", punctuation = ""]: string[]): string {
    if (type === "unclosed")
      throw new Error(whole === "$" ? "This $ is never closed. For a dollar sign, write \\$." : "This {{ is never closed.");
    if (type === "value") {
      const [, name, request] = REFERENCE.exec(whole) ?? [];
      if (!name || !request) throw new Error(`${whole} is not a value. Write it like {{figure.steps}}.`);
      return scriptedHtml(this.compute(name, request));
    }
    const filled = tex.replace(new RegExp(REFERENCE, "g"), (_, name, request) => `{${this.compute(name, request).replaceAll("−", "-")}}`);
    if (type === "math") return `<span class="formula">${this.typesetter.set(filled)}${punctuation}</span>`;
    const parts = filled.split("\\qquad").map((part) => `<span>${inRows(this.typesetter.set(part))}</span>`);
    return `<span class="display">${parts.join("")}</span>`;
  }
}

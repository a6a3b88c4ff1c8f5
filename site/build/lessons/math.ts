// TeX as MathML, in which a lesson's symbols have their colours and point to their meanings.
import temml from "temml";
import type { Block } from "./block";

const MACROS = {
  "\\prox": "\\operatorname{prox}",
  "\\argmin": "\\operatorname*{arg\\,min}\\limits",
  "\\norm": "\\lVert #1\\rVert",
  "\\abs": "\\lvert #1\\rvert",
};
const ROLES = ["iterate", "step", "dual", "goal"];

export interface Meaning {
  tex: string;
  /** Its colour in the pictures. */
  role?: string;
  text: string;
  source: Block;
}

/** Reads lines such as "t: (step) The step of a classical prox." An empty meaning withdraws a shared one. */
export function readMeanings(source: Block): Meaning[] {
  return source.keys.map((tex) => {
    const [, role, text = ""] = /^(?:\((\w+)\) )?(.*)$/s.exec(source.get(tex, "text")) ?? [];
    if (role && !ROLES.includes(role)) source.fail(tex, `The colour "${role}" is not one of ${ROLES.join(", ")}.`);
    return { tex, role, text, source };
  });
}

function mathml(tex: string): string {
  try {
    return temml.renderToString(tex, { macros: { ...MACROS }, wrap: "tex", throwOnError: true }).replaceAll(' style="', ' data-style="');
  } catch (error) {
    throw new Error(`The formula $${tex}$ cannot be set. ${(error as Error).message.trim()}`);
  }
}

/** WebKit never breaks a <math>, so each of the rows that Temml offers as a line becomes one of its own. */
export function inRows(math: string): string {
  let depth = 0;
  return math.replace(/<(\/?)[^>]*?(\/?)>(?=(<mrow)?)/g, (tag, closes: string, empty: string, rowFollows?: string) => {
    if (!empty) depth += closes ? -1 : 1;
    return depth === 1 && tag === "</mrow>" && rowFollows ? `${tag}</math><math>` : tag;
  });
}

export class Typesetter {
  /** The meanings of the symbols set so far, in order of appearance. */
  readonly used: Meaning[] = [];
  private readonly byMarkup = new Map<string, Meaning>();
  private readonly pattern: RegExp;

  /** A later meaning of a symbol replaces an earlier one. */
  constructor(meanings: Meaning[]) {
    for (const meaning of meanings) {
      const markup = meaning.source.at(meaning.tex, () => mathml(meaning.tex)).replace(/^<math>|<\/math>$/g, "");
      // An operator's name comes with spacing that depends on its neighbours.
      this.byMarkup.set(/<mi>\w{2,}<\/mi>/.exec(markup)?.[0] ?? markup, meaning);
    }
    const longestFirst = [...this.byMarkup.keys()].sort((a, b) => b.length - a.length);
    this.pattern = new RegExp(longestFirst.map((markup) => markup.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|") || "$^", "g");
  }

  set(tex: string): string {
    return mathml(tex).replace(this.pattern, (markup) => {
      const meaning = this.byMarkup.get(markup);
      if (!meaning?.text) return markup;
      if (!this.used.includes(meaning)) this.used.push(meaning);
      return `<mrow data-symbol="${this.used.indexOf(meaning)}"${meaning.role ? ` class="role-${meaning.role}"` : ""}>${markup}</mrow>`;
    });
  }
}

// A block of YAML in a lesson, whose every key knows its line.
import { isMap, isScalar, LineCounter, parseDocument } from "yaml";
import { at, LessonFault } from "./fault";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const KINDS = {
  text: (value: unknown): value is string => typeof value === "string",
  number: (value: unknown): value is number => typeof value === "number" && value >= 0,
  list: (value: unknown): value is unknown[] => Array.isArray(value),
  mapping: isRecord,
};
type Kinds = { text: string; number: number; list: unknown[]; mapping: Record<string, unknown> };

export class Block {
  private readonly values: Record<string, unknown>;
  private readonly lines = new Map<string, number>();
  private readonly asked = new Set<string>();

  /** line is the one before the source's first. */
  constructor(
    readonly file: string,
    readonly line: number,
    source: string,
  ) {
    const lineCounter = new LineCounter();
    const document = parseDocument(source, { lineCounter, prettyErrors: false, stringKeys: true });
    const lineAt = (offset = 0): number => line + lineCounter.linePos(offset).line;
    const [error] = document.errors;
    if (error) throw new LessonFault(`${file}:${lineAt(error.pos[0])}`, `This is not valid YAML. ${error.message}`);
    if (!isMap(document.contents)) throw new LessonFault(`${file}:${line}`, 'This block needs lines of the form "key: value".');
    for (const { key } of document.contents.items) if (isScalar(key)) this.lines.set(String(key.value), lineAt(key.range?.[0]));
    this.values = document.toJS();
  }

  get keys(): string[] {
    return Object.keys(this.values);
  }

  lineOf(key: string): number {
    return this.lines.get(key) ?? this.line;
  }

  /** Blames a key's line for whatever goes wrong in work. */
  at<T>(key: string, work: () => T): T {
    return at(`${this.file}:${this.lineOf(key)}`, work);
  }

  fail(key: string, message: string): never {
    throw new LessonFault(`${this.file}:${this.lineOf(key)}`, message);
  }

  /** A key without a fallback is required. */
  get<Kind extends keyof Kinds>(key: string, kind: Kind, fallback?: Kinds[Kind]): Kinds[Kind] {
    this.asked.add(key);
    const value = this.values[key] ?? fallback;
    if (value === undefined) this.fail(key, `This block needs "${key}".`);
    if (!KINDS[kind](value)) this.fail(key, `"${key}" must be ${kind === "text" ? "text; try putting it in single quotes" : `a ${kind}`}.`);
    return value as Kinds[Kind];
  }

  /** Call it after reading all that belongs here. */
  refuseOtherKeys(): void {
    for (const key of this.keys) if (!this.asked.has(key)) this.fail(key, `"${key}" is not one of ${[...this.asked].join(", ")}.`);
  }
}

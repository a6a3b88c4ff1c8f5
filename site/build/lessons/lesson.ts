// Turns one lesson's Markdown into HTML.
import type { Token } from "markdown-it";
import type { Spec } from "../../js/engine/protocol";
import { answerOf } from "../../js/lessons/judge";
import { changed, type Figure } from "../../js/lessons/model";
import { formatted } from "../../js/lessons/quantity";
import { escapeHtml } from "../page";
import { Block } from "./block";
import { LessonFault } from "./fault";
import { readExercise, readFigure } from "./figure";
import { type Meaning, readMeanings, Typesetter } from "./math";
import { Prose, parseMarkdown, scriptedHtml } from "./prose";
import type { Solver } from "./solver";
import { computeValue } from "./values";

export interface Lesson {
  name: string;
  title: string;
  /** These three are HTML. */
  question: string;
  text: string;
  symbols: string;
  /** Their names in saved progress. */
  exercises: string[];
}

interface Context {
  solver: Solver;
  prose: Prose;
  /** Counts the lesson's figures, or its exercises. */
  number: number;
}

const KINDS = { predict: "Predict", number: "Work it out", goal: "Reach the goal" };

const json = (value: unknown): string => escapeHtml(JSON.stringify(value));

const labLink = (spec: Spec): string =>
  `<a class="to-lab" href="../index.html#spec=${Buffer.from(JSON.stringify({ v: 1, ...spec })).toString("base64url")}">Open in the lab</a>`;

/** It has about the height of what will replace it, so that the text holds still. */
const placeholder = ({ show }: Figure): string =>
  `<div class="live ${show.map((piece) => `for-${piece}`).join(" ")}"><p class="waiting">This part comes alive when the solver has loaded.</p></div>`;

function figureHtml(block: Block, { solver, prose, number }: Context): string {
  const figure = readFigure(block, solver);
  const caption = prose.inline(block.get("caption", "text"), block.file, block.lineOf("caption"));
  return `<figure data-figure="${json(figure)}">${placeholder(figure)}
<figcaption><b>Figure ${number}.</b> ${caption} ${labLink(figure.spec)}</figcaption></figure>`;
}

function exerciseHtml(block: Block, { solver, prose, number }: Context, name: string): string {
  const exercise = readExercise(block, solver, name);
  const { task, spec } = exercise;
  const text = (key: string): string => prose.blocks(block.get(key, "text"), block.file, block.lineOf(key));
  const remarksKey = task.kind === "goal" ? "goal" : "mistakes";
  const remarks = Object.values(block.get(remarksKey, "mapping", {})).map(
    (remark) => `<p>${prose.inline(String(remark ?? ""), block.file, block.lineOf(remarksKey))}</p>`,
  );
  const answer = answerOf(exercise, solver.run(spec));
  const ending =
    task.kind === "goal"
      ? labLink(changed(spec, task.solution))
      : `The solver’s answer: <data value="${answer}">${scriptedHtml(formatted(answer))}</data>. ${labLink(spec)}`;
  return `<section class="exercise" aria-labelledby="exercise-${number}" data-exercise="${json(exercise)}">
<h3 id="exercise-${number}">Exercise ${number} <span class="kind">${KINDS[task.kind]}</span> <span class="badge" data-solved="${name}" hidden>Solved</span></h3>
<div class="ask">${text("ask")}</div>${placeholder(exercise)}<div class="remarks" hidden>${remarks.join("")}</div>
<details class="hint"><summary>Hint</summary>${text("hint")}</details>
<details class="worked"><summary>Worked answer</summary>${text("worked")}<p>${ending}</p></details></section>`;
}

function specsByName(blocks: Block[]): Map<string, Spec> {
  const specs = new Map<string, Spec>();
  for (const block of blocks) {
    const name = block.get("name", "text");
    if (!/^[a-z][a-z\d-]*$/.test(name)) block.fail("name", "A name has only small letters, digits and hyphens, and starts with a letter.");
    if (specs.has(name)) block.fail("name", `The name "${name}" is taken.`);
    specs.set(name, block.get("spec", "mapping") as Spec);
  }
  return specs;
}

function symbolsHtml(typesetter: Typesetter, prose: Prose): string {
  let html = "";
  // A meaning can bring in further symbols, which join the list as it is walked.
  for (const [index, { tex, text, source }] of typesetter.used.entries())
    html += `<dt>${typesetter.set(tex)}</dt><dd id="symbol-${index}">${prose.inline(text, source.file, source.lineOf(tex))}</dd>`;
  return html;
}

export function buildLesson(file: string, name: string, source: string, shared: Meaning[], solver: Solver): Lesson {
  const tokens = parseMarkdown(source);
  const [heading, title, , paragraph, question] = tokens;
  if (heading?.tag !== "h1" || paragraph?.type !== "paragraph_open" || !title || !question)
    throw new LessonFault(`${file}:1`, 'A lesson starts with "# Its title", and then a paragraph that asks its question.');

  const blocks = new Map<Token, Block>();
  for (const token of tokens.filter(({ type, info }) => type === "fence" && info !== "")) {
    const line = (token.map?.[0] ?? 0) + 1;
    if (!["figure", "exercise", "symbols"].includes(token.info))
      throw new LessonFault(
        `${file}:${line}`,
        `A block is a figure, an exercise or symbols, not "${token.info}". Leave the word out to show code.`,
      );
    blocks.set(token, new Block(file, line, token.content));
  }
  const ofKind = (kind: string): Block[] => [...blocks].filter(([{ info }]) => info === kind).map(([, block]) => block);
  const specs = specsByName([...ofKind("figure"), ...ofKind("exercise")]);
  const typesetter = new Typesetter([...shared, ...ofKind("symbols").flatMap(readMeanings)]);
  const prose = new Prose(typesetter, (figure, request) => computeValue(solver, specs, figure, request));
  const idOf = (block: Block): string => `${name}/${block.get("name", "text")}`;

  const questionHtml = prose.render([question], file, 1);
  for (const [token, block] of blocks) {
    const context = { solver, prose, number: ofKind(token.info).indexOf(block) + 1 };
    token.type = "html_block";
    token.content =
      token.info === "symbols" ? "" : token.info === "figure" ? figureHtml(block, context) : exerciseHtml(block, context, idOf(block));
    block.refuseOtherKeys();
  }
  const text = prose.render(tokens.slice(6), file, 1);
  return {
    name,
    title: title.content,
    question: questionHtml,
    text,
    symbols: symbolsHtml(typesetter, prose),
    exercises: ofKind("exercise").map(idOf),
  };
}

// Reads a folder of lessons.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Block } from "./block";
import { LessonFault } from "./fault";
import { buildLesson, type Lesson } from "./lesson";
import { readMeanings } from "./math";
import type { Solver } from "./solver";

/** Lessons come in the order of their files' names. The leading number is no part of a page's address. */
export function readCourse(folder: string, solver: Solver): Lesson[] {
  const symbolsFile = join(folder, "symbols.yaml");
  const shared = readMeanings(new Block(symbolsFile, 0, readFileSync(symbolsFile, "utf8")));
  const taken = new Set(["index"]);
  return readdirSync(folder)
    .filter((entry) => entry.endsWith(".md"))
    .sort()
    .map((entry) => {
      const [file, name] = [join(folder, entry), /^\d\d[a-z]?-([a-z\d-]+)\.md$/.exec(entry)?.[1]];
      if (!name) throw new LessonFault(`${file}:1`, "Name a lesson's file like 11-my-lesson.md, in small letters.");
      if (taken.has(name)) throw new LessonFault(`${file}:1`, `Another page is already named "${name}".`);
      taken.add(name);
      return buildLesson(file, name, readFileSync(file, "utf8").replace(/^\uFEFF/, ""), shared, solver);
    });
}

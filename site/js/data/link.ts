// A sample's choices live in the link, as data.html#fit=<base64url of JSON>. Nothing of a file ever does.
import { effect } from "@preact/signals";
import { Refusal } from "../engine/client";
import { decodeJson, encodeJson } from "../state/link";
import type { Workbench } from "../workbench/boot";
import type { Catalogue, Problem, Sample } from "../workbench/protocol";
import type { Session } from "./session";

/** Browsers refuse to rewrite the address much more often than this. */
const REWRITE_MS = 350;

export const problemOf = (sample: Sample): Problem => ({ source: { sample: sample.name, read: {} }, model: sample.model });

/** Reads the address. A damaged link gives the first sample and a complaint. */
export async function readLink(engine: Workbench, catalogue: Catalogue): Promise<{ problem: Problem; complaint: string }> {
  const fallback = problemOf(catalogue.samples[0] as Sample);
  const encoded = /[#&]fit=([^&]*)/.exec(location.hash)?.[1];
  if (encoded === undefined) return { problem: fallback, complaint: "" };
  try {
    const { sample, seed, read, model } = decodeJson(encoded) as Problem["source"] & Pick<Problem, "model">;
    const problem = { source: { sample: String(sample), seed, read: read ?? {} }, model: model ?? {} };
    await engine.call("fit", { ...problem, sliceMs: 1 });
    return { problem, complaint: "" };
  } catch (error) {
    const cause = error instanceof Refusal ? error.message : "It may have been cut short when it was copied.";
    return { problem: fallback, complaint: `This link is damaged, so the first sample was opened. ${cause}` };
  }
}

export function bindLink(session: Session, engine: Workbench): void {
  const opened = session.problem.peek();
  let timer: number | undefined;
  effect(() => {
    const problem = session.problem.value;
    const { sample, seed, read } = problem.source;
    clearTimeout(timer);
    if (problem === opened || (sample && !session.current.value)) return;
    const hash = sample ? `#fit=${encodeJson({ sample, seed, read, model: problem.model })}` : "";
    timer = window.setTimeout(() => history.replaceState(null, "", location.href.replace(/#.*|$/, hash)), REWRITE_MS);
  });
  addEventListener("hashchange", async () => {
    clearTimeout(timer);
    const { problem, complaint } = await readLink(engine, session.catalogue);
    session.notice.value = complaint;
    session.problem.value = problem;
  });
}

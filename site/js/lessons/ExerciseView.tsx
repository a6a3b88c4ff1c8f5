// The live part of an exercise. Its question, hint and worked answer are plain HTML around it.
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { Field } from "../controls/Field";
import { Refusal } from "../engine/client";
import type { Json, LabReply } from "../engine/protocol";
import type { Engines } from "../engine/start";
import { Scripted } from "../plot/scripts";
import { type Lab, problemOf } from "../state/lab";
import { FigureView } from "./FigureView";
import { judge, type Verdict } from "./judge";
import type { Exercise } from "./model";
import { Prediction } from "./Prediction";
import { markSolved } from "./progress";
import { relabelled, useFigureLab } from "./useFigureLab";

const PRAISE = {
  predict: "The picture now shows the step.",
  number: "The solver gets the same.",
  goal: "These settings reach the goal.",
};

async function finishedRun({ engines, spec }: Lab): Promise<LabReply> {
  const request = { spec: spec.peek() };
  for (;;) {
    const reply = await engines.runs.peek().call("lab", request);
    if (!reply.running) return reply;
  }
}

async function check(exercise: Exercise, lab: Lab, entered: (Json | undefined)[]): Promise<Verdict> {
  const { kind } = exercise.task;
  if (!entered.every((entry) => typeof entry === "number")) {
    const message = kind === "number" ? "Type a number, such as 0.25 or 1/4." : "Click in the picture, or type a number in each box.";
    return { right: false, message };
  }
  try {
    const verdict = judge(exercise, await finishedRun(lab), entered);
    return verdict.right ? { right: true, message: PRAISE[kind] } : verdict;
  } catch (error) {
    return { right: false, message: error instanceof Refusal ? error.message : "The solver could not finish this run. Check again." };
  }
}

function Feedback({ verdict, section }: { verdict: Verdict; section: Element }): JSX.Element {
  const remark = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const source = section.querySelectorAll(".remarks > *")[verdict.remark ?? -1];
    remark.current?.replaceChildren(...(source?.cloneNode(true).childNodes ?? []));
  }, [verdict, section]);
  return (
    <p class={verdict.right ? "right" : "wrong"}>
      <b>{verdict.right ? "Right." : "Not yet."}</b> <Scripted text={verdict.message} /> <span ref={remark} />
    </p>
  );
}

export function ExerciseView({
  engines,
  exercise,
  section,
}: {
  engines: Engines;
  exercise: Exercise;
  section: Element;
}): JSX.Element | null {
  const { task } = exercise;
  const lab = useFigureLab(engines, exercise);
  const entered = useSignal<(Json | undefined)[]>([]);
  const judged = useSignal<{ attempt: string; verdict: Verdict } | null>(null);
  const revealed = useSignal(false);
  useEffect(() => {
    const worked = section.querySelector<HTMLDetailsElement>(".worked");
    const reveal = (): void => {
      revealed.value ||= worked?.open === true;
    };
    reveal();
    worked?.addEventListener("toggle", reveal);
    return () => worked?.removeEventListener("toggle", reveal);
  }, [section, revealed]);
  if (!lab.picture.value) return null;

  const shown = { lab, figure: exercise, picture: relabelled(lab.picture.value, exercise) };
  const boxes = { predict: ["x", "y"].slice(0, shown.picture.dim), number: ["Answer"], goal: [] }[task.kind];
  const values = (): (Json | undefined)[] => boxes.map((_, i) => entered.value[i]);
  // A verdict is shown only beside the answer that it is about.
  const attempt = (): string => JSON.stringify(values()) + problemOf(lab.spec.value);
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    const asked = attempt();
    const verdict = await check(exercise, lab, values());
    judged.value = { attempt: asked, verdict };
    if (!verdict.right) return;
    revealed.value = true;
    markSolved(exercise.name);
  };

  return (
    <form onSubmit={submit}>
      {task.kind === "predict" ? (
        <Prediction {...shown} step={task.step} revealed={revealed.value} guess={entered} />
      ) : (
        exercise.show.length > 0 && <FigureView {...shown} />
      )}
      <div class="reply">
        {boxes.map((symbol, i) => (
          <Field
            param={{ key: symbol, symbol, help: "A number, such as 0.25 or 1/4", kind: "number", required: true }}
            value={entered.value[i]}
            onChange={(value) => {
              entered.value = values().map((old, j) => (j === i ? value : old));
            }}
          />
        ))}
        <button type="submit" class="primary">
          Check
        </button>
        <div class="feedback" role="status">
          {judged.value?.attempt === attempt() ? (
            <Feedback verdict={judged.value.verdict} section={section} />
          ) : (
            task.kind === "predict" && !judged.value && <p class="footnote">Click in the picture, or type your guess.</p>
          )}
        </div>
      </div>
    </form>
  );
}

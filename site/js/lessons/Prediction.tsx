// The stage of a prediction: it shows the run up to the step in question, and takes a guess by pointer or keyboard.
import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import type { Json, Mark } from "../engine/protocol";
import { roundTo } from "../plot/format";
import type { Picture } from "../state/lab";
import type { FigureProps } from "./FigureControls";
import { FigureView } from "./FigureView";
import { originOf } from "./judge";

const ARROWS: Record<string, [number, number]> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Leaves out every mark of the step. */
function concealed(picture: Picture, step: number): Picture {
  const stage: Mark[] = [];
  const now = picture.run.path.slice(2 * step - 2, 2 * step);
  if (step > 0 && String(now) !== String(picture.run.start))
    stage.push({ kind: "point", role: "iterate", style: "hollow", label: "now", points: now });
  const sentence = `The point to move from is (${originOf(picture, step).map((entry) => roundTo(entry, 0.001))}).`;
  return { ...picture, k: step - 1, frame: { stage, panels: null, rule: null, focus: null, sentence } };
}

interface Props extends FigureProps {
  step: number;
  revealed: boolean;
  guess: Signal<(Json | undefined)[]>;
}

export function Prediction({ lab, figure, picture, step, revealed, guess }: Props): JSX.Element {
  const [left, right] = picture.fit;
  const pace = 10 ** Math.round(Math.log10((right - left) / 80));
  const place = (point: number[]): void => {
    guess.value = point.slice(0, picture.dim).map((entry) => roundTo(entry, pace / 10));
  };
  const placed = guess.value.length === picture.dim && guess.value.every((entry) => typeof entry === "number");
  const [x = 0, y = 0] = placed ? (guess.value as number[]) : originOf(picture, step).map((entry) => roundTo(entry, pace));
  const marker: Mark = { kind: picture.dim === 1 ? "vertical" : "point", role: "dual", label: "your guess", points: [x, y] };
  const shown = revealed ? picture : concealed(picture, step);
  const nudge = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const by = event.shiftKey ? 10 * pace : pace;
    place([x + by * arrow[0], y + by * arrow[1]]);
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow keys, which is what the role announces
    <div class="prediction" role="application" aria-label="Your guess. The arrow keys move it." tabIndex={0} onKeyDown={nudge}>
      <FigureView
        lab={lab}
        figure={figure}
        picture={{ ...shown, frame: { ...shown.frame, stage: [...(placed ? [marker] : []), ...shown.frame.stage] } }}
        onTap={(...point) => place(point)}
      />
    </div>
  );
}

// The few controls and numbers that a figure offers.
import type { JSX } from "preact";
import { SpecField } from "../controls/SpecField";
import type { Run } from "../engine/protocol";
import { STATUS } from "../panels/Narration";
import { count } from "../plot/format";
import { Swatch } from "../plot/Swatch";
import { Scripted } from "../plot/scripts";
import { setAt, valueAt } from "../state/edits";
import type { Lab, Picture } from "../state/lab";
import { changed, type Figure } from "./model";
import { paramOf } from "./params";
import { formatted, quantityOf } from "./quantity";

export interface FigureProps {
  lab: Lab;
  figure: Figure;
  picture: Picture;
}

export function Options({ lab, figure }: FigureProps): JSX.Element {
  const spec = lab.spec.value;
  return (
    <div class="options">
      {Object.entries(figure.options).map(([label, changes]) => (
        <button
          type="button"
          aria-pressed={Object.entries(changes).every(([path, value]) => JSON.stringify(valueAt(spec, path)) === JSON.stringify(value))}
          onClick={() => lab.load(changed(spec, changes))}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

export function Legend({ lab, picture }: FigureProps): JSX.Element {
  const outcome = ({ status, iterations, calls }: Run): string => {
    const spent = picture.spec.view?.axis === "calls" ? count(calls.at(-1) ?? 0, "call") : count(iterations, "step");
    if (status === "max-iterations") return `cut off at ${spent}`;
    return status === "converged" ? spent : STATUS[status].toLowerCase();
  };
  return (
    <div class="options">
      {picture.runs.map((run, index) => (
        <button
          type="button"
          class={`run series-${index}`}
          aria-pressed={index === picture.selected}
          onClick={() => lab.look({ run: index || undefined, inner: undefined })}
        >
          <Swatch series={index} />
          {run.label} <span class="outcome">({outcome(run)})</span>
        </button>
      ))}
    </div>
  );
}

export function Knobs({ lab, figure, picture }: FigureProps): JSX.Element {
  return (
    <div class="knobs">
      {figure.controls.map((control) => {
        const param = paramOf(lab.engines.registry, picture.spec, control);
        const [path = "", ...others] = control.paths;
        return (
          param && (
            <SpecField
              key={path}
              lab={lab}
              param={param}
              path={path}
              hint={control.range ? undefined : picture.run.hints?.[param.key]}
              also={(draft) => {
                for (const other of others) setAt(draft, other, valueAt(draft, path));
              }}
            />
          )
        );
      })}
    </div>
  );
}

export function Readings({ lab, figure }: FigureProps): JSX.Element {
  const picture = lab.picture.value as Picture; // whole, even where the figure leaves its trail out
  const reading = (quantity: string): string => {
    try {
      return formatted(quantityOf(picture, quantity.replace("@k", `@${picture.k}`)));
    } catch {
      return "–"; // a run that fails can lack a measure
    }
  };
  return (
    <p class="readings" aria-live={picture.running ? "off" : "polite"} aria-atomic="true">
      {Object.entries(figure.read).map(([label, quantity]) => (
        <span>
          <span class="name">
            <Scripted text={label} />
          </span>{" "}
          <b>
            <Scripted text={reading(quantity)} />
          </b>{" "}
        </span>
      ))}
    </p>
  );
}

import type { JSX } from "preact";
import { Swatch } from "../plot/Swatch";
import type { Lab, Picture } from "../state/lab";

/** Names the runs where the list of them is not on show. Given the lab, each name selects its run. */
export function Legend({ picture, lab }: { picture: Picture; lab?: Lab }): JSX.Element {
  return (
    <ul class="run-legend" aria-label="Runs">
      {picture.runs.map(({ label }, series) => {
        const entry = [<Swatch series={series} />, <span>{label}</span>];
        return (
          <li class={`series-${series}`}>
            {lab && picture.runs.length > 1 ? (
              <button
                type="button"
                class="run"
                aria-pressed={series === picture.selected}
                onClick={() => lab.look({ run: series || undefined, inner: undefined })}
              >
                {entry}
              </button>
            ) : (
              entry
            )}
          </li>
        );
      })}
    </ul>
  );
}

import type { JSX } from "preact";
import { Swatch } from "../plot/Swatch";
import type { Picture } from "../state/lab";

/** Names the runs where the list of them is not on show. With onChoose, each name selects its run. */
export function Legend({ picture, onChoose }: { picture: Picture; onChoose?(run: number): void }): JSX.Element {
  return (
    <ul class="run-legend" aria-label="Runs">
      {picture.runs.map(({ label }, series) => {
        const entry = [<Swatch series={series} />, <span>{label}</span>];
        return (
          <li class={`series-${series}`}>
            {onChoose && picture.runs.length > 1 ? (
              <button type="button" class="run" aria-pressed={series === picture.selected} onClick={() => onChoose(series)}>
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

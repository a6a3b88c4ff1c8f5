// The runs being compared. It is also the legend.
import type { JSX } from "preact";
import { STATUS } from "../panels/Narration";
import { count } from "../plot/format";
import { Swatch } from "../plot/Swatch";
import { Icon } from "../shell/Icon";
import { addRun, entryOf, methodOf, removeRun, rewindView, runsOf, switchMethod } from "../state/edits";
import type { Lab } from "../state/lab";
import { selectedRun } from "./MethodControls";

/** Adds the next unused method of the same family, or else the same method again, to be given other parameters. */
function compare(lab: Lab): void {
  const { registry } = lab.engines;
  lab.edit((draft) => {
    const run = selectedRun(lab);
    const method = methodOf(draft, run);
    const used = runsOf(draft).map((other) => other.method?.name);
    const family = entryOf(registry, method)?.family;
    const next = registry.methods.find(
      (entry) => entry.family === family && !used.includes(entry.name) && !lab.picture.peek()?.refusals[entry.name],
    );
    addRun(draft, {
      method: next ? switchMethod(method, next) : structuredClone(method),
      start: structuredClone(draft.compare?.[run - 1]?.start),
    });
    rewindView(draft);
  });
}

export function RunList({ lab }: { lab: Lab }): JSX.Element {
  const runs = runsOf(lab.form.value);
  const selected = selectedRun(lab);
  const results = lab.settled.value?.runs ?? [];
  return (
    <>
      {runs.length > 1 && (
        <ul class="runs">
          {runs.map((_, index) => {
            const result = results[index];
            const outcome =
              result?.status === "converged" ? count(result.iterations, "step") : result && STATUS[result.status].toLowerCase();
            return (
              <li class={`series-${index}`}>
                <button
                  type="button"
                  class="run"
                  aria-pressed={index === selected}
                  aria-label={`Run ${index + 1}: ${result?.label ?? ""}`}
                  title={result?.label}
                  onClick={() => lab.look({ run: index || undefined, inner: undefined })}
                >
                  <Swatch series={index} />
                  <span class="name">{result?.label ?? `Run ${index + 1}`}</span>
                  <span class="outcome">{outcome}</span>
                </button>
                <button
                  type="button"
                  class="icon quiet"
                  aria-label={`Remove run ${index + 1}`}
                  onClick={() => lab.edit((draft) => removeRun(draft, index))}
                >
                  <Icon name="close" />
                </button>
              </li>
            );
          })}
        </ul>
      )}
      {runs.length < lab.engines.registry.maxRuns && (
        <button type="button" class="wide" onClick={() => compare(lab)}>
          <Icon name="plus" />
          Compare with another run
        </button>
      )}
    </>
  );
}

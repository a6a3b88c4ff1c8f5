// The iterates of the selected run.
import type { JSX } from "preact";
import { count, grouped, plainNumber } from "../plot/format";
import { Swatch } from "../plot/Swatch";
import { Scripted } from "../plot/scripts";
import { rowsUpTo } from "../stage/marks";
import type { Lab } from "../state/lab";
import { byHand, goTo } from "../state/transport";

const PAGE_ROWS = 100;

export function Table({ lab }: { lab: Lab }): JSX.Element | null {
  const picture = lab.rested.value;
  if (!picture) return null;
  const { run } = picture;
  const current = rowsUpTo(run, picture.k) - 1;
  const first = current - (current % PAGE_ROWS);
  const rows = Array.from({ length: Math.min(PAGE_ROWS, run.k.length - first) }, (_, i) => first + i);
  const visit = (row: number): void => byHand(lab, () => goTo(lab, run.k[row] as number));
  const { value, subgradient, prox } = run.spent;
  return (
    <section class="card iterates" aria-label="Iterates">
      <div class="bar">
        <h2>
          <Swatch series={picture.selected} /> {run.label}
        </h2>
        <p class="footnote">
          Oracle calls: {count(value, "value")}, {count(subgradient, "subgradient")}, {grouped(prox)} prox.
          {run.k.length <= run.iterations && " This run is long, so its later steps are sampled."}
        </p>
        {run.k.length > PAGE_ROWS && (
          <span class="pager">
            <button type="button" class="small" disabled={first === 0} onClick={() => visit(first - 1)}>
              Earlier
            </button>
            <button type="button" class="small" disabled={first + PAGE_ROWS >= run.k.length} onClick={() => visit(first + PAGE_ROWS)}>
              Later
            </button>
          </span>
        )}
      </div>
      <div class="scroller">
        <table>
          <thead>
            <tr>
              {["k", ...run.columns.map(({ label }) => label), "calls"].map((label) => (
                <th scope="col">
                  <Scripted text={label} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr aria-current={row === current ? "step" : undefined} onClick={() => visit(row)}>
                <td>
                  <button type="button" class="row" tabIndex={row === current ? 0 : -1}>
                    {run.k[row]}
                  </button>
                </td>
                {run.columns.map(({ key, values }) => (
                  <td>{plainNumber(values[row] as number, key === "residual" ? 3 : 8)}</td>
                ))}
                <td>{run.calls[row]}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

// A finished experiment: its figures, and each claim beside what was measured.
import type { JSX } from "preact";
import { ChartView } from "../workbench/ChartView";
import type { Claim, Report } from "../workbench/protocol";

function ClaimRow({ claim }: { claim: Claim }): JSX.Element {
  return (
    <li class={claim.holds ? "holds" : "fails"}>
      <p class="ruling">
        <span aria-hidden="true">{claim.holds ? "✓" : "✗"}</span> {claim.holds ? "Holds" : "Does not hold"}
      </p>
      <div>
        <h4>{claim.claim}</h4>
        <p class="footnote">
          {claim.source}. <i>Test:</i> {claim.criterion}
        </p>
      </div>
      <div>
        <p class="measured">
          <i>Measured:</i> {claim.measured}
        </p>
        {claim.timed && <p class="footnote">By the clock, so it varies between runs.</p>}
      </div>
    </li>
  );
}

export function tally({ claims }: Report): string {
  const holding = claims.filter(({ holds }) => holds).length;
  return `${holding} of ${claims.length} claims ${holding === 1 ? "holds" : "hold"}`;
}

export function Findings({ report }: { report: Report }): JSX.Element {
  const { figures, claims } = report;
  return (
    <>
      <div class="figures">
        {figures.map((figure) => (
          <figure class="card panel">
            <h3>{figure.title}</h3>
            <ChartView chart={figure} />
            <figcaption class="footnote">{figure.caption}</figcaption>
          </figure>
        ))}
      </div>
      <section class="card panel claims" aria-labelledby="claims-heading">
        <h3 id="claims-heading">
          {tally(report)} at the {report.quick ? "quick" : "full"} size, from seed {report.seed}
        </h3>
        <ul>
          {claims.map((claim) => (
            <ClaimRow claim={claim} />
          ))}
        </ul>
      </section>
    </>
  );
}

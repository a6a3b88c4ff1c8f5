// The Data view's layout.
import type { JSX } from "preact";
import { prettyNumber } from "../plot/format";
import { Scripted, spoken } from "../plot/scripts";
import { Command, Notice } from "../workbench/parts";
import { Coefficients, Prediction } from "./Coefficients";
import { ResponseButton } from "./Corrections";
import { Downloads } from "./Downloads";
import { ModelControls } from "./ModelControls";
import { PathPanels } from "./PathPanels";
import { Preview } from "./Preview";
import { RacePanel } from "./RacePanel";
import { SourceControls } from "./SourceControls";
import type { Session } from "./session";
import { Trouble } from "./Trouble";

type Props = { session: Session };

/** Whatever stands between the data and a fit. */
function Obstacle({ session }: Props): JSX.Element | null {
  const [reading, fitted, fault] = [session.reading.value, session.fitted.value, session.fault.value];
  if (reading?.problem) {
    const file = reading.inResponse ? reading.source.response : reading.source.file;
    return <Trouble session={session} problem={reading.problem} file={file?.name ?? "The sample"} />;
  }
  if (reading?.needsResponse) {
    return (
      <div class="notice trouble">
        <p role="alert">
          This file holds a matrix but no response. Add a second file with one value for each of its {reading.rows} rows, or type a column’s
          number under Response.
        </p>
        <ResponseButton session={session} class="primary" />
      </div>
    );
  }
  if (fault) {
    const hasField = session.catalogue.params.some(({ key, kind }) => key === fault.path && kind !== "choice");
    return (
      <p class="notice" role={hasField ? undefined : "alert"}>
        {fault.message}
      </p>
    );
  }
  if (!fitted?.tooLarge) return null;
  return (
    <div class="notice trouble">
      <div role="alert">
        <h2>Too large for a browser tab</h2>
        <p>{fitted.tooLarge} Make the problem smaller, or run the same fit in a terminal:</p>
      </div>
      <Command text={fitted.command} />
    </div>
  );
}

function Introduction({ session }: Props): JSX.Element | null {
  const { sample, seed = 0 } = session.problem.value.source;
  const description = session.catalogue.samples.find(({ name }) => name === sample)?.description;
  if (!description) return null;
  return (
    <div class="bar introduction">
      <p>{description} Slide λ to see what the penalty does.</p>
      <button type="button" class="small" onClick={() => session.changeSource({ seed: seed + 1 })}>
        Draw again
      </button>
    </div>
  );
}

function Working({ session }: Props): JSX.Element {
  const [residual, fit] = [session.residual.value, session.fitted.value?.fit];
  const reading = session.reading.value?.source !== session.problem.value.source;
  const text = reading ? "Reading…" : residual ? `Fitting… η = ${prettyNumber(residual, 2)}` : "Fitting…";
  const outcome = fit && `${fit.nonzeros} of ${fit.features} coefficients are not zero. η is ${spoken(prettyNumber(fit.residual, 2))}.`;
  return (
    <>
      <p class="unseen" role="status">
        {outcome}
      </p>
      {session.busy.value && !session.current.value && (
        <p class="working">
          <Scripted text={text} />
        </p>
      )}
    </>
  );
}

function Results({ session }: Props): JSX.Element | null {
  const fitted = session.fitted.value;
  if (!fitted?.fit) return null;
  return (
    <div class={`results${session.current.value ? "" : " outdated"}`}>
      <Coefficients fit={fitted.fit} />
      <PathPanels session={session} fit={fitted.fit} />
      <Prediction fit={fitted.fit} />
      <RacePanel session={session} />
      <Downloads session={session} command={fitted.command} />
    </div>
  );
}

export function FitView({ session }: Props): JSX.Element {
  const reading = session.reading.value;
  return (
    <div class="workbench" aria-busy={session.busy.value}>
      <div class="card controls">
        <SourceControls session={session} />
        <ModelControls session={session} />
      </div>
      <div class="findings">
        <Notice text={session.notice} />
        <Introduction session={session} />
        <Obstacle session={session} />
        {reading && <Preview session={session} reading={reading} />}
        <Results session={session} />
        <Working session={session} />
      </div>
    </div>
  );
}

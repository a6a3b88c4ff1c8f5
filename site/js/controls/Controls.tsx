// The column of controls.
import type { JSX } from "preact";
import { LabEngineChoice } from "../engine/native";
import type { Param, Part } from "../engine/protocol";
import type { Lab } from "../state/lab";
import { FunctionControls } from "./FunctionControls";
import { MethodControls, StartControl } from "./MethodControls";
import { RunList } from "./RunList";
import { SpecField } from "./SpecField";

const SEED: Param = { key: "seed", symbol: "seed", help: "the source of all randomness", kind: "integer", default: 0 };

export function Controls({ lab }: { lab: Lab }): JSX.Element {
  const group = (part: Part, contents: JSX.Element): JSX.Element | false =>
    lab.shows(part) && (
      <fieldset class={`group group-${part}`} disabled={!lab.allows(part)}>
        {contents}
      </fieldset>
    );
  return (
    <section class="controls card" aria-label="Controls">
      {group("function", <FunctionControls lab={lab} />)}
      <MethodControls lab={lab} />
      {group("start", <StartControl lab={lab} />)}
      {group("runs", <RunList lab={lab} />)}
      {group(
        "stop",
        <details>
          <summary>Stopping and seed</summary>
          {lab.engines.registry.stop.map((param) => (
            <SpecField lab={lab} param={param} path={`stop.${param.key}`} />
          ))}
          <SpecField lab={lab} param={SEED} path="seed" />
        </details>,
      )}
      {lab.shows("stop") && <LabEngineChoice runs={lab.engines.runs} />}
    </section>
  );
}

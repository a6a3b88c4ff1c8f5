import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Part, View } from "../../engine/protocol";
import { Dialog } from "../../shell/Dialog";
import type { Lab } from "../../state/lab";
import { CopyBox } from "../widgets";
import { embedSnippet, linkTo, reachWarning, shownSpec } from "./links";
import { QrCode } from "./QrCode";

type Limits = Required<Pick<View, "hide" | "lock">>;

const PARTS: [part: Part, name: string, lockable: boolean][] = [
  ["function", "Function", true],
  ["method", "Method", true],
  ["parameters", "Parameters", true],
  ["start", "Start", true],
  ["runs", "Runs", true],
  ["stop", "Stopping", true],
  ["transport", "Step and Play", false],
  ["chart", "Chart", false],
  ["inside", "Inside the step", false],
  ["table", "Table", false],
];

function LimitChoices({ limits, onChange }: { limits: Limits; onChange(limits: Limits): void }): JSX.Element {
  const choose = (part: Part, choice: string): void => {
    const revised = (key: keyof Limits): Part[] => [...limits[key].filter((other) => other !== part), ...(choice === key ? [part] : [])];
    onChange({ hide: revised("hide"), lock: revised("lock") });
  };
  return (
    <fieldset class="limits">
      <legend>What the link lets people see and change</legend>
      {PARTS.map(([part, name, lockable]) => {
        const choice = (["hide", "lock"] as const).find((key) => limits[key].includes(part)) ?? "";
        return (
          <label>
            <span>{name}</span>
            <select class={choice && "limited"} value={choice} onChange={(event) => choose(part, event.currentTarget.value)}>
              <option value="">Shown</option>
              {lockable && <option value="lock">Locked</option>}
              <option value="hide">Hidden</option>
            </select>
          </label>
        );
      })}
    </fieldset>
  );
}

export function ShareDialog({ lab, onClose }: { lab: Lab; onClose(): void }): JSX.Element {
  const [spec] = useState(() => shownSpec(lab));
  const [limits, setLimits] = useState<Limits>({ hide: spec.view?.hide ?? [], lock: spec.view?.lock ?? [] });
  const link = linkTo({ ...spec, view: { ...spec.view, ...limits } }, lab.engines.registry);
  return (
    <Dialog title="Share" class="roomy" onClose={onClose}>
      <div class="beside">
        <div class="stack">
          <CopyBox label="Link" action="Copy link" text={link} rows={2} />
          {reachWarning() && <p class="footnote caveat">{reachWarning()}</p>}
          <LimitChoices limits={limits} onChange={setLimits} />
          <CopyBox label="Embed in a page" action="Copy snippet" text={embedSnippet(link, spec.title)} rows={2} />
        </div>
        <QrCode link={link} />
      </div>
    </Dialog>
  );
}

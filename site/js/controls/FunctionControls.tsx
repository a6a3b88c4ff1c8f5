// The choice of f: from the gallery or typed, with its parameters.
import type { JSX } from "preact";
import type { Fault, FunctionEntry, JsonObject, Spec } from "../engine/protocol";
import { Scripted } from "../plot/scripts";
import { Tex } from "../plot/Tex";
import { useUniqueId } from "../shell/useUniqueId";
import { resizeStarts, rewindView, setAt, valueAt } from "../state/edits";
import type { Lab } from "../state/lab";
import { Gallery } from "./Gallery";
import { SpecField } from "./SpecField";

const EXCERPT = 14;

/** Shows the offending characters in their surroundings. */
function Pointer({ fault: { formula = "", position, length } }: { fault: Fault }): JSX.Element {
  const characters = [...formula];
  const [from, end] = [Math.max(0, position - EXCERPT), position + Math.min(length, EXCERPT)];
  const part = (a: number, b: number): string => characters.slice(a, b).join("");
  return (
    <code>
      {from > 0 && "…"}
      {part(from, position)}
      <mark>{part(position, end) || " "}</mark>
      {part(end, end + EXCERPT / 2)}
      {end + EXCERPT / 2 < characters.length && "…"}
    </code>
  );
}

function FormulaBox({ lab }: { lab: Lab }): JSX.Element {
  const id = useUniqueId();
  const fault = lab.fault.value?.path === "f.formula" ? lab.fault.value : null;
  const type = (formula: string): void =>
    lab.edit((draft) => {
      if (draft.f.formula === undefined) {
        draft.view = { ...draft.view, window: undefined };
        draft.start ??= [3, 4];
        rewindView(draft);
      }
      draft.f = { formula };
    }, "f.formula");
  return (
    <div class="field formula">
      <input
        type="text"
        aria-label="Formula"
        placeholder="or type f, such as 2|x| + |y|"
        spellcheck={false}
        autocomplete="off"
        autocapitalize="off"
        aria-invalid={fault !== null}
        aria-describedby={fault ? id : undefined}
        value={String(lab.form.value.f.formula ?? "")}
        onInput={(event) => type(event.currentTarget.value)}
      />
      {fault && (
        <p class="fault" id={id} role="alert">
          {fault.formula && <Pointer fault={fault} />}
          {fault.formula && `Character ${fault.position + 1}: `}
          {fault.message}
        </p>
      )}
    </div>
  );
}

/** A penalty with the keys it must have, for n variables. It keeps the old one's weight. */
function newPenalty(entry: FunctionEntry, old: JsonObject, n: number): JsonObject {
  const penalty: JsonObject = { name: entry.name };
  for (const { key, kind, required } of entry.params) {
    if (required)
      penalty[key] = Array.from({ length: n }, (_, i) =>
        kind === "labels" ? 1 + Math.floor(i / 3) : Number((1.5 - i / n).toPrecision(2)),
      );
    else if (typeof old[key] === "number") penalty[key] = old[key];
  }
  return penalty;
}

function Parameters({ lab, path }: { lab: Lab; path: string }): JSX.Element {
  const { functions } = lab.engines.registry;
  const object = (valueAt(lab.form.value, path) ?? {}) as JsonObject;
  const id = useUniqueId();
  const choosePenalty = (at: string, name: string): void => {
    const entry = functions.find((other) => other.name === name) as FunctionEntry;
    lab.edit((draft) => setAt(draft, at, newPenalty(entry, valueAt(draft, at) as JsonObject, lab.picture.peek()?.dim ?? 2)));
  };
  return (
    <>
      {functions
        .find(({ name }) => name === object.name)
        ?.params.map((param) => {
          const at = `${path}.${param.key}`;
          if (param.kind !== "object") return <SpecField key={`${object.name} ${at}`} lab={lab} param={param} path={at} />;
          return (
            <>
              <div class="field choice">
                <label for={id} class="word">
                  {param.symbol}
                </label>
                <select
                  id={id}
                  value={String(valueAt(lab.form.value, `${at}.name`))}
                  onChange={(event) => choosePenalty(at, event.currentTarget.value)}
                >
                  {functions.map(({ name, penalty }) => penalty && <option>{name}</option>)}
                </select>
              </div>
              <Parameters lab={lab} path={at} />
            </>
          );
        })}
    </>
  );
}

function Dimensions({ lab, dim }: { lab: Lab; dim: number }): JSX.Element {
  const change = (draft: Spec, to: number): void => {
    resizeStarts(draft, to);
    rewindView(draft);
  };
  return (
    <span class="segments">
      {[1, 2].map((to) => (
        <button type="button" class="small" aria-pressed={dim === to} onClick={() => lab.edit((draft) => change(draft, to))}>
          {to}-D
        </button>
      ))}
    </span>
  );
}

export function FunctionControls({ lab }: { lab: Lab }): JSX.Element {
  const [picture, spec] = [lab.settled.value, lab.form.value];
  return (
    <>
      <div class="bar">
        <h2>Function</h2>
        {(spec.f.formula !== undefined || !picture?.fixedDim) && <Dimensions lab={lab} dim={spec.start?.length ?? 0} />}
      </div>
      <Gallery lab={lab} />
      <FormulaBox lab={lab} />
      <div class="understood">
        <Tex tex={picture?.tex ?? ""} />
      </div>
      {picture?.note && (
        <p class="footnote caveat">
          <Scripted text={picture.note} />
        </p>
      )}
      <Parameters lab={lab} path="f" />
    </>
  );
}

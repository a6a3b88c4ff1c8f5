// Labelled controls for the choices that are no parameters.
import type { JSX } from "preact";
import { useDraft } from "../controls/useDraft";
import { useUniqueId } from "../shell/useUniqueId";

export type Option = [value: string, label: string];

interface Props {
  label: string;
  /** Lets a remedy move the focus here. */
  name?: string;
  value: string;
  onChange(value: string): void;
}

export function Choice({ label, name, value, options, onChange }: Props & { options: Option[] }): JSX.Element {
  const id = useUniqueId();
  return (
    <div class="field choice">
      <label for={id} class="word">
        {label}
      </label>
      <select id={id} name={name} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option value={option}>{text}</option>
        ))}
      </select>
    </div>
  );
}

/** Takes effect on Enter, or when it is left: half a column's name would only be an error. */
export function Entry({ label, name, value, placeholder, onChange }: Props & { placeholder?: string }): JSX.Element {
  const id = useUniqueId();
  const [draft, setDraft] = useDraft();
  return (
    <div class="field choice">
      <label for={id} class="word">
        {label}
      </label>
      <input
        id={id}
        name={name}
        type="text"
        value={draft ?? value}
        placeholder={placeholder}
        spellcheck={false}
        autocomplete="off"
        onInput={(event) => setDraft(event.currentTarget.value)}
        onChange={(event) => {
          setDraft(null);
          onChange(event.currentTarget.value.trim());
        }}
      />
    </div>
  );
}

import type { JSX } from "preact";
import { grouped } from "../plot/format";

interface Props {
  label: string;
  min: number;
  max: number;
  value: number;
  /** Stands between the value and max in the counter. */
  separator: string;
  onInput(value: number): void;
}

/** A slider over steps, with a counter. */
export function Scrubber({ label, separator, onInput, ...range }: Props): JSX.Element {
  return (
    <div class="scrubber">
      <input type="range" aria-label={label} {...range} onInput={(event) => onInput(event.currentTarget.valueAsNumber)} />
      <span class="counter">
        {grouped(range.value)} {separator} {grouped(range.max)}
      </span>
    </div>
  );
}

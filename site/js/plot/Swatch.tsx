import type { JSX } from "preact";
import { shapeOf } from "./markers";

/** A run's marker, for legends. */
export function Swatch({ series }: { series: number }): JSX.Element {
  return (
    <svg class={`swatch series-${series}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={shapeOf(series)([8, 8], 5)} />
    </svg>
  );
}

// Small parts that both views use.
import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { plainNumber } from "../plot/format";
import { Icon } from "../shell/Icon";

export const duration = (seconds: number): string =>
  seconds < 1 ? `${plainNumber(Math.max(0.1, 1000 * seconds), 2)} ms` : `${plainNumber(seconds, 2)} s`;

export function Notice({ text }: { text: Signal<string> }): JSX.Element | null {
  if (!text.value) return null;
  return (
    <div class="notice" role="alert">
      <p class="spacer">{text.value}</p>
      <button type="button" class="icon quiet" aria-label="Dismiss" onClick={() => (text.value = "")}>
        <Icon name="close" />
      </button>
    </div>
  );
}

/** A command line to copy. */
export function Command({ text }: { text: string }): JSX.Element {
  const [label, setLabel] = useState("Copy");
  useEffect(() => setLabel("Copy"), [text]);
  const copy = async (event: { currentTarget: Element }): Promise<void> => {
    const code = event.currentTarget.previousElementSibling as Element;
    try {
      await navigator.clipboard.writeText(text);
      setLabel("Copied");
    } catch {
      getSelection()?.selectAllChildren(code); // the clipboard is closed to pages without https
      setLabel("Selected");
    }
  };
  return (
    <div class="command-line">
      <code>
        {text.split(/(?<= )/).map((word) => (
          <span>{word}</span>
        ))}
      </code>
      <button type="button" class="small" aria-live="polite" onClick={copy}>
        {label}
      </button>
    </div>
  );
}

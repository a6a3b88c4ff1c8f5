// Small parts that the classroom's dialogs share.
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { useUniqueId } from "../shell/useUniqueId";

export interface Outcome {
  text: string;
  failed?: boolean;
}

/** Says how the last action ended. */
export function OutcomeLine({ outcome }: { outcome: Outcome | null }): JSX.Element {
  return (
    <p class={`outcome-line ${outcome?.failed ? "fault" : "footnote"}`} role="status">
      {outcome?.text}
    </p>
  );
}

/** Plain http has no clipboard API, and a frame may be denied it. The old command copies what is selected. */
async function copy(box: HTMLTextAreaElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(box.value);
    return true;
  } catch {
    box.focus();
    box.select();
    return document.execCommand("copy");
  }
}

export function CopyBox({ label, action, text, rows }: { label: string; action: string; text: string; rows: number }): JSX.Element {
  const id = useUniqueId();
  const box = useRef<HTMLTextAreaElement>(null);
  const [last, setLast] = useState({ text: "", copied: false });
  return (
    <div class="copy-box">
      <div class="bar">
        <label for={id}>{label}</label>
        <span class="footnote" role="status">
          {last.text === text && (last.copied ? "Copied." : "It is selected: copy it with Ctrl+C or ⌘C.")}
        </span>
        <button type="button" class="small" onClick={async () => setLast({ text, copied: await copy(box.current as HTMLTextAreaElement) })}>
          {action}
        </button>
      </div>
      <textarea id={id} ref={box} readOnly rows={rows} value={text} spellcheck={false} onFocus={(event) => event.currentTarget.select()} />
    </div>
  );
}

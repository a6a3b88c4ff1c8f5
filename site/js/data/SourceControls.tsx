// Where the data come from: a file that is chosen, dropped or pasted, or a sample.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { FileButton } from "../files/FileButton";
import { Dialog } from "../shell/Dialog";
import { Choice, type Option } from "./inputs";
import { problemOf } from "./link";
import type { Session } from "./session";
import { keep } from "./uploads";

const pasted = (text: string): File => new File([text], "pasted.txt");

/** Of two files, the smaller holds the response. One file is the response if a matrix is waiting for it. */
function open(session: Session, files: File[], mayBeResponse = false): void {
  const [file, response, ...rest] = [...files].sort((a, b) => b.size - a.size);
  if (!file) return;
  session.notice.value = rest.length > 0 ? "Give one file, or two: a matrix and its response." : "";
  if (rest.length > 0) return;
  if (mayBeResponse && !response && session.reading.peek()?.needsResponse) session.changeSource({ response: keep(file) });
  else session.problem.value = { source: { file: keep(file), response: response && keep(response), read: {} }, model: {} };
}

/** Takes files that are dropped or pasted anywhere on the page, and returns whether one hovers over it. */
function useArrivals(session: Session): boolean {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const drag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(event.type === "dragover");
      if (event.type === "drop") open(session, [...event.dataTransfer.files], true);
    };
    const paste = ({ target, clipboardData }: ClipboardEvent): void => {
      if (!clipboardData || (target instanceof Element && target.closest("textarea, input[type=text]"))) return;
      // A spreadsheet puts a picture of the cells beside their text.
      const text = clipboardData.getData("text/plain");
      open(session, text.trim().includes("\n") ? [pasted(text)] : [...clipboardData.files], true);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, drag, listening);
    document.addEventListener("paste", paste, listening);
    return () => listening.abort();
  }, [session]);
  return hovering;
}

function PasteDialog({ onText, onClose }: { onText(text: string): void; onClose(): void }): JSX.Element {
  const [text, setText] = useState("");
  return (
    <Dialog title="Paste a table" onClose={onClose}>
      <label for="pasted">Cells from a spreadsheet, or the text of a file</label>
      <textarea id="pasted" autofocus rows={10} wrap="off" spellcheck={false} onInput={(event) => setText(event.currentTarget.value)} />
      <button type="button" class="primary" disabled={text.trim() === ""} onClick={() => onText(text)}>
        Fit this table
      </button>
    </Dialog>
  );
}

export function SourceControls({ session }: { session: Session }): JSX.Element {
  const [pasting, setPasting] = useState(false);
  const hovering = useArrivals(session);
  const { samples } = session.catalogue;
  const { source } = session.problem.value;
  const options = samples.map(({ name, title }): Option => [name, title]);
  return (
    <section class="group" aria-labelledby="data-heading">
      <h2 id="data-heading">Data</h2>
      <div class={`drop${hovering ? " hovering" : ""}`}>
        <div class="buttons">
          <FileButton label="Choose a file" class="primary" multiple onFiles={(...files) => open(session, files)} />
          <button type="button" onClick={() => setPasting(true)}>
            Paste
          </button>
        </div>
        <p class="footnote">
          Or drop it here: CSV, text, xlsx, LIBSVM or Matrix Market. <b>Your file never leaves this machine.</b>
        </p>
      </div>
      <Choice
        label="Sample"
        value={source.sample ?? ""}
        options={source.sample ? options : [["", "none"], ...options]}
        onChange={(name) => {
          const sample = samples.find((sample) => sample.name === name);
          if (sample) session.problem.value = problemOf(sample);
        }}
      />
      {pasting && (
        <PasteDialog
          onClose={() => setPasting(false)}
          onText={(text) => {
            setPasting(false);
            open(session, [pasted(text)]);
          }}
        />
      )}
    </section>
  );
}

// The figure, with a preview of exactly what will be saved.
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Spec } from "../../engine/protocol";
import type { Engines } from "../../engine/start";
import { download } from "../../files/download";
import { causeOf } from "../imports";
import { type Outcome, OutcomeLine } from "../widgets";
import { FIGURES, type Figure, withStudio } from "./studio";
import { type Drawing, pngFile, svgFile } from "./svg";

const PNG_SCALE = 3;

function whyNoVideo(): string {
  if (typeof VideoEncoder === "function") return "";
  return isSecureContext
    ? "This browser cannot make videos. A current Chrome, Edge, Firefox or Safari can."
    : "Browsers make videos only on https pages, on localhost, and in the single file proxlab.html.";
}

function Preview({ drawing, figure }: { drawing: Drawing; figure: Figure }): JSX.Element {
  const url = useMemo(() => URL.createObjectURL(svgFile(drawing)), [drawing]);
  useEffect(() => () => URL.revokeObjectURL(url), [url]);
  return <img src={url} alt={`Preview: ${FIGURES[figure]}`} />;
}

export function FigureExport({ engines, spec }: { engines: Engines; spec: Spec }): JSX.Element {
  const [figure, setFigure] = useState<Figure>("stage");
  const [drawn, setDrawn] = useState<{ figure: Figure; drawing: Drawing } | null>(null);
  const [progress, setProgress] = useState<number | null>(null);
  const [outcome, setOutcome] = useState<Outcome | null>(null);
  const drawing = drawn?.figure === figure ? drawn.drawing : null;
  const recording = progress !== null;
  const name = `proxlab-${figure}`;
  const fail = (what: string, error: unknown): void =>
    setOutcome({ text: `The ${what} could not be made: ${causeOf(error)}`, failed: true });

  useEffect(() => {
    const job = new AbortController();
    withStudio({ engines, spec, figure, signal: job.signal }, ({ draw }) => draw()).then(
      (made) => job.signal.aborted || setDrawn({ figure, drawing: made }),
      (error) => job.signal.aborted || fail("figure", error),
    );
    return () => job.abort();
  }, [engines, spec, figure]);

  useEffect(() => {
    if (!recording) return;
    const job = new AbortController();
    const { signal } = job;
    const film = async (): Promise<void> => {
      const { record } = await import("./video");
      const { file, extension } = await withStudio({ engines, spec, figure, narrated: true, signal }, (studio) =>
        record(studio, (share) => signal.aborted || setProgress(share)),
      );
      signal.throwIfAborted();
      download(name + extension, file);
      setOutcome({ text: `Saved ${name}${extension}.` });
    };
    film()
      .catch((error) => signal.aborted || fail("video", error))
      .then(() => signal.aborted || setProgress(null));
    return () => job.abort();
  }, [recording]);

  const toggleRecording = (): void => {
    const obstacle = whyNoVideo();
    setOutcome({
      text: obstacle || (recording ? "The video was cancelled." : "Making the video. Keep this tab in view."),
      failed: !!obstacle,
    });
    if (!obstacle) setProgress(recording ? null : 0);
  };
  const savePng = (of: Drawing): Promise<void> =>
    pngFile(of, PNG_SCALE).then(
      (file) => download(`${name}.png`, file),
      (error) => fail("PNG", error),
    );

  return (
    <div class="stack">
      <div class="row">
        <h3>Figure</h3>
        <select
          aria-label="Figure"
          value={figure}
          disabled={recording}
          onChange={(event) => setFigure(event.currentTarget.value as Figure)}
        >
          {Object.entries(FIGURES).map(([key, label]) => (
            <option value={key}>{label}</option>
          ))}
        </select>
      </div>
      <div class="preview">{drawing ? <Preview drawing={drawing} figure={figure} /> : <p class="footnote">Drawing…</p>}</div>
      <div class="row">
        <button type="button" disabled={!drawing} onClick={() => drawing && download(`${name}.svg`, svgFile(drawing))}>
          Save SVG
        </button>
        <button type="button" disabled={!drawing} onClick={() => drawing && savePng(drawing)}>
          Save PNG
        </button>
        <button type="button" disabled={!drawing} onClick={toggleRecording}>
          {recording ? "Cancel video" : "Save video"}
        </button>
        {recording && <progress aria-label="Video" value={progress} />}
      </div>
      <OutcomeLine outcome={outcome} />
    </div>
  );
}

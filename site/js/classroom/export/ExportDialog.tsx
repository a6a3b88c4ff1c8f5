import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { downloadCsv, downloadJson } from "../../files/download";
import { FileButton } from "../../files/FileButton";
import { Dialog } from "../../shell/Dialog";
import type { Lab } from "../../state/lab";
import { causeOf, checkedSpec, JSON_FILES, readJson } from "../imports";
import { holdsScenes } from "../scenes/format";
import { shortened, shownSpec } from "../share/links";
import { CopyBox, type Outcome, OutcomeLine } from "../widgets";
import { commandFor, SPEC_FILE } from "./command";
import { FigureExport } from "./FigureExport";

export function ExportDialog({ lab, onClose }: { lab: Lab; onClose(): void }): JSX.Element {
  const { engines } = lab;
  const [spec] = useState(() => shownSpec(lab));
  const [outcome, setOutcome] = useState<Outcome | null>(null);
  const command = commandFor(shortened(spec, engines.registry));
  const picture = lab.picture.value;
  const sampled = picture?.runs.some((run) => run.k.length <= run.iterations);

  const saveCsv = async (): Promise<void> => {
    try {
      downloadCsv("proxlab-iterates.csv", await engines.runs.peek().call("csv", { spec }));
    } catch (error) {
      setOutcome({ text: `The table could not be made: ${causeOf(error)}`, failed: true });
    }
  };
  const importSpec = async (file: File): Promise<void> => {
    try {
      const value = await readJson(file);
      if (holdsScenes(value)) throw new Error("it is a list of scenes, which opens under Scenes");
      lab.load(await checkedSpec(engines, value));
      onClose();
    } catch (error) {
      setOutcome({ text: `${file.name} was not opened, and the lab is unchanged. The cause: ${causeOf(error)}`, failed: true });
    }
  };

  return (
    <Dialog title="Export" class="roomy" onClose={onClose}>
      <div class="beside">
        <FigureExport engines={engines} spec={spec} />
        <div class="stack">
          <h3>Iterates</h3>
          <p class="footnote">
            {picture?.running ? "The run is still under way, so the table ends where it has got to." : "A row for each step of each run."}
            {sampled && " This run is long, so its later steps are sampled; the command with --csv gives more."}
          </p>
          <div class="row">
            <button type="button" onClick={saveCsv}>
              Save CSV
            </button>
          </div>
          <h3>Spec</h3>
          <p class="footnote">All the settings as JSON, which the lab and the command both read.</p>
          <div class="row">
            <button type="button" onClick={() => downloadJson(SPEC_FILE, { v: 1, ...spec })}>
              Save JSON
            </button>
            <FileButton label="Import JSON" accept={JSON_FILES} onFiles={importSpec} />
          </div>
          <OutcomeLine outcome={outcome} />
          <CopyBox label="Command" action="Copy command" text={command ?? `proxlab run ${SPEC_FILE}`} rows={4} />
          <p class="footnote">
            {command ? "The same run, for bash or zsh." : "This Spec is too long for one line, so save its JSON first."}
          </p>
        </div>
      </div>
    </Dialog>
  );
}

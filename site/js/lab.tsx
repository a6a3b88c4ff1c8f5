// The lab's page.
import { render } from "preact";
import { loadTypesetter } from "./plot/Tex";
import { boot, showFailure } from "./shell/boot";
import { LabView } from "./shell/LabView";
import { createLab } from "./state/lab";
import { bindLink, readLink } from "./state/link";
import { onTransportKey } from "./state/transport";

async function main(): Promise<void> {
  const engines = await boot();
  const { spec, complaint } = await readLink(engines);
  const lab = createLab(engines, spec);
  lab.notice.value = complaint;
  await new Promise((resolve) => lab.picture.subscribe((picture) => picture && resolve(picture)));

  const root = document.getElementById("app") as HTMLElement;
  root.replaceChildren();
  render(<LabView lab={lab} />, root);
  bindLink(lab);
  addEventListener("keydown", (event) => onTransportKey(lab, event));
  requestAnimationFrame(() => setTimeout(loadTypesetter));
}

main().catch(showFailure);

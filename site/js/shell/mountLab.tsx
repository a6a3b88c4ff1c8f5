// Puts the lab on a page.
import { render } from "preact";
import type { Engines } from "../engine/start";
import { loadTypesetter } from "../plot/Tex";
import { createLab, type Lab } from "../state/lab";
import { bindLink, readLink } from "../state/link";
import { onTransportKey } from "../state/transport";
import { LabView } from "./LabView";

export async function mountLab(root: HTMLElement, engines: Engines): Promise<Lab> {
  const { spec, complaint } = await readLink(engines);
  const lab = createLab(engines, spec);
  lab.notice.value = complaint;
  await new Promise((resolve) => lab.picture.subscribe((picture) => picture && resolve(picture)));

  root.replaceChildren();
  render(<LabView lab={lab} />, root);
  bindLink(lab);
  addEventListener("keydown", (event) => root.offsetParent && onTransportKey(lab, event));

  // The rest waits until the first run is on screen, so that it does not compete with it for the network.
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const extras = await Promise.allSettled([import("../classroom").then(({ mountClassroom }) => mountClassroom(lab)), loadTypesetter()]);
  if (extras.some(({ status }) => status === "rejected"))
    lab.notice.value = "Part of this page did not load, so formulas or the Share and Export buttons are missing. Reload to try again.";
  return lab;
}

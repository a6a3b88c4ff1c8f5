// The Data page.
import { FitView } from "./data/FitView";
import { bindLink, readLink } from "./data/link";
import { createSession } from "./data/session";
import { loadTypesetter } from "./plot/Tex";
import { bootWorkbench } from "./workbench/boot";

void bootWorkbench(async (engine) => {
  const catalogue = await engine.call("catalogue", {});
  const { problem, complaint } = await readLink(engine, catalogue);
  const session = createSession(engine, catalogue, problem);
  session.notice.value = complaint;
  bindLink(session, engine);
  loadTypesetter().catch(() => {}); // without it, the page only lacks the model's formula
  return <FitView session={session} />;
});

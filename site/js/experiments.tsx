// The Experiments page.
import { ExperimentsView } from "./experiments/ExperimentsView";
import { createSession } from "./experiments/session";
import { loadMathFont } from "./plot/Tex";
import { bootWorkbench } from "./workbench/boot";

void bootWorkbench(async (engine) => {
  loadMathFont();
  return <ExperimentsView session={createSession(engine, await engine.call("experiments", {}))} />;
});

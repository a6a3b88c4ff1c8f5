// The lab's page.
import { boot, showFailure } from "./shell/boot";
import { mountLab } from "./shell/mountLab";
import { keepOffline } from "./shell/offline";

boot()
  .then((engines) => mountLab(document.getElementById("app") as HTMLElement, engines))
  .then(keepOffline, showFailure);

// The lab's page.
import { boot, showFailure } from "./shell/boot";
import { mountLab } from "./shell/mountLab";
import { keepOffline } from "./shell/offline";

if (/[#&]embed\b/.test(location.hash)) document.documentElement.classList.add("embedded", "filled");

boot()
  .then((engines) => mountLab(document.getElementById("app") as HTMLElement, engines))
  .then(keepOffline, showFailure);

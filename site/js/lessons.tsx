// The lessons' pages.
import { mountLesson } from "./lessons/mount";
import { boot } from "./shell/boot";
import { keepOffline } from "./shell/offline";

const engines = boot();
mountLesson(document.querySelector("main") as HTMLElement, engines);
engines.then(keepOffline, () => {}); // the lesson shows the failure

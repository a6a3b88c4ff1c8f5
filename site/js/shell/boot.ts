// What every page does first.
import { type Engines, startEngines } from "../engine/start";

/** Replaces the loading bar with the reason why the page cannot work. */
export function showFailure(error: unknown): void {
  const message = document.createElement("p");
  message.className = "notice failure";
  message.setAttribute("role", "alert");
  message.textContent = error instanceof Error ? error.message : String(error);
  document.getElementById("app")?.replaceChildren(message);
}

export function showProgress(share: number): void {
  document.querySelector("progress")?.setAttribute("value", String(share));
}

export const boot = (): Promise<Engines> => startEngines(showProgress);

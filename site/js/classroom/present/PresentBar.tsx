// Present mode. The lab stays as it is and the style sheet enlarges it, so everything in it still works.
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Legend } from "../../panels/Legend";
import { Icon } from "../../shell/Icon";
import type { Lab } from "../../state/lab";
import type { Deck } from "../scenes/deck";
import { createClicker } from "./clicker";

interface Props {
  lab: Lab;
  deck: Deck;
  onShare(): void;
  onLeave(): void;
}

const page = document.documentElement;

function usePresenting({ lab, deck, onLeave }: Props): void {
  useLayoutEffect(() => {
    const ended = new AbortController();
    const { signal } = ended;
    const clicker = createClicker(lab, deck);
    const onKey = (event: KeyboardEvent): void => {
      if (document.querySelector("dialog[open]")) return;
      if (event.key === "Escape") onLeave();
      else clicker(event);
    };
    addEventListener("keydown", onKey, { signal });
    // In full screen the browser keeps Escape for itself.
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || onLeave(), { signal });
    page.classList.add("presenting", "filled");
    // Where full screen is refused or missing, filling the window will do.
    page.requestFullscreen?.().catch(() => {});
    scrollTo(0, 0);
    return () => {
      ended.abort();
      page.classList.remove("presenting", "filled");
      if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
    };
  }, []);
}

function SceneSteps({ deck }: { deck: Deck }): JSX.Element {
  const [scenes, current] = [deck.scenes.value, deck.current.value];
  const turn = (label: string, icon: "back" | "forward", to: number): JSX.Element => (
    <button type="button" class="icon quiet" aria-label={label} aria-disabled={!scenes[to]} onClick={() => deck.open(to)}>
      <Icon name={icon} />
    </button>
  );
  return (
    <span class="scene-steps">
      {turn("Previous scene", "back", current - 1)}
      {current < 0 ? "–" : current + 1} / {scenes.length}
      {turn("Next scene", "forward", current + 1)}
    </span>
  );
}

export function PresentBar(props: Props): JSX.Element {
  const { lab, deck, onShare, onLeave } = props;
  const [controls, setControls] = useState(false);
  const bar = useRef<HTMLDivElement>(null);
  const picture = lab.picture.value;
  usePresenting(props);
  // The focus rests on the bar and not on a button, so that Space plays.
  useLayoutEffect(() => bar.current?.focus(), []);
  return (
    <div class={`present-bar${controls ? " with-controls" : ""}`} ref={bar} tabIndex={-1}>
      <div class="present-heading">
        <p class="scene-title" aria-live="polite">
          {deck.scenes.value[deck.current.value]?.title}
        </p>
        {picture && <Legend lab={lab} picture={picture} />}
      </div>
      <div class="present-tools">
        {deck.scenes.value.length > 0 && <SceneSteps deck={deck} />}
        <button type="button" class="controls-toggle" aria-pressed={controls} onClick={() => setControls(!controls)}>
          Controls
        </button>
        <button type="button" onClick={onShare}>
          Share
        </button>
        <button type="button" title="Escape" onClick={onLeave}>
          Leave
        </button>
      </div>
    </div>
  );
}

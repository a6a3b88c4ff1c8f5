import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Icon } from "../shell/Icon";
import type { Lab, Picture } from "../state/lab";
import { byHand, DEFAULT_SPEED, goTo, move, position, togglePlay } from "../state/transport";
import { Scrubber } from "./Scrubber";

const SPEEDS = [0.5, 1, 2, 5, 20, 100];
/** Faster than this, Play takes several steps at a time. */
const MOST_FRAMES_A_SECOND = 25;

function usePlayback(lab: Lab, speed: number): void {
  const playing = lab.playing.value;
  useEffect(() => {
    if (!playing) return;
    const stride = Math.ceil(speed / MOST_FRAMES_A_SECOND);
    const timer = setInterval(
      () => {
        if (!move(lab, stride)) lab.playing.value = false;
      },
      (1000 * stride) / speed,
    );
    return () => clearInterval(timer);
  }, [lab, playing, speed]);
}

export function Transport({ lab, picture }: { lab: Lab; picture: Picture }): JSX.Element {
  const { k, inner, last } = position(lab, picture);
  const speed = lab.view.value.speed ?? DEFAULT_SPEED;
  const playing = lab.playing.value;
  usePlayback(lab, speed);
  return (
    <div class="transport">
      <button type="button" class="icon" aria-label="Reset" title="To the start (Home)" onClick={() => byHand(lab, () => goTo(lab, 0))}>
        <Icon name="reset" />
      </button>
      <button
        type="button"
        class={k === 0 && inner === 0 ? "spent" : ""}
        title="Left arrow"
        onClick={() => byHand(lab, () => move(lab, -1))}
      >
        <Icon name="back" />
        Back
      </button>
      <button
        type="button"
        class={k === last && inner === 0 ? "spent" : ""}
        title="Right arrow"
        onClick={() => byHand(lab, () => move(lab, 1))}
      >
        Step
        <Icon name="forward" />
      </button>
      <button type="button" class="primary play" title="Space" onClick={() => togglePlay(lab)}>
        <Icon name={playing ? "pause" : "play"} />
        {playing ? "Pause" : "Play"}
      </button>
      <select
        aria-label="Speed"
        title="Steps a second"
        value={speed}
        onChange={(event) => lab.look({ speed: Number(event.currentTarget.value) })}
      >
        {[...new Set([...SPEEDS, speed])].map((choice) => (
          <option value={choice}>{choice}/s</option>
        ))}
      </select>
      <Scrubber label="Iteration" min={0} max={last} value={k} separator="/" onInput={(to) => byHand(lab, () => goTo(lab, to))} />
    </div>
  );
}

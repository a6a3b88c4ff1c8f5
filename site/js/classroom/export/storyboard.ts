// Which steps a video shows, and for how long.

export const FRAME_RATE = 10;
const MOST_STEPS = 100;
const MOST_FRAMES = 30 * FRAME_RATE;
/** The last picture stays for a second longer. */
const CLOSING_FRAMES = FRAME_RATE;

/** Every step of a short run. A long one is shown step by step at first, where most happens, and then ever faster. */
export function storyboard(last: number, stepsASecond: number): { k: number; frames: number }[] {
  const moves = Math.min(last, MOST_STEPS - 1);
  const affordable = Math.floor((MOST_FRAMES - CLOSING_FRAMES) / (moves + 1));
  const frames = Math.max(1, Math.min(Math.round(FRAME_RATE / stepsASecond), affordable));
  const growth = last > moves ? (last - moves + 1) ** (1 / moves) : 1;
  return Array.from({ length: moves + 1 }, (_, i) => ({
    k: i + Math.round(growth ** i - 1),
    frames: frames + (i === moves ? CLOSING_FRAMES : 0),
  }));
}

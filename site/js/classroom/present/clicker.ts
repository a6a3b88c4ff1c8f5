// A clicker sends PageUp and PageDown.
import type { Lab } from "../../state/lab";
import { byHand, move } from "../../state/transport";
import { caughtUp } from "../pictures";
import type { Deck } from "../scenes/deck";

const DIRECTIONS: Record<string, number> = { PageDown: 1, PageUp: -1 };

/** Returns a key handler that steps, and carries on into the next or previous scene. With Shift it goes there at once. */
export function createClicker(lab: Lab, deck: Deck): (event: KeyboardEvent) => void {
  let pending = Promise.resolve();
  const click = (by: number, wholeScene: boolean): void => {
    if (wholeScene || !move(lab, by)) deck.open(deck.current.peek() + by, by < 0 && !wholeScene);
  };
  return (event) => {
    const by = DIRECTIONS[event.key];
    if (!by || event.ctrlKey || event.metaKey || event.altKey) return;
    // Even a slider with the focus gives the key up: the lecturer is across the room.
    event.preventDefault();
    // Each click waits for the picture before it, since only that tells where a new scene's run ends.
    pending = pending.then(() => caughtUp(lab)).then(() => byHand(lab, () => click(by, event.shiftKey)));
  };
}

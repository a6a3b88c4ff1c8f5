// Progress as the index and the end of a lesson show it.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Dialog } from "../shell/Dialog";
import { kept, resetProgress, solved } from "./progress";

const countSolved = (ids: string[]): number => ids.filter((id) => solved.value.has(id)).length;

/** A dot for each exercise. */
export function Tally({ ids }: { ids: string[] }): JSX.Element {
  const done = countSolved(ids);
  return (
    <>
      <span class="dots" aria-hidden="true">
        {ids.map((id) => (
          <span class={solved.value.has(id) ? "done" : ""} />
        ))}
      </span>
      {done === ids.length ? <b>Finished</b> : `${done} of ${ids.length} solved`}
    </>
  );
}

export function CourseProgress({ ids }: { ids: string[] }): JSX.Element {
  const [asking, setAsking] = useState(false);
  const close = (): void => setAsking(false);
  return (
    <>
      <p role="status">
        <b>
          {countSolved(ids)} of {ids.length} exercises solved.
        </b>{" "}
        {kept.value ? "Progress stays in this browser." : "Progress cannot be saved in this browser, but every lesson works."}
      </p>
      <button type="button" class="small" onClick={() => setAsking(true)}>
        Reset progress
      </button>
      {asking && (
        <Dialog title="Reset your progress?" onClose={close}>
          <p>Every exercise will be marked as unsolved.</p>
          <div class="bar">
            <button type="button" onClick={close}>
              Keep it
            </button>
            <button
              type="button"
              class="primary"
              onClick={() => {
                resetProgress();
                close();
              }}
            >
              Reset
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}

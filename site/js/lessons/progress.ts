// Which exercises are solved. Where the browser refuses storage, that is remembered for as long as the page is open.
import { signal } from "@preact/signals";

const KEY = "proxlab.progress";
const VERSION = 1;

/** Stored as {"v": 1, "solved": ["lesson/exercise", …]}. */
export const solved = signal<ReadonlySet<string>>(new Set());
/** Whether progress will outlast the page. */
export const kept = signal(true);

/** Returns null if storage is refused, or belongs to a later version. Anything unreadable counts as no progress. */
function stored(): string[] | null {
  try {
    const record = JSON.parse(localStorage.getItem(KEY) ?? "null");
    if (record?.v > VERSION) return null;
    return record?.v === VERSION && Array.isArray(record.solved) ? record.solved.filter((id: unknown) => typeof id === "string") : [];
  } catch (error) {
    return error instanceof SyntaxError ? [] : null;
  }
}

function save(ids: string[]): void {
  solved.value = new Set(ids);
  try {
    localStorage.setItem(KEY, JSON.stringify({ v: VERSION, solved: [...solved.value] }));
    kept.value = true;
  } catch {
    kept.value = false;
  }
}

/** Catches up with what other tabs have done. */
export function loadProgress(): void {
  const ids = stored();
  if (ids === null) kept.value = false;
  else if (kept.peek()) solved.value = new Set(ids);
}

export function markSolved(id: string): void {
  loadProgress();
  const ids = [...solved.peek(), id];
  if (kept.peek()) save(ids);
  else solved.value = new Set(ids);
}

export const resetProgress = (): void => save([]);

import { useEffect, useState } from "preact/hooks";

/** What is being typed stays as typed until it is set to null, or another address brings other values. */
export function useDraft(): [draft: string | null, set: (draft: string | null) => void] {
  const [draft, setDraft] = useState<string | null>(null);
  useEffect(() => {
    const drop = (): void => setDraft(null);
    addEventListener("hashchange", drop);
    return () => removeEventListener("hashchange", drop);
  }, []);
  return [draft, setDraft];
}

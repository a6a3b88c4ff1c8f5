import type { JSX } from "preact";
import { useRef } from "preact/hooks";

interface Props {
  label: string;
  class?: string;
  accept?: string;
  multiple?: boolean;
  onFiles(...files: [File, ...File[]]): void;
}

/** A plain button that opens the browser's file chooser. */
export function FileButton({ label, class: className, accept, multiple, onFiles }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" class={className} onClick={() => input.current?.click()}>
        {label}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        accept={accept}
        multiple={multiple}
        onChange={({ currentTarget }) => {
          const [first, ...others] = currentTarget.files ?? [];
          currentTarget.value = ""; // so that the same file, edited, can be chosen again
          if (first) onFiles(first, ...others);
        }}
      />
    </>
  );
}

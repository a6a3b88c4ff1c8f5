import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { encode } from "uqr";
import { Dialog } from "../../shell/Dialog";

/** What the largest QR code holds. */
const MOST_CHARACTERS = 2953;
/** With more modules across than this, phones struggle from the back of a room. */
const DENSE_MODULES = 105;
const QUIET_ZONE = 4;

function outlineOf(rows: boolean[][]): string {
  const runs = (row: boolean[]): RegExpExecArray[] => [...row.map(Number).join("").matchAll(/1+/g)];
  return rows.flatMap((row, y) => runs(row).map((run) => `M${run.index} ${y}h${run[0].length}v1h-${run[0].length}z`)).join("");
}

/** A link as a QR code, which can be made to fill the screen. It is black on white in either theme, as scanners expect. */
export function QrCode({ link }: { link: string }): JSX.Element {
  const [enlarged, setEnlarged] = useState(false);
  const code = useMemo(() => (link.length > MOST_CHARACTERS ? null : encode(link, { border: QUIET_ZONE, boostEcc: true })), [link]);
  if (!code) {
    const [length, most] = [link.length, MOST_CHARACTERS].map((number) => number.toLocaleString("en"));
    return (
      <p class="notice">
        This link is too long for a QR code: it has {length} characters, and a code holds {most}. Post the link or a file instead.
      </p>
    );
  }
  const picture = (): JSX.Element => (
    <svg class="qr" viewBox={`0 0 ${code.size} ${code.size}`} role="img" aria-label="QR code of the link" shape-rendering="crispEdges">
      <rect width={code.size} height={code.size} fill="#fff" />
      <path d={outlineOf(code.data)} fill="#000" />
    </svg>
  );
  return (
    <div class="qr-box">
      {picture()}
      <button type="button" onClick={() => setEnlarged(true)}>
        Enlarge for the room
      </button>
      {code.size > DENSE_MODULES && <p class="footnote">This link is long, so its code is fine-grained and scans only from nearby.</p>}
      {enlarged && (
        <Dialog title="Scan to open" class="qr-room" onClose={() => setEnlarged(false)}>
          {picture()}
        </Dialog>
      )}
    </div>
  );
}

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { grouped } from "../../plot/format";
import { Dialog } from "../../shell/Dialog";
import { MOST_CHARACTERS, qrOf } from "./qr";

/** With more modules across than this, phones struggle from the back of a room. */
const DENSE_MODULES = 105;

/** A link as a QR code, which can be made to fill the screen. It is black on white in either theme, as scanners expect. */
export function QrCode({ link }: { link: string }): JSX.Element {
  const [enlarged, setEnlarged] = useState(false);
  const code = useMemo(() => qrOf(link), [link]);
  if (!code) {
    const [length, most] = [link.length, MOST_CHARACTERS].map((number) => grouped(number));
    return (
      <p class="notice">
        This link is too long for a QR code: it has {length} characters, and a code holds {most}. Post the link or a file instead.
      </p>
    );
  }
  const picture = (): JSX.Element => (
    <svg class="qr" viewBox={`0 0 ${code.size} ${code.size}`} role="img" aria-label="QR code of the link" shape-rendering="crispEdges">
      <rect width={code.size} height={code.size} fill="#fff" />
      <path d={code.outline} fill="#000" />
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

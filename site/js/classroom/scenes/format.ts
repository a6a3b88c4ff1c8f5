// A list of scenes as a file and as part of a link. docs/classroom.md states both forms, and old ones must keep opening.
import type { Spec } from "../../engine/protocol";
import type { Engines } from "../../engine/start";
import { fromBase64Url, toBase64Url } from "../../state/link";
import { causeOf, checkedSpec, MOST_BYTES } from "../imports";

export interface Scene {
  title: string;
  spec: Spec;
}

const VERSION = 1;
const PIECE_BYTES = 1024;
export const MOST_SCENES = 100;
export const LONGEST_TITLE = 120;

/** It never ends on half of a character such as 𝒜, which takes two places. */
export const cutTitle = (title: string): string => title.slice(0, LONGEST_TITLE).replace(/[\ud800-\udbff]$/, "");

export const documentOf = (scenes: Scene[]): object => ({ v: VERSION, scenes });

export const holdsScenes = (value: unknown): value is { v?: unknown; scenes: unknown[] } =>
  Array.isArray((value as { scenes?: unknown } | null)?.scenes);

/** Reads a document's outline, and trusts the Specs in it. */
export function scenesOf(value: unknown): Scene[] {
  const version = (value as { v?: unknown } | null)?.v;
  if (typeof version === "number" && version > VERSION) throw new Error(`it is of version ${version}, which needs a newer proxlab`);
  if (!holdsScenes(value)) throw new Error('it has no list named "scenes". A single Spec opens under Export');
  if (version !== VERSION) throw new Error(`its version "v" must be ${VERSION}`);
  if (value.scenes.length > MOST_SCENES) throw new Error(`it has ${value.scenes.length} scenes, and the limit is ${MOST_SCENES}`);
  return value.scenes.map((entry, index) => {
    const { title, spec } = (entry ?? {}) as Partial<Scene>;
    if (typeof title !== "string" || !spec) throw new Error(`scene ${index + 1} needs a "title" in quotes and a "spec"`);
    return { title: cutTitle(title), spec };
  });
}

/** Reads a document from elsewhere. One bad scene refuses the whole, so that a lecture never has a silent gap. */
export async function checkedScenes(engines: Engines, value: unknown): Promise<Scene[]> {
  const scenes = scenesOf(value);
  for (const [index, scene] of scenes.entries()) {
    scene.spec = await checkedSpec(engines, scene.spec).catch((error) => {
      throw new Error(`in scene ${index + 1}, ${causeOf(error)}`);
    });
  }
  return scenes;
}

/** Scenes repeat one another, so they compress well; the format's checksum also exposes a damaged link. */
export async function pack(scenes: Scene[]): Promise<string> {
  const stream = new Blob([JSON.stringify(documentOf(scenes))]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return toBase64Url(bytes);
}

/** A browser unpacks all that it is handed before any of it can be counted, and a byte can become a thousand. */
function inSmallPieces(bytes: Uint8Array<ArrayBuffer>): ReadableStream<BufferSource> {
  let sent = 0;
  return new ReadableStream({
    pull(controller) {
      controller.enqueue(bytes.subarray(sent, sent + PIECE_BYTES));
      sent += PIECE_BYTES;
      if (sent >= bytes.length) controller.close();
    },
  });
}

export async function unpack(text: string): Promise<unknown> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MOST_BYTES) controller.error();
      else controller.enqueue(chunk);
    },
  });
  try {
    return await new Response(inSmallPieces(fromBase64Url(text)).pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit)).json();
  } catch {
    throw new Error(
      size > MOST_BYTES ? "they unpack to more than the limit of 16 MB" : "the link may have been cut short when it was copied",
    );
  }
}

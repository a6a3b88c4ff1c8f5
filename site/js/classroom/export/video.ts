// The animation as a video. Frames are encoded one by one, so a slow machine takes longer but makes the same film.
import { BufferTarget, CanvasSource, getFirstEncodableVideoCodec, Mp4OutputFormat, Output, Quality, WebMOutputFormat } from "mediabunny";
import type { Picture } from "../../state/lab";
import { DEFAULT_SPEED, lastStep } from "../../state/transport";
import type { Studio } from "./studio";
import { paintOnto } from "./svg";

const FRAME_RATE = 10;
const MOST_STEPS = 100;
const MOST_FRAMES = 30 * FRAME_RATE;
/** The last picture stays for a second longer. */
const CLOSING_FRAMES = FRAME_RATE;
const WIDTH = 1280;

/** Every step of a short run. A long one is shown step by step at first, where most happens, and then ever faster. */
function stepsToShow(last: number): number[] {
  const shown = Math.min(last, MOST_STEPS - 1);
  return Array.from({ length: shown + 1 }, (_, i) => i + Math.round((last - shown) * (i / Math.max(1, shown)) ** 4));
}

export async function record({ lab, draw }: Studio, onProgress: (share: number) => void): Promise<{ file: Blob; extension: string }> {
  const { width, height } = await draw();
  const canvas = new OffscreenCanvas(WIDTH, 2 * Math.round((WIDTH * height) / width / 2));
  // H.264 comes first because slide programs play it.
  const codec = await getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], { width: canvas.width, height: canvas.height });
  if (!codec) throw new Error("this browser has no video encoder. A current Chrome, Edge, Firefox or Safari has one");
  const format = codec === "avc" ? new Mp4OutputFormat({ fastStart: "in-memory" }) : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec, quality: new Quality("very-high") });
  output.addVideoTrack(source, { frameRate: FRAME_RATE });

  const steps = stepsToShow(lastStep(lab.picture.peek() as Picture));
  const asInPlay = Math.round(FRAME_RATE / (lab.view.peek().speed ?? DEFAULT_SPEED));
  const framesEach = Math.max(1, Math.min(asInPlay, Math.floor((MOST_FRAMES - CLOSING_FRAMES) / steps.length)));
  try {
    await output.start();
    let frame = 0;
    for (const [index, k] of steps.entries()) {
      lab.look({ k, inner: undefined });
      await paintOnto(canvas, await draw());
      const until = (index + 1) * framesEach + (index === steps.length - 1 ? CLOSING_FRAMES : 0);
      for (; frame < until; frame++) await source.add(frame / FRAME_RATE, 1 / FRAME_RATE);
      onProgress((index + 1) / steps.length);
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return { file: new Blob([output.target.buffer as ArrayBuffer], { type: format.mimeType }), extension: format.fileExtension };
}

// The animation as a video. Frames are encoded one by one, so a slow machine takes longer but makes the same film.
import { BufferTarget, CanvasSource, getFirstEncodableVideoCodec, Mp4OutputFormat, Output, Quality, WebMOutputFormat } from "mediabunny";
import type { Picture } from "../../state/lab";
import { DEFAULT_SPEED, lastStep } from "../../state/transport";
import { FRAME_RATE, storyboard } from "./storyboard";
import type { Studio } from "./studio";
import { paintOnto } from "./svg";

const WIDTH = 1280;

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

  const shots = storyboard(lastStep(lab.picture.peek() as Picture), lab.view.peek().speed ?? DEFAULT_SPEED);
  try {
    await output.start();
    let frame = 0;
    for (const [index, { k, frames }] of shots.entries()) {
      lab.look({ k, inner: undefined });
      await paintOnto(canvas, await draw());
      for (const until = frame + frames; frame < until; frame++) await source.add(frame / FRAME_RATE, 1 / FRAME_RATE);
      onProgress((index + 1) / shots.length);
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return { file: new Blob([output.target.buffer as ArrayBuffer], { type: format.mimeType }), extension: format.fileExtension };
}

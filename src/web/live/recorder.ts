import { figure } from "../../plot/layout.js";
import type { Box } from "../../plot/frame.js";
import { INK, SERIES_COLOURS } from "../../plot/palette.js";
import { download, imageOf } from "../../plot/save-buttons.js";
import { fileNameOf, FONT, PADDING, standaloneOf } from "../../plot/standalone.js";
import { create, fill } from "../dom.js";
import {
  backdropKey,
  backdropOf,
  boxOf,
  contextOf,
  frameSize,
  paint,
  type Scene,
} from "./scene.js";

/** The first that the browser can write. Presentation programs take MP4. */
const VIDEO_TYPES = [
  "video/mp4;codecs=avc1.640028",
  "video/webm;codecs=vp8",
  "video/webm",
  "video/mp4",
];
const BITS_PER_SECOND = 8e6;
/** The video is laid out at this width, whatever the screen's, and has `SCALE` times the pixels. */
const WIDTH = 960;
const SCALE = 4 / 3;
const HEADING = 36;
const MOST_COLUMNS = 3;

interface Backdrop {
  key: string;
  box: Box;
  image: HTMLImageElement;
  /** Where the chart begins, under the title. */
  chartTop: number;
}

export function videoType(): string | undefined {
  if (typeof MediaRecorder === "undefined") return undefined;
  return VIDEO_TYPES.find((type) => MediaRecorder.isTypeSupported(type));
}

/** Films the live view in the colours of a saved figure, at the pace at which it plays. */
export class Recorder {
  private readonly canvas = create("canvas");
  private readonly scratch = create("canvas");
  private readonly backdrops: Backdrop[] = [];
  private readonly title: string;
  private readonly onError: (error: unknown) => void;
  private recorder: MediaRecorder | undefined;
  private waiting: { scenes: Scene[]; time: string } | undefined;
  private work = Promise.resolve();

  constructor(title: string, onError: (error: unknown) => void) {
    this.title = title;
    this.onError = onError;
  }

  /** Of the frames that come while one is being drawn, only the last is filmed. */
  add(scenes: Scene[], time: string): void {
    if (!this.waiting) this.queue(() => this.film());
    this.waiting = { scenes, time };
  }

  /** Ends the video and saves it. */
  finish(): void {
    this.queue(async () => {
      // The encoder takes a frame only after the canvas has been painted.
      await new Promise((resolve) => setTimeout(resolve, 200));
      this.recorder?.stop();
    });
  }

  private queue(task: () => Promise<void>): void {
    this.work = this.work.then(task).catch(this.onError);
  }

  private async backdrop(scene: Scene, index: number, width: number): Promise<Backdrop> {
    const key = backdropKey(scene, width);
    if (this.backdrops[index]?.key === key) return this.backdrops[index];
    const [holder, box] = [create("div"), boxOf(scene, width - 2 * PADDING)];
    fill(holder, figure(scene.title, backdropOf(scene, box)));
    const drawing = standaloneOf(holder);
    const image = await imageOf(drawing);
    return (this.backdrops[index] = { key, box, image, chartTop: drawing.chartTop });
  }

  private async film(): Promise<void> {
    if (!this.waiting) return;
    const { scenes, time } = this.waiting;
    this.waiting = undefined;
    const columns = Math.min(MOST_COLUMNS, scenes.filter(({ wide }) => !wide).length);
    const backdrops = await Promise.all(
      scenes.map((scene, i) => this.backdrop(scene, i, scene.wide ? WIDTH : WIDTH / columns)),
    );
    let [x, y, bottom] = [0, HEADING, HEADING];
    const places = backdrops.map(({ image }) => {
      if (x + image.width > WIDTH + 1) [x, y] = [0, bottom];
      bottom = Math.max(bottom, y + image.height);
      x += image.width;
      return [x - image.width, y];
    });
    if (!this.recorder) this.size(bottom);
    const context = this.blankPage(time);
    backdrops.forEach(({ box, image, chartTop }, i) => {
      const [left, top] = places[i];
      context.drawImage(image, left, top);
      paint(this.scratch, scenes[i], { box, scale: SCALE, colours: SERIES_COLOURS });
      const corner = [left + PADDING + box.marginLeft, top + chartTop + box.marginTop] as const;
      context.drawImage(this.scratch, ...corner, ...frameSize(box));
    });
    this.recorder ??= this.startRecording();
  }

  /** Encoders need an even number of pixels on each side. */
  private size(height: number): void {
    [this.canvas.width, this.canvas.height] = [WIDTH, height].map(
      (side) => 2 * Math.ceil((SCALE * side) / 2),
    );
  }

  private blankPage(time: string): CanvasRenderingContext2D {
    const context = contextOf(this.canvas);
    context.resetTransform();
    context.fillStyle = "#fff";
    context.fillRect(0, 0, this.canvas.width, this.canvas.height);
    context.scale(SCALE, SCALE);
    Object.assign(context, { fillStyle: INK, font: `17px "${FONT}", Verdana, sans-serif` });
    context.fillText(this.title, PADDING, 26, 0.75 * WIDTH);
    context.fillText(time, 0.8 * WIDTH, 26);
    return context;
  }

  private startRecording(): MediaRecorder {
    const [mimeType = "", stream] = [videoType(), this.canvas.captureStream()];
    const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond: BITS_PER_SECOND });
    const pieces: Blob[] = [];
    recorder.addEventListener("dataavailable", ({ data }) => pieces.push(data));
    recorder.addEventListener("stop", () => {
      for (const track of stream.getTracks()) track.stop();
      const video = new Blob(pieces);
      const name = `${fileNameOf(this.title)}.${mimeType.includes("mp4") ? "mp4" : "webm"}`;
      if (video.size > 0) download(name, video);
      else this.onError(new Error("The browser wrote no video: record for longer."));
    });
    recorder.start();
    return recorder;
  }
}

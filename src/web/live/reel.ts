import type { LiveFrame } from "./session.js";

const MOST_FRAMES = 300;
const MOST_BYTES = 100e6;

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null) return 8;
  return Object.values(value).reduce((sum: number, part) => sum + bytesIn(part), 0);
}

/** Frames kept evenly over a run, which the scrubber shows while the exact step is computed. */
export class Reel {
  private readonly frames = new Map<number, LiveFrame>();
  /** In steps. */
  private spacing: number | undefined;

  keep(frame: LiveFrame): void {
    this.spacing ??= frame.stepCount / Math.min(MOST_FRAMES, MOST_BYTES / bytesIn(frame));
    const slot = Math.round(frame.step / this.spacing);
    if (!this.frames.has(slot)) this.frames.set(slot, frame);
  }

  nearest(step: number): LiveFrame | undefined {
    const distance = (frame: LiveFrame): number => Math.abs(frame.step - step);
    return [...this.frames.values()].sort((a, b) => distance(a) - distance(b))[0];
  }
}

import type { Range } from "../../plot/axis.js";
import type { ParticleSet } from "../../study/result.js";

const WIDTH = 640;
const HEIGHT = 240;

/** Where the ions are in (x, v): the opacity of each pixel, by rows from the top. */
export interface PhaseImage {
  width: number;
  height: number;
  opacity: Uint8Array;
  velocityRange: Range;
}

/** Reused from frame to frame, to spare the garbage collector. */
let kept: Float32Array | undefined;

function binWeights(particles: ParticleSet, length: number, [low, high]: Range): Float32Array {
  const [[x], [v], weight] = [particles.position, particles.velocity, particles.weight];
  const bins = (kept ??= new Float32Array(WIDTH * HEIGHT)).fill(0);
  const [across, down] = [(WIDTH - 1) / length, (HEIGHT - 1) / (high - low)];
  for (let p = 0; p < weight.length; p++) {
    // Sharing each particle among four pixels keeps a cold beam from looking like a staircase.
    const place = x[p] * across;
    const depth = (high - v[p]) * down;
    const column = Math.min(WIDTH - 2, Math.floor(place));
    const row = Math.min(HEIGHT - 2, Math.floor(depth));
    const right = place - column;
    const below = depth - row;
    const pixel = row * WIDTH + column;
    bins[pixel] += weight[p] * (1 - right) * (1 - below);
    bins[pixel + 1] += weight[p] * right * (1 - below);
    bins[pixel + WIDTH] += weight[p] * (1 - right) * below;
    bins[pixel + WIDTH + 1] += weight[p] * right * below;
  }
  return bins;
}

export function phaseImage(particles: ParticleSet, length: number, range: Range): PhaseImage {
  const bins = binWeights(particles, length, range);
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < bins.length; i++) {
    sum += bins[i];
    squares += bins[i] * bins[i];
  }
  // The pixel of a typical ion is nearly opaque, and the root keeps thin tails visible.
  const gain = (0.75 * sum) / squares;
  const opacity = new Uint8Array(bins.length);
  for (let i = 0; i < bins.length; i++) {
    if (bins[i] > 0) opacity[i] = 255 * Math.sqrt(Math.min(1, gain * bins[i]));
  }
  return { width: WIDTH, height: HEIGHT, opacity, velocityRange: range };
}

import type { Range } from "../../plot/axis.js";
import type { ParticleSet } from "../../study/result.js";

const WIDTH = 640;
const HEIGHT = 240;

/** Where the ions are in (x, v): RGBA pixels whose opacity alone is set. */
export interface PhaseImage {
  width: number;
  height: number;
  pixels: Uint8ClampedArray<ArrayBuffer>;
  velocityRange: Range;
}

function binWeights(particles: ParticleSet, length: number, [low, high]: Range): Float32Array {
  const [[x], [v], weight] = [particles.position, particles.velocity, particles.weight];
  const bins = new Float32Array(WIDTH * HEIGHT);
  const [across, down] = [WIDTH / length, (HEIGHT - 1) / (high - low)];
  for (let p = 0; p < weight.length; p++) {
    const column = Math.min(WIDTH - 1, Math.floor(x[p] * across));
    // Sharing each particle between two rows keeps a cold beam from looking like a staircase.
    const depth = (high - v[p]) * down;
    const row = Math.min(HEIGHT - 2, Math.floor(depth));
    bins[row * WIDTH + column] += weight[p] * (row + 1 - depth);
    bins[(row + 1) * WIDTH + column] += weight[p] * (depth - row);
  }
  return bins;
}

export function phaseImage(particles: ParticleSet, length: number, range: Range): PhaseImage {
  const bins = binWeights(particles, length, range);
  let [sum, squares] = [0, 0];
  for (let i = 0; i < bins.length; i++) {
    sum += bins[i];
    squares += bins[i] * bins[i];
  }
  // The pixel of a typical ion is nearly opaque, and the root keeps thin tails visible.
  const gain = (0.75 * sum) / squares;
  const pixels = new Uint8ClampedArray(4 * bins.length);
  for (let i = 0; i < bins.length; i++) {
    if (bins[i] > 0) pixels[4 * i + 3] = 255 * Math.sqrt(gain * bins[i]);
  }
  return { width: WIDTH, height: HEIGHT, pixels, velocityRange: range };
}

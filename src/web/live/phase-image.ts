import type { Range } from "../../plot/axis.js";
import type { ParticleSet } from "../../study/result.js";

const WIDTH = 640;
const HEIGHT = 240;
/** The bins of the distribution that a saved figure's data holds. */
export const BINS = { across: 80, up: 60 };

/** Where the ions of one species are in (x, v). */
export interface PhaseLayer {
  species?: string;
  /** Of each pixel, by rows from the top. */
  opacity: Uint8Array;
  /** f(x, v), by rows from the bottom. */
  distribution: Float32Array;
}

export interface PhaseImage {
  width: number;
  height: number;
  layers: PhaseLayer[];
  velocityRange: Range;
}

interface Ions {
  x: Float64Array;
  v: Float64Array;
  weight: Float64Array;
}

/** Reused from frame to frame, to spare the garbage collector. */
let kept: Float32Array | undefined;

function binWeights({ x, v, weight }: Ions, length: number, [low, high]: Range): Float32Array {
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

function distributionOf({ x, v, weight }: Ions, length: number, [low, high]: Range): Float32Array {
  const { across, up } = BINS;
  const bins = new Float32Array(across * up);
  const [perX, perV] = [across / length, up / (high - low)];
  for (let p = 0; p < weight.length; p++) {
    const column = Math.min(across - 1, Math.floor(x[p] * perX));
    const row = Math.min(up - 1, Math.floor((v[p] - low) * perV));
    bins[row * across + column] += weight[p] * perX * perV;
  }
  return bins;
}

function opacityOf(bins: Float32Array): Uint8Array {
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
  return opacity;
}

/** Each species is shaded by its own density, so that a rare one shows too. */
export function phaseImage(particles: ParticleSet, length: number, range: Range): PhaseImage {
  const { position, velocity, weight } = particles;
  const species = particles.species ?? [{ name: undefined, first: 0, count: weight.length }];
  const layers = species.map(({ name, first, count }) => {
    const own = (values: Float64Array): Float64Array => values.subarray(first, first + count);
    const ions = { x: own(position[0]), v: own(velocity[0]), weight: own(weight) };
    const opacity = opacityOf(binWeights(ions, length, range));
    return { species: name, opacity, distribution: distributionOf(ions, length, range) };
  });
  return { width: WIDTH, height: HEIGHT, layers, velocityRange: range };
}

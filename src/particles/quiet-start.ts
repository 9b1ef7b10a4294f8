// Quiet starts. Every cell holds the same pattern, so a uniform plasma stays uniform for ever, and
// what noise there is scales with the wave.
import { dot } from "../math/vectors.js";
import { product } from "../grid/grid.js";
import { nearestLattice } from "./count.js";
import { exp, log, normalQuantile } from "../math/portable.js";
import type { QuietStart } from "./loader.js";

export const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

export function fraction(value: number): number {
  return value - Math.floor(value);
}

function sequence(count: number, value: (k: number) => number): Float64Array {
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) values[k] = value(k);
  return values;
}

/** Points on (0, 1), an irrational `step` apart and symmetric about ½. */
function kronecker(count: number, step: number): Float64Array {
  return sequence(count, (k) => fraction(0.5 + (k - (count - 1) / 2) * step));
}

export function coldQuietStart(wanted: number, dimension: number): QuietStart {
  const { side, copies, count } = nearestLattice(wanted, dimension);
  const offset = Array.from({ length: dimension }, (_, axis) => {
    const stride = copies * product(Array<number>(axis).fill(side));
    return sequence(
      count,
      (k) => ((Math.floor(k / stride) % side) + ((k % copies) + 0.5) / copies) / side,
    );
  });
  return {
    offset,
    thermal: offset.map(() => new Float64Array(count)),
    share: new Float64Array(count).fill(1 / count),
  };
}

/** Makes the velocities uncorrelated and of variance 1, so that the temperature is exact. */
function whiten(thermal: Float64Array[], share: Float64Array): void {
  const covariance = (a: Float64Array, b: Float64Array): number =>
    share.reduce((sum, weight, k) => sum + weight * a[k] * b[k], 0);
  thermal.forEach((velocity, axis) => {
    for (const earlier of thermal.slice(0, axis)) {
      const overlap = covariance(velocity, earlier);
      for (let k = 0; k < share.length; k++) velocity[k] -= overlap * earlier[k];
    }
    const variance = covariance(velocity, velocity);
    const scale = variance > 1e-12 ? 1 / Math.sqrt(variance) : 0;
    for (let k = 0; k < share.length; k++) velocity[k] *= scale;
  });
}

/**
 * Evenly spread velocities with Maxwellian weights, which resolve the tail that Landau damping
 * needs. Free flight lines the beams up now and then; with two particles to a beam rather than one,
 * the error of a strong warm wave at such a time was 3 to 20 times smaller.
 */
function beams(count: number, shift: number): QuietStart {
  const perBeam = count >= 32 && count % 2 === 0 ? 2 : 1;
  const beamCount = count / perBeam;
  const beamOf = (k: number): number => Math.floor(k / perBeam);
  const reach = Math.min(6, 1 + Math.sqrt(2 * log(beamCount)));
  const phases = kronecker(beamCount, GOLDEN_STEP);
  const thermal = sequence(
    count,
    (k) => (reach * (2 * (beamOf(k) + shift) + 1 - beamCount)) / beamCount,
  );
  const maxwellian = thermal.map((velocity) => exp(-0.5 * velocity * velocity));
  const total = maxwellian.reduce((sum, weight) => sum + weight, 0);
  return {
    offset: [sequence(count, (k) => ((k % perBeam) + phases[beamOf(k)]) / perBeam)],
    thermal: [thermal],
    share: maxwellian.map((weight) => weight / total),
  };
}

/** Few particles in 2D and 3D: equal weights on a Kronecker sequence, with none in the tail. */
function cloud(count: number, dimension: number): QuietStart {
  // The roots of x⁵ = x + 1 and x⁷ = x + 1, which are to 4 and 6 dimensions what φ is to one.
  const root = dimension === 2 ? 1.1673039782614187 : 1.1127756842787055;
  let step = 1;
  const coordinates = Array.from({ length: 2 * dimension }, () => kronecker(count, (step /= root)));
  return {
    offset: coordinates.slice(dimension),
    thermal: coordinates.slice(0, dimension).map((unit) => unit.map((u) => normalQuantile(u))),
    share: new Float64Array(count).fill(1 / count),
  };
}

/** From this many particles in a cell, by dimension, velocities lie on a lattice. Fewer are noisier so. */
export const FEWEST_ON_LATTICE = [1, 64, 256];

/** How the lattice of velocities is stretched, and its positions stepped, in 2D and in 3D. */
const BALLS = [
  { stretch: 1, steps: [0.7548776662466927, 0.5698402909980532] },
  { stretch: 0.5, steps: [0.8191725133961645, 0.6710436067037893, 0.5497004779019703] },
];
/** Beyond this many velocities, several particles share one. */
const MOST_BEAMS = 32_768;

function squareOf(point: number[]): number {
  return point.reduce((sum, x) => sum + x * x, 0);
}

/** Turns a point in the plane of two axes, by the angle whose tangent is `slope`. */
function turned(point: number[], a: number, b: number, slope: number): number[] {
  const cosine = 1 / Math.sqrt(1 + slope * slope);
  return point
    .with(a, cosine * (point[a] - slope * point[b]))
    .with(b, cosine * (point[b] + slope * point[a]));
}

/**
 * The `count` points of a hexagonal or a body-centred lattice that lie nearest to 0, from the inside
 * out. It is turned off the axes and diagonals, along which its rows would act as a few beams.
 */
function latticeBall(count: number, dimension: number): number[][] {
  const reach = 2 + Math.ceil(0.65 * exp(log(count) / dimension));
  const points: number[][] = [];
  for (let i = -reach; i < reach; i++) {
    for (let j = -reach; j < reach; j++) {
      if (dimension === 2) points.push([i + 0.5 + j / 2, (j * Math.sqrt(3)) / 2]);
      for (let k = -reach; dimension === 3 && k < reach; k++)
        points.push([i + 0.25, j + 0.25, k + 0.25], [-i - 0.25, -j - 0.25, -k - 0.25]);
    }
  }
  return points
    .sort((a, b) => squareOf(a) - squareOf(b))
    .slice(0, count)
    .map((point) =>
      dimension === 2
        ? turned(point, 0, 1, 0.268)
        : turned(turned(turned(point, 0, 1, 0.423), 1, 2, 0.309), 0, 2, 0.203),
    );
}

/**
 * In 2D and 3D: a lattice of velocities with Maxwellian weights, which follows Landau damping 4 to
 * 6 times longer than as many equal weights do. It is stretched outward, so that fewer of its
 * particles are spent on the tail.
 */
function ball(count: number, dimension: number): QuietStart {
  const { stretch, steps } = BALLS[dimension - 2];
  const perBeam = Math.ceil(count / MOST_BEAMS);
  const points = latticeBall(Math.ceil(count / perBeam), dimension);
  const outermost = squareOf(points[points.length - 1]);
  const reach = Math.min(5.2, 1.2 + Math.sqrt(2 * log(count)) + (dimension === 2 ? 0.4 : 0));
  const nodes = points.map((point) => {
    const growth = (stretch * squareOf(point)) / outermost;
    const scale = (reach * (1 + growth)) / ((1 + stretch) * Math.sqrt(outermost));
    const velocity = point.map((x) => scale * x);
    const volume = (1 + 3 * growth) * (1 + growth) * (dimension === 3 ? 1 + growth : 1);
    return { velocity, weight: volume * exp(-0.5 * squareOf(velocity)) };
  });
  const beamOf = (k: number): (typeof nodes)[number] => nodes[Math.floor(k / perBeam)];
  const weights = sequence(count, (k) => beamOf(k).weight);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const share = weights.map((weight) => weight / total);
  const thermal = steps.map((_, axis) => {
    // The outermost shell may be incomplete, and lopsided.
    const drift = share.reduce((sum, part, k) => sum + part * beamOf(k).velocity[axis], 0);
    return sequence(count, (k) => beamOf(k).velocity[axis] - drift);
  });
  return { offset: steps.map((step) => kronecker(count, step)), thermal, share };
}

/** Velocities along y and z for the beams of a line, with a mean of 0. */
function transverse({ share }: QuietStart, shift: number): Float64Array[] {
  return BALLS[0].steps.map((step) => {
    const units = kronecker(share.length, step).map((unit) => fraction(unit + shift));
    const velocity = units.map((unit) => normalQuantile(Math.max(unit, 1e-9)));
    const drift = dot(share, velocity);
    return velocity.map((value) => value - drift);
  });
}

/** In 1D, `shift` moves the velocities by that share of their spacing. */
export function warmQuietStart(
  count: number,
  dimension: number,
  shift = 0,
  components = dimension,
): QuietStart {
  const start =
    dimension === 1
      ? beams(count, shift)
      : (count < FEWEST_ON_LATTICE[dimension - 1] ? cloud : ball)(count, dimension);
  if (components > dimension) start.thermal.push(...transverse(start, shift));
  whiten(start.thermal, start.share);
  return start;
}

// Quiet starts. Every cell holds the same pattern, so a uniform plasma stays uniform for ever, and
// what noise there is scales with the wave.
import { product } from "../grid/grid.js";
import { nearestLattice } from "./count.js";
import { exp, log, normalQuantile } from "../math/portable.js";
import type { Pattern } from "./loader.js";

const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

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

export function coldPattern(wanted: number, dimension: number): Pattern {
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
function beams(count: number, shift: number): Pattern {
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

/** Equal weights on a Kronecker sequence: in 2D and 3D, evenly spread velocities are mostly tail. */
function cloud(count: number, dimension: number): Pattern {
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

/** In 1D, `shift` moves the velocities by that share of their spacing. */
export function warmPattern(count: number, dimension: number, shift = 0): Pattern {
  const pattern = dimension === 1 ? beams(count, shift) : cloud(count, dimension);
  whiten(pattern.thermal, pattern.share);
  return pattern;
}

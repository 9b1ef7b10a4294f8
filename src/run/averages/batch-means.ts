// The error of a mean over time, from batches that follow each other and need not be independent.
import { average, dot, variance } from "../../math/vectors.js";

/** cos(π·turns), from its series: Math.cos differs between engines. */
function cosine(turns: number): number {
  const angle = Math.PI * (Math.abs((Math.abs(turns) % 2) - 1) - 0.5);
  let [term, sum] = [angle, angle];
  for (let k = 2; k < 24; k += 2) {
    term *= (-angle * angle) / (k * (k + 1));
    sum += term;
  }
  return sum;
}

function centred(batches: ArrayLike<number>): Float64Array {
  const mean = average(batches);
  return Float64Array.from(batches, (value) => value - mean);
}

/**
 * The variance of the mean of a flux whose supply is fixed. Its integral strays only as far as the
 * contents of the box do, so the error falls as 1/time, and comes from the window's two ends.
 */
function varianceOfOutflow(outflow: Float64Array): number {
  let sum = 0;
  return 2 * variance(outflow.map((value) => (sum += value / outflow.length)));
}

/**
 * Gives the standard error of the mean of `count` batches. The three slowest waves across the window
 * vary much as the mean itself does; faster ones would hear the box ring. Whatever part follows
 * `outflow`, a flux whose supply is fixed, is judged as such a flux.
 */
export function errorOfMean(count: number, outflow?: number[]): (batches: number[]) => number {
  const waves = [
    [1, 0],
    [2, 0],
    [2, 0.5],
  ].map(([halves, shift]) =>
    Float64Array.from(
      { length: count },
      (_, k) => (Math.SQRT2 / count) * cosine((halves * (k + 0.5)) / count - shift),
    ),
  );
  const leader = centred(outflow ?? Array<number>(count).fill(0));
  const [size, ofLeader] = [dot(leader, leader), varianceOfOutflow(leader)];
  return (batches) => {
    const values = centred(batches);
    const slope = size > 0 ? dot(values, leader) / size : 0;
    const rest = values.map((value, k) => value - slope * leader[k]);
    const amplitudes = Float64Array.from(waves, (wave) => dot(wave, rest));
    return Math.sqrt(slope * slope * ofLeader + dot(amplitudes, amplitudes) / waves.length);
  };
}

/** By how much of its mean a value has moved since the window began, if that is more than its noise. */
export function driftOf(batches: number[]): number {
  const count = batches.length;
  const [early, late] = [Math.ceil(count / 4), Math.ceil(count / 2)];
  const change = average(batches.slice(-late)) - average(batches.slice(0, early));
  const bends = batches
    .slice(2)
    .map((value, k) => Math.abs(value - 2 * batches[k + 1] + batches[k]));
  // For independent noise σ, the median of these second differences is 1.65σ.
  const noise = bends.sort((a, b) => a - b)[(bends.length - 1) >> 1] / 1.65;
  const significant = Math.abs(change) > 5 * noise * Math.sqrt(1 / early + 1 / late);
  return significant ? change / Math.abs(average(batches)) : 0;
}

// The error of a mean over time, from batches that follow each other and need not be independent.
import { average } from "../../math/vectors.js";

/** The slowest oscillations across the window, which vary much as the mean itself does. */
const MODES = 6;

/** cos(π·turns), from its series: Math.cos differs between engines. */
function cosine(turns: number): number {
  const angle = Math.PI * (Math.abs((turns % 2) - 1) - 0.5);
  let [term, sum] = [angle, angle];
  for (let k = 2; k < 24; k += 2) {
    term *= (-angle * angle) / (k * (k + 1));
    sum += term;
  }
  return sum;
}

/** Gives the standard error of the mean of `count` batches. */
export function errorOfMean(count: number): (batches: ArrayLike<number>) => number {
  const modes = Array.from({ length: Math.min(MODES, count - 1) }, (_, mode) =>
    Array.from(
      { length: count },
      (_, k) => (Math.SQRT2 / count) * cosine(((mode + 1) * (k + 0.5)) / count),
    ),
  );
  return (batches) => {
    let squares = 0;
    for (const weights of modes) {
      let amplitude = 0;
      for (let k = 1; k < count; k++) amplitude += weights[k] * (batches[k] - batches[0]);
      squares += amplitude * amplitude;
    }
    return Math.sqrt(squares / modes.length);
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

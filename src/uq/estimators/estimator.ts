import type { Interval, Output } from "../types.js";

/** Estimates for one cell, with their 95% intervals. */
export interface MomentEstimates {
  mean: number;
  std: number;
  meanInterval: Interval;
  stdInterval: Interval;
  /** The surrogate's root mean square error on the validation runs; 0 without a surrogate. */
  error: number;
  /** The root mean square error that those runs may have missed. */
  unchecked: number;
  /** Whether a tail is so heavy that the intervals may not hold. */
  heavyTail: boolean;
}

/** What a study knows about the distribution of each entry of the high-fidelity output. */
export interface Estimator {
  length: number;
  moments(cell: number): MomentEstimates;
  /** Values that follow the distribution of the cell last given to `moments`. Ask once a cell. */
  draws(moments: MomentEstimates): Float64Array;
}

/** The longer side of the mean's interval. */
export function meanReach({ mean, meanInterval }: MomentEstimates): number {
  return Math.max(meanInterval.upper - mean, mean - meanInterval.lower);
}

/** The variance that the model's own noise adds to a cell, averaged over some runs. */
export function meanNoise(outputs: Output[], cell: number): number {
  let sum = 0;
  for (const { noise } of outputs) sum += noise ? noise[cell] : 0;
  return sum / outputs.length;
}

/** Shifts and stretches values to the given mean and spread. */
export function matchMoments(values: Float64Array, { mean, std }: MomentEstimates): void {
  let sum = 0;
  let squares = 0;
  const first = values[0];
  for (let i = 0; i < values.length; i++) {
    const offset = values[i] - first;
    sum += offset;
    squares += offset * offset;
  }
  const centre = first + sum / values.length;
  const variance = (squares - (sum * sum) / values.length) / (values.length - 1);
  const stretch = variance > 0 ? std / Math.sqrt(variance) : 0;
  for (let i = 0; i < values.length; i++) values[i] = mean + stretch * (values[i] - centre);
}

import type { Output } from "../types.js";

/** Estimates for one cell, each with the half-width of its 95% interval. */
export interface MomentEstimates {
  mean: number;
  meanError: number;
  variance: number;
  varianceError: number;
}

/** What a study knows about the distribution of each entry of the high-fidelity output. */
export interface Estimator {
  length: number;
  /** The most values that `draw` can give. */
  draws: number;
  moments(cell: number): MomentEstimates;
  /** Fills `target` with values that follow the cell's distribution, whose moments are given. */
  draw(cell: number, moments: MomentEstimates, target: Float64Array): void;
}

/** The variance that the model's own noise adds to a cell, averaged over some runs. */
export function meanNoise(outputs: Output[], cell: number): number {
  let sum = 0;
  for (const { noise } of outputs) sum += noise ? noise[cell] : 0;
  return sum / outputs.length;
}

/** Shifts and stretches values to the given mean and variance. */
export function matchMoments(values: Float64Array, moments: MomentEstimates): void {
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
  const stretch = variance > 0 ? Math.sqrt(moments.variance / variance) : 0;
  for (let i = 0; i < values.length; i++) values[i] = moments.mean + stretch * (values[i] - centre);
}

import { SolveError } from "../../errors.js";
import type { Estimator, MomentEstimates } from "./estimator.js";
import type { Pacer } from "../pacer.js";
import { quantile } from "../../math/quantiles.js";
import type { Interval } from "../types.js";

/** Statistics of each entry of an output, with 95% intervals. */
export interface Statistics {
  mean: Float64Array;
  std: Float64Array;
  meanInterval: Interval<Float64Array>;
  stdInterval: Interval<Float64Array>;
  quantiles: { probability: number; values: Float64Array }[];
}

// Quantiles alone cost cells × candidates, so on a large grid they use the first candidates only.
const QUANTILE_WORK = 1e8;
const MIN_QUANTILE_DRAWS = 256;

export function checkFinite({ mean, meanError, variance, varianceError }: MomentEstimates): void {
  if (!Number.isFinite(mean + meanError + variance + varianceError)) {
    throw new SolveError("The statistics overflow. Rescale the model's outputs toward 1.");
  }
}

export function stdInterval({ variance, varianceError }: MomentEstimates): Interval {
  return {
    lower: Math.sqrt(Math.max(0, variance - varianceError)),
    upper: Math.sqrt(variance + varianceError),
  };
}

export async function statisticsOf(
  estimator: Estimator,
  probabilities: number[],
  pacer: Pacer,
): Promise<Statistics> {
  const vector = (): Float64Array => new Float64Array(estimator.length);
  const result: Statistics = {
    mean: vector(),
    std: vector(),
    meanInterval: { lower: vector(), upper: vector() },
    stdInterval: { lower: vector(), upper: vector() },
    quantiles: probabilities.map((probability) => ({ probability, values: vector() })),
  };
  const affordable = Math.max(MIN_QUANTILE_DRAWS, Math.floor(QUANTILE_WORK / estimator.length));
  const draws = new Float64Array(Math.min(estimator.draws, affordable));
  for (let cell = 0; cell < estimator.length; cell++) {
    const moments = estimator.moments(cell);
    checkFinite(moments);
    const { lower, upper } = stdInterval(moments);
    result.mean[cell] = moments.mean;
    result.std[cell] = Math.sqrt(moments.variance);
    result.meanInterval.lower[cell] = moments.mean - moments.meanError;
    result.meanInterval.upper[cell] = moments.mean + moments.meanError;
    result.stdInterval.lower[cell] = lower;
    result.stdInterval.upper[cell] = upper;
    const varies = moments.variance > 0 && probabilities.length > 0;
    if (varies) estimator.draw(cell, moments, draws);
    for (const { probability, values } of result.quantiles) {
      values[cell] = varies ? quantile(draws, probability) : moments.mean;
    }
    if (pacer.due()) await pacer.pause();
  }
  return result;
}

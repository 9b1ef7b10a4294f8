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

/** What a verdict weighs besides the statistics: members of `MomentEstimates`, by entry. */
export type Doubts = Record<"error" | "unchecked" | "heavyTail", Float64Array>;

export function checkFinite({ meanInterval, stdInterval }: MomentEstimates): void {
  const variance = stdInterval.upper * stdInterval.upper;
  if (!Number.isFinite(meanInterval.upper - meanInterval.lower + variance)) {
    throw new SolveError("The statistics overflow. Rescale the model's outputs toward 1.");
  }
}

export async function statisticsOf(
  estimator: Estimator,
  probabilities: number[],
  pacer: Pacer,
): Promise<{ statistics: Statistics; doubts: Doubts }> {
  const vector = (): Float64Array => new Float64Array(estimator.length);
  const statistics: Statistics = {
    mean: vector(),
    std: vector(),
    meanInterval: { lower: vector(), upper: vector() },
    stdInterval: { lower: vector(), upper: vector() },
    quantiles: probabilities.map((probability) => ({ probability, values: vector() })),
  };
  const doubts = { error: vector(), unchecked: vector(), heavyTail: vector() };
  for (let cell = 0; cell < estimator.length; cell++) {
    const moments = estimator.moments(cell);
    checkFinite(moments);
    statistics.mean[cell] = moments.mean;
    statistics.std[cell] = moments.std;
    for (const side of ["lower", "upper"] as const) {
      statistics.meanInterval[side][cell] = moments.meanInterval[side];
      statistics.stdInterval[side][cell] = moments.stdInterval[side];
    }
    doubts.error[cell] = moments.error;
    doubts.unchecked[cell] = moments.unchecked;
    doubts.heavyTail[cell] = Number(moments.heavyTail);
    const draws = moments.std > 0 && probabilities.length > 0 && estimator.draws(moments);
    for (const { probability, values } of statistics.quantiles) {
      values[cell] = draws ? quantile(draws, probability) : moments.mean;
    }
    if (pacer.due()) await pacer.pause();
  }
  return { statistics, doubts };
}

// Scalar quantities. Each is treated as an output of one cell, by the estimators of the fields.
import type { Evidence } from "./corrected-estimator.js";
import { correctedEstimator } from "./corrected-estimator.js";
import type { Estimator } from "./estimator.js";
import { rowOf } from "../fields.js";
import { plainEstimator } from "./plain-estimator.js";
import { normalQuantile } from "../../math/portable.js";
import { quantile } from "../../math/quantiles.js";
import { combined } from "./replicates.js";
import { checkFinite, stdInterval } from "./statistics.js";
import { expand } from "../surrogate/projection.js";
import type { Interval, Output, UqProblem, QuantityResult, RowQuantity } from "../types.js";
import { largest, rootMeanSquare, roundOff, smallest } from "../../math/vectors.js";

const MAX_BINS = 40;

function histogram(values: Float64Array, resolution: number): QuantityResult["histogram"] {
  const [min, max] = [smallest(values), largest(values)];
  const varies = max - min > roundOff(values, resolution);
  const bins = varies ? Math.min(MAX_BINS, Math.ceil(Math.sqrt(values.length))) : 1;
  const counts = Array.from({ length: bins }, () => 0);
  for (const value of values) {
    const bin = varies ? Math.floor((bins * (value - min)) / (max - min)) : 0;
    counts[Math.min(bin, bins - 1)]++;
  }
  const edges = counts.map((_, bin) => min + ((max - min) * bin) / bins);
  return { edges: [...edges, max], counts };
}

/** Wilson's 95% interval for a share of `count` draws. It has a width even at 0 and 1. */
function wilson(share: number, count: number): Interval {
  const z = normalQuantile(0.975);
  const prior = (z * z) / count;
  const centre = (share + prior / 2) / (1 + prior);
  const reach = Math.sqrt(prior * (share * (1 - share) + prior / 4)) / (1 + prior);
  return { lower: share === 0 ? 0 : centre - reach, upper: share === 1 ? 1 : centre + reach };
}

/** `doubt` is how far a draw near the threshold may lie from the truth. */
function exceedance(
  draws: Float64Array,
  threshold: number,
  doubt: number,
): QuantityResult["exceedance"] {
  const above = (level: number): number =>
    draws.filter((value) => value > level).length / draws.length;
  const interval = {
    lower: wilson(above(threshold + doubt), draws.length).lower,
    upper: wilson(above(threshold - doubt), draws.length).upper,
  };
  return { threshold, probability: above(threshold), interval };
}

/** `surrogateError` is the root mean square error of the draws, or undefined if they are runs. */
function summarise(
  problem: UqProblem,
  { threshold }: RowQuantity,
  estimator: Estimator,
  surrogateError?: number,
): QuantityResult {
  const moments = estimator.moments(0);
  checkFinite(moments);
  const { mean, meanError } = moments;
  const std = Math.sqrt(moments.variance);
  const draws = new Float64Array(estimator.draws);
  estimator.draw(0, moments, draws);
  const result: QuantityResult = {
    mean,
    std,
    meanInterval: { lower: mean - meanError, upper: mean + meanError },
    stdInterval: stdInterval(moments),
    quantiles: problem.settings.quantiles.map((probability) => ({
      probability,
      value: quantile(draws, probability),
    })),
    histogram: histogram(draws, problem.resolution),
  };
  if (threshold === undefined) return result;
  const doubt = surrogateError === undefined ? 0 : combined(meanError, surrogateError);
  return { ...result, exceedance: exceedance(draws, threshold, doubt) };
}

function measure(problem: UqProblem, quantity: RowQuantity, outputs: Output[]): Output[] {
  return outputs.map(({ values }) => ({
    values: Float64Array.of(quantity.value(rowOf(problem, quantity, values))),
  }));
}

export function plainQuantity(
  problem: UqProblem,
  quantity: RowQuantity,
  outputs: Output[],
): QuantityResult {
  const estimator = plainEstimator(measure(problem, quantity, outputs), problem.settings.sequence);
  return summarise(problem, quantity, estimator);
}

/** The quantity as a function of the surrogate's coordinates. */
export function predictor(
  problem: UqProblem,
  quantity: RowQuantity,
  surrogate: Evidence["surrogate"],
): (coordinates: number[]) => number {
  const base = rowOf(problem, quantity, surrogate.base);
  const modes = surrogate.modes.map((mode) => rowOf(problem, quantity, mode));
  if (!quantity.linear) return (point) => quantity.value(expand({ base, modes }, point));
  const start = quantity.value(base);
  const slopes = modes.map((mode) => quantity.value(mode));
  return (point) => slopes.reduce((sum, slope, k) => sum + slope * point[k], start);
}

export async function correctedQuantity(
  problem: UqProblem,
  quantity: RowQuantity,
  evidence: Evidence,
): Promise<QuantityResult> {
  const predict = predictor(problem, quantity, evidence.surrogate);
  const candidates: number[][] = [];
  for (const point of evidence.candidates) {
    candidates.push([predict(point)]);
    if (problem.pacer.due()) await problem.pacer.pause();
  }
  const coordinates = evidence.validation.coordinates.map((point) => [predict(point)]);
  const outputs = measure(problem, quantity, evidence.validation.outputs);
  const errors = Float64Array.from(outputs, ({ values }, i) => values[0] - coordinates[i][0]);
  const identity = { base: Float64Array.of(0), modes: [Float64Array.of(1)] };
  const estimator = await correctedEstimator(
    { surrogate: identity, candidates, validation: { coordinates, outputs } },
    problem.pacer,
  );
  return summarise(problem, quantity, estimator, rootMeanSquare(errors));
}

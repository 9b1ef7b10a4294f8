// Scalar quantities. Each is treated as an output of one cell, by the estimators of the fields.
import { SolveError } from "../../errors.js";
import { quantile } from "../../math/quantiles.js";
import { addScaled, largest, roundOff, safeUnit, smallest } from "../../math/vectors.js";
import type { LowFidelityWitness } from "../surrogate/blind-spots.js";
import { expand } from "../surrogate/basis.js";
import { rowOf } from "../fields.js";
import type { Output, QuantityResult, RowQuantity, UqProblem } from "../types.js";
import { scalarVerdict } from "../verdict.js";
import { CorrectedEstimator, type Evidence } from "./corrected-estimator.js";
import type { Estimator, MomentEstimates } from "./estimator.js";
import { correctedExceedance, plainExceedance } from "./exceedance.js";
import { plainEstimator } from "./plain-estimator.js";
import { checkFinite } from "./statistics.js";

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

function summarise(
  problem: UqProblem,
  { threshold }: RowQuantity,
  estimator: Estimator,
  exceedance: (threshold: number, moments: MomentEstimates) => QuantityResult["exceedance"],
): QuantityResult {
  const moments = estimator.moments(0);
  checkFinite(moments);
  const { mean, std, meanInterval, stdInterval } = moments;
  const draws = estimator.draws(moments);
  return {
    mean,
    std,
    meanInterval,
    stdInterval,
    quantiles: problem.settings.quantiles.map((probability) => ({
      probability,
      value: quantile(draws, probability),
    })),
    histogram: histogram(draws, problem.resolution),
    ...(threshold !== undefined && { exceedance: exceedance(threshold, moments) }),
    verdict: scalarVerdict(problem, moments, "quantity"),
  };
}

function firstValues(outputs: Output[]): Float64Array {
  return Float64Array.from(outputs, ({ values }) => values[0]);
}

function measure(problem: UqProblem, quantity: RowQuantity, outputs: Output[]): Output[] {
  return outputs.map(({ values, noise }) => {
    const row = rowOf(problem, quantity, values);
    const variance = noise && quantity.noise?.(rowOf(problem, quantity, noise), row);
    return {
      values: Float64Array.of(quantity.value(row)),
      ...(variance !== undefined && { noise: Float64Array.of(variance) }),
    };
  });
}

export function plainQuantity(
  problem: UqProblem,
  quantity: RowQuantity,
  outputs: Output[],
): QuantityResult {
  const runs = measure(problem, quantity, outputs);
  const estimator = plainEstimator(runs, problem.settings.sequence);
  return summarise(problem, quantity, estimator, (level) =>
    plainExceedance(firstValues(runs), level),
  );
}

/** The quantity as a function of the surrogate's coordinates, and of any remainder there. */
export function predictor(
  problem: UqProblem,
  quantity: RowQuantity,
  surrogate: Evidence["surrogate"],
): (coordinates: number[], remainder?: Float64Array) => number {
  const rowIn = (values: Float64Array): Float64Array => rowOf(problem, quantity, values);
  const [base, modes] = [rowIn(surrogate.base), surrogate.modes.map(rowIn)];
  if (!quantity.linear) {
    return (point, remainder) => {
      const row = expand({ base, modes }, point);
      if (remainder) addScaled(row, 1, rowIn(remainder));
      return quantity.value(row);
    };
  }
  const start = quantity.value(base);
  const slopes = modes.map((mode) => quantity.value(mode));
  return (point, remainder) =>
    slopes.reduce((sum, slope, k) => sum + slope * point[k], start) +
    (remainder ? quantity.value(rowIn(remainder)) : 0);
}

/** How much the quantity changes when the surrogate's row at a point is offset. */
function effectOf(
  problem: UqProblem,
  quantity: RowQuantity,
  surrogate: Evidence["surrogate"],
): (point: number[], offset: Float64Array) => number {
  if (quantity.linear) return (_, offset) => quantity.value(offset);
  const base = rowOf(problem, quantity, surrogate.base);
  const modes = surrogate.modes.map((mode) => rowOf(problem, quantity, mode));
  return (point, offset) => {
    const row = expand({ base, modes }, point);
    const before = quantity.value(row);
    addScaled(row, 1, offset);
    try {
      return quantity.value(row) - before;
    } catch (error) {
      // The offset row is neither model's output, and may leave the domain of a caller's function.
      if (error instanceof SolveError) return 0;
      throw error;
    }
  };
}

export async function correctedQuantity(
  problem: UqProblem,
  quantity: RowQuantity,
  evidence: Evidence,
  witness: LowFidelityWitness,
): Promise<QuantityResult> {
  const predict = predictor(problem, quantity, evidence.surrogate);
  const values = new Float64Array(evidence.candidates.length);
  for (const [i, point] of evidence.candidates.entries()) {
    values[i] = predict(point, evidence.remainders?.candidates[i]);
    if (problem.pacer.due()) await problem.pacer.pause();
  }
  const predicted = Float64Array.from(evidence.validation.coordinates, (point, i) =>
    predict(point, evidence.remainders?.validation[i]),
  );
  const outputs = measure(problem, quantity, evidence.validation.outputs);
  const high = firstValues(outputs);
  const known = Float64Array.of(smallest(values), largest(values), smallest(high), largest(high));
  const [range, floor] = [largest(known) - smallest(known), roundOff(known, problem.resolution)];
  const missed = await witness.inQuantity(
    (output) => rowOf(problem, quantity, output),
    effectOf(problem, quantity, evidence.surrogate),
    range <= floor,
  );

  // The quantity is its own surrogate, with one coordinate.
  const unit = safeUnit(range);
  const coordinate = (value: number): number[] => [(value - values[0]) / unit];
  const crossings = witness.crossings.map(({ centre, from, to, share }) => {
    const [start, before, after] = [centre, from, to].map((point) => coordinate(predict(point)));
    return { centre: start, from: before, to: after, share };
  });
  const valueIn = (output: Float64Array): Float64Array =>
    Float64Array.of(quantity.value(rowOf(problem, quantity, output)));
  const scalar = {
    surrogate: { base: values.slice(0, 1), modes: [Float64Array.of(unit)] },
    candidates: Array.from(values, coordinate),
    selected: evidence.selected,
    leftOut: evidence.leftOut.map((run) => ({
      high: valueIn(run.high),
      predicted: valueIn(run.predicted),
    })),
    validation: { coordinates: Array.from(predicted, coordinate), outputs },
  };
  const estimator = await CorrectedEstimator.of(scalar, { crossings, missed }, problem.pacer);
  return summarise(problem, quantity, estimator, (level, moments) =>
    correctedExceedance(values, { high, predicted }, level, moments, floor),
  );
}

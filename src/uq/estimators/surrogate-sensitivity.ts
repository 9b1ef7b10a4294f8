import type { BifidelityModel } from "../surrogate/bifidelity-model.js";
import { batchSize, lastTime, rowOf, spreadIn } from "../fields.js";
import type { Evaluation, Indices, Response, Sensitivity } from "./sensitivity.js";
import { allowForError, PickFreeze, quantitySpreads, sensitivityOf } from "./sensitivity.js";
import { predictor } from "./quantities.js";
import type { Evidence } from "./corrected-estimator.js";
import { outputResponse } from "./direct-sensitivity.js";
import type { Statistics } from "./statistics.js";
import { outputAt } from "../surrogate/surrogate.js";
import { predictionAt } from "../surrogate/validation.js";
import type { Output, QuantityResult, UqProblem } from "../types.js";
import { difference, dot, rootMeanSquare, stdVector, variance } from "../../math/vectors.js";

// The design doubles until every index is this sure, or it has cost this many runs per candidate.
const FIRST_ROWS = 128;
const TARGET_HALF_WIDTH = 0.015;
const RUNS_PER_CANDIDATE = 64;

/** A guess, for progress reports. */
export function likelySensitivityRuns(candidates: number, runsPerRow: number): number {
  return Math.min(8 * FIRST_ROWS * runsPerRow, RUNS_PER_CANDIDATE * candidates);
}

/** Without a transport, distances between fields come from coordinates and the modes' inner products. */
async function surrogateResponse(problem: UqProblem, model: BifidelityModel): Promise<Response> {
  const { surrogate, remainder } = model.current;
  if (remainder) {
    return outputResponse(problem, surrogate.base.length, async (samples) => {
      const outputs: Output[] = [];
      for (const point of await model.coordinatesAt(samples)) {
        outputs.push({ values: outputAt(surrogate, remainder, point) });
        if (problem.pacer.due()) await problem.pacer.pause();
      }
      return outputs;
    });
  }
  const gramians: Float64Array[][] = [];
  for (let field = 0; field < problem.fields.length; field++) {
    const modes = surrogate.modes.map(lastTime(problem, field));
    gramians.push([]);
    for (const mode of modes) {
      gramians[field].push(Float64Array.from(modes, (other) => dot(mode, other)));
      if (problem.pacer.due()) await problem.pacer.pause();
    }
  }
  const step = new Float64Array(surrogate.modes.length);
  const predictors = Object.values(problem.quantities).map((quantity) =>
    predictor(problem, quantity, surrogate),
  );
  return {
    batch: batchSize(model.lowLength),
    async evaluate(samples) {
      const evaluations: Evaluation[] = [];
      for (const point of await model.coordinatesAt(samples)) {
        const quantities = predictors.map((predict) => predict(point));
        evaluations.push({ vector: Float64Array.from(point), quantities });
        if (problem.pacer.due()) await problem.pacer.pause();
      }
      return evaluations;
    },
    distance(field, a, b) {
      for (let k = 0; k < step.length; k++) step[k] = a[k] - b[k];
      return gramians[field].reduce((sum, row, k) => sum + step[k] * dot(row, step), 0);
    },
  };
}

function isSure(indices: Indices): boolean {
  return Object.values(indices).every(({ first, total, firstInterval, totalInterval }) => {
    const below = Math.max(first - firstInterval.lower, total - totalInterval.lower);
    const above = Math.max(firstInterval.upper - first, totalInterval.upper - total);
    return Math.max(below, above) <= TARGET_HALF_WIDTH;
  });
}

/** The spread of the surrogate's error over the validation runs, by output. */
function errorSpreads(problem: UqProblem, evidence: Evidence): number[] {
  const runs = evidence.validation.outputs.map(({ values }) => values);
  const predicted = runs.map((_, run) => predictionAt(evidence, run));
  const errorStd = stdVector(runs.map((values, i) => difference(values, predicted[i])));
  const ofQuantities = Object.values(problem.quantities).map((quantity) => {
    const measure = (values: Float64Array): number =>
      quantity.value(rowOf(problem, quantity, values));
    const errors = Float64Array.from(runs, (values, i) => measure(values) - measure(predicted[i]));
    return Math.sqrt(variance(errors));
  });
  const ofFields = problem.fields.map((_, field) =>
    rootMeanSquare(lastTime(problem, field)(errorStd)),
  );
  return [...ofFields, ...ofQuantities];
}

/** The indices of the fields at the last time and of the quantities, from low-fidelity runs only. */
export async function surrogateSensitivity(
  problem: UqProblem,
  model: BifidelityModel,
  statistics: Statistics,
  results: Record<string, QuantityResult>,
): Promise<Sensitivity> {
  const spreads = [
    ...problem.fields.map((_, field) => spreadIn(lastTime(problem, field), statistics, problem)),
    ...quantitySpreads(problem, results),
  ];
  const sums = new PickFreeze(problem, model.design, await surrogateResponse(problem, model));
  const budget = RUNS_PER_CANDIDATE * problem.settings.candidates;
  const unsure = (spread: number | null, output: number): boolean =>
    spread !== null && !isSure(sums.indices(output));
  for (let rows = FIRST_ROWS; spreads.some(unsure); rows *= 2) {
    if (rows > FIRST_ROWS && rows * sums.runsPerRow > budget) break;
    await sums.extendTo(rows);
  }

  const errors = errorSpreads(problem, model.current.evidence);
  const indices = spreads.map((spread, output) =>
    spread === null ? null : allowForError(sums.indices(output), errors[output] / spread),
  );
  return sensitivityOf(problem, results, indices);
}

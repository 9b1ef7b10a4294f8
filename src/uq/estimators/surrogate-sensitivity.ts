import type { BifidelityModel } from "../surrogate/bifidelity-model.js";
import { batchSize, lastTime, rowOf, spreadIn } from "../fields.js";
import type { Control, Evaluation, Indices, Response, Sensitivity } from "./sensitivity.js";
import { allowForError, PickFreeze, quantitySpreads, sensitivityOf } from "./sensitivity.js";
import { predictor } from "./quantities.js";
import type { Evidence } from "./corrected-estimator.js";
import { outputResponse } from "./direct-sensitivity.js";
import type { Statistics } from "./statistics.js";
import { fitPolynomial, MOST_FITTED_POINTS } from "../surrogate/polynomial.js";
import { outputAt } from "../surrogate/surrogate.js";
import { predictionAt } from "../surrogate/validation.js";
import type { Output, QuantityResult, Sample, UqProblem } from "../types.js";
import { difference, dot, rootMeanSquare, stdVector, variance } from "../../math/vectors.js";

// The design doubles until every index is this sure, or it has cost this many runs per candidate.
const FIRST_ROWS = 128;
const TARGET_HALF_WIDTH = 0.015;
const RUNS_PER_CANDIDATE = 64;
/** A control variate's own rows may use up this share of that half-width. */
const CONTROL_SHARE = 0.8;

/** A guess, for progress reports. */
export function likelySensitivityRuns(
  candidates: number,
  runsPerRow: number,
  isNoisy = false,
): number {
  return Math.min((isNoisy ? 1 : 8) * FIRST_ROWS * runsPerRow, RUNS_PER_CANDIDATE * candidates);
}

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
  return modeResponse(problem, model, (samples) => model.coordinatesAt(samples));
}

/** Without a transport, distances between fields come from coordinates and the modes' inner products. */
async function modeResponse(
  problem: UqProblem,
  model: BifidelityModel,
  coordinatesAt: (samples: Sample[]) => Promise<number[][]>,
): Promise<Response> {
  const { surrogate } = model.current;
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
      for (const point of await coordinatesAt(samples)) {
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

/** The surrogate with its coordinates from a polynomial of the parameters, which takes no run. */
async function controlOf(problem: UqProblem, model: BifidelityModel): Promise<Control | undefined> {
  const { design, current } = model;
  // The modes alone can be far from a surrogate that has a remainder.
  if (current.remainder) return undefined;
  const coordinates = current.evidence.candidates.slice(0, MOST_FITTED_POINTS);
  const points = coordinates.map((_, index) => design.candidate(index).parameters);
  const polynomial = fitPolynomial(points, coordinates);
  if (!polynomial) return undefined;
  const response = await modeResponse(problem, model, async (samples) =>
    samples.map(({ parameters }) => polynomial(parameters)),
  );
  const [same, more] = [0, 1].map(() => new PickFreeze(problem, design, response));
  return { same, more };
}

function isSure(indices: Indices, share = 1): boolean {
  return Object.values(indices).every(({ first, total, firstInterval, totalInterval }) => {
    const below = Math.max(first - firstInterval.lower, total - totalInterval.lower);
    const above = Math.max(firstInterval.upper - first, totalInterval.upper - total);
    return Math.max(below, above) <= share * TARGET_HALF_WIDTH;
  });
}

/** Noise keeps the indices from ever being sure, so there they may cost only what the other runs do. */
function affordableRuns({ settings, noise, costs }: UqProblem, most: number): number {
  const { candidates, highFidelityRuns, validationRuns } = settings;
  if (!noise?.present || !costs) return most;
  return Math.min(
    most,
    candidates + ((highFidelityRuns + validationRuns) * costs.high) / costs.low,
  );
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
  const most = RUNS_PER_CANDIDATE * problem.settings.candidates;
  const varying = [...spreads.keys()].filter((output) => spreads[output] !== null);
  const mayTake = (rows: number, budget: number): boolean =>
    rows === FIRST_ROWS || rows * sums.runsPerRow <= budget;
  const control = varying.length > 0 ? await controlOf(problem, model) : undefined;
  for (let rows = FIRST_ROWS; control && mayTake(rows, most); rows *= 2) {
    await control.more.extendTo(rows);
    if (varying.every((output) => isSure(control.more.indices(output), CONTROL_SHARE))) break;
  }
  for (
    let rows = FIRST_ROWS;
    varying.length > 0 && mayTake(rows, affordableRuns(problem, most));
    rows *= 2
  ) {
    for (const each of [sums, control?.same, control?.more]) await each?.extendTo(rows);
    if (varying.every((output) => isSure(sums.indices(output, control)))) break;
  }

  const errors = errorSpreads(problem, model.current.evidence);
  const indices = spreads.map((spread, output) =>
    spread === null ? null : allowForError(sums.indices(output, control), errors[output] / spread),
  );
  return sensitivityOf(problem, results, indices);
}

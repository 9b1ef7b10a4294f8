import type { Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import { BifidelityModel } from "./surrogate/bifidelity-model.js";
import { CorrectedEstimator } from "./estimators/corrected-estimator.js";
import { batchSize, spreadIn, wholeField } from "./fields.js";
import type { Findings } from "./findings.js";
import { judge, qualityOf, withCounts } from "./findings.js";
import type { SavedSurrogate } from "./surrogate/prediction.js";
import { correctedQuantity } from "./estimators/quantities.js";
import { checkSettings, runsToStopOn } from "./settings.js";
import type { Statistics } from "./estimators/statistics.js";
import { statisticsOf } from "./estimators/statistics.js";
import { surrogateSensitivity } from "./estimators/surrogate-sensitivity.js";
import { sampledEstimator } from "./estimators/plain-estimator.js";
import { createDesign } from "./sampling/design.js";
import { type Ending, firstCandidates, refine } from "./refinement.js";
import type { UqProblem, QuantityResult, SurrogateForm } from "./types.js";
import { errorByRank, predictionAt } from "./surrogate/validation.js";
import { difference, meanVector, rootMeanSquare, roundOff, stdVector } from "../math/vectors.js";
import { surrogateVerdict } from "./verdict.js";

export interface Spread<T = Float64Array> {
  mean: T;
  std: T;
}

/** Lists are by field. */
export interface ValidationFindings {
  form: SurrogateForm;
  runs: number;
  errorByRank: number[][];
  relativeError: (number | null)[];
  /** Plain statistics of the model and of the uncorrected surrogate over the validation runs. */
  high: Spread;
  bifidelity: Spread;
  comparison: {
    parameters: ParameterValues;
    high: Float64Array;
    bifidelity: Float64Array;
    low: Float64Array;
  };
}

export interface BifidelityFindings extends Findings {
  selectedPoints: ParameterValues[];
  surrogate: SavedSurrogate;
  validation: ValidationFindings;
}

/** Moves one parameter at a time, and names those that leave the low-fidelity output unchanged. */
async function blindSpots(problem: UqProblem, model: BifidelityModel): Promise<string[]> {
  const [start, ...probes] = model.design.probes();
  const [{ values: reference }] = await problem.low([start]);
  const floor = roundOff(reference, 0);
  const unchanged: boolean[] = [];
  const batch = batchSize(model.lowLength);
  for (let from = 0; from < probes.length; from += batch) {
    for (const { values } of await problem.low(probes.slice(from, from + batch))) {
      unchanged.push(rootMeanSquare(difference(values, reference)) <= floor);
    }
  }
  return problem.space.groups.filter((_, group) => unchanged[group]).map(({ name }) => name);
}

export function blindWarning(names: string[], how: string): Warning {
  return {
    code: "blind-low-fidelity",
    message:
      `The low-fidelity model ${how} ${names.join(", ")}. If the high-fidelity model does, the ` +
      "surrogate and the sensitivities miss that spread, and only the validation runs show it: " +
      "choose a low-fidelity model that sees every parameter.",
  };
}

async function build(problem: UqProblem): Promise<{ model: BifidelityModel; ending: Ending }> {
  const { candidates, highFidelityRuns, validationRuns, tolerance } = problem.settings;
  const design = createDesign(problem.space, problem.settings);
  // Toward a tolerance the validation runs are those of "sampling", which can then take over.
  const validation = tolerance === undefined ? design.validation : design.plain;
  const model = await BifidelityModel.start(problem, { ...design, validation });
  const blind = await blindSpots(problem, model);
  if (blind.length > 0) problem.warn(blindWarning(blind, "does not respond to"));
  await model.raiseCandidates(tolerance === undefined ? candidates : firstCandidates(problem));
  const firstRuns = tolerance === undefined ? validationRuns : runsToStopOn(validationRuns);
  await model.raiseRuns(highFidelityRuns, firstRuns);
  const ending = tolerance === undefined ? "met" : await refine(problem, model, tolerance);
  const rank = model.current.used.length;
  if (rank < highFidelityRuns) {
    problem.warn({
      code: "rank-exhausted",
      message:
        `The low-fidelity snapshots have rank ${rank}, so the surrogate uses ${rank} ` +
        `of the ${highFidelityRuns} points that ${problem.prefix}highFidelityRuns allows. ` +
        "More would add nothing to it.",
    });
  }
  return { model, ending };
}

async function validate(
  problem: UqProblem,
  model: BifidelityModel,
  statistics: Statistics,
): Promise<ValidationFindings> {
  const { evidence, form } = model.current;
  const errors = await errorByRank(problem, model.current);
  const high = evidence.validation.outputs.map(({ values }) => values);
  const predicted: Float64Array[] = [];
  for (const run of high.keys()) {
    predicted.push(predictionAt(evidence, run));
    if (problem.pacer.due()) await problem.pacer.pause();
  }
  const first = model.design.validation(0);
  const [{ values: low }] = await problem.low([first]);
  return {
    form,
    runs: model.validationRuns,
    errorByRank: errors,
    relativeError: errors.map((byRank, field) => {
      const spread = spreadIn(wholeField(problem, field), statistics, problem);
      return spread === null ? null : byRank[byRank.length - 1] / spread;
    }),
    high: { mean: meanVector(high), std: stdVector(high) },
    bifidelity: { mean: meanVector(predicted), std: stdVector(predicted) },
    comparison: { parameters: first.parameters, high: high[0], bifidelity: predicted[0], low },
  };
}

export async function bifidelityStudy(given: UqProblem): Promise<BifidelityFindings> {
  checkSettings(given);
  const [problem, samples] = withCounts(given);
  const { settings, pacer } = problem;
  const { model, ending } = await build(problem);
  const { design, pool } = model;
  const { evidence, surrogate, used, triangle, states } = model.current;
  const met = ending !== "missed";
  const witness = model.witness();
  const corrected = await CorrectedEstimator.of(evidence, await witness.inFields(), pacer);
  const estimator =
    ending === "sampled"
      ? sampledEstimator(problem, evidence.validation.outputs, corrected)
      : corrected;
  const estimates = await statisticsOf(estimator, settings.quantiles, pacer);
  const { statistics } = estimates;
  const validation = await validate(problem, model, statistics);
  const quantities: [string, QuantityResult][] = [];
  for (const [name, quantity] of Object.entries(problem.quantities)) {
    quantities.push([name, await correctedQuantity(problem, quantity, evidence, witness)]);
  }
  const fields = qualityOf(problem, estimates, evidence.validation.outputs, validation.errorByRank);
  return {
    statistics,
    quantities: Object.fromEntries(quantities),
    ...judge(problem, { ...estimates, fields, quantities, met }, (varying) =>
      surrogateVerdict(problem, varying, model.exhausted),
    ),
    ...(settings.sensitivity &&
      (await surrogateSensitivity(problem, model, statistics, Object.fromEntries(quantities)))),
    samples: { ...samples, candidates: pool.size },
    selectedPoints: used.map((index) => design.candidate(index).parameters),
    surrogate: {
      ...surrogate,
      weights: model.weights,
      ranges: Object.fromEntries(model.ranges),
      coordinates: triangle,
      ...(states && { states }),
    },
    validation,
  };
}

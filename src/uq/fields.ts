// Views of the fields within an output, which is indexed by field, then time, then cell.
import type { Statistics } from "./estimators/statistics.js";
import type { UqProblem } from "./types.js";
import { part, rootMeanSquare, roundOff } from "../math/vectors.js";

/** A study holds about this many numbers of model output at once, besides the runs that it keeps. */
const BATCH_NUMBERS = 4e6;

/** How many outputs of a given length to ask a model for at once. */
export function batchSize(outputLength: number): number {
  return Math.max(16, Math.min(1024, Math.floor(BATCH_NUMBERS / outputLength)));
}

export type View = (values: Float64Array) => Float64Array;

export function wholeField(problem: UqProblem, field: number): View {
  return (values) => part(values, field, problem.fields.length);
}

export function lastTime(problem: UqProblem, field: number): View {
  return (values) => part(wholeField(problem, field)(values), problem.times - 1, problem.times);
}

/** The root mean square of the standard deviation in a view, or null if that is only round-off. */
export function spreadIn(view: View, { mean, std }: Statistics, problem: UqProblem): number | null {
  const spread = rootMeanSquare(view(std));
  return spread > roundOff(view(mean), problem.resolution) ? spread : null;
}

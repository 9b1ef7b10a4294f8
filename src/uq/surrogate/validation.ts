import type { Evidence } from "../estimators/corrected-estimator.js";
import { wholeField } from "../fields.js";
import type { UqProblem } from "../types.js";
import { addScaled, difference, rootMeanSquare } from "../../math/vectors.js";
import { expand } from "./basis.js";
import type { Remainder } from "./transport.js";

/** The surrogate at validation run `run`. */
export function predictionAt(
  { surrogate, validation, remainders }: Evidence,
  run: number,
): Float64Array {
  const values = expand(surrogate, validation.coordinates[run]);
  if (remainders) addScaled(values, 1, remainders.validation[run]);
  return values;
}

/**
 * By field, the root mean square error averaged over the validation runs, for the surrogates on the
 * first 1, 2, ... selected points.
 */
export async function errorByRank(
  problem: UqProblem,
  { evidence, remainder }: { evidence: Evidence; remainder?: Remainder },
): Promise<number[][]> {
  const { surrogate, validation } = evidence;
  const views = problem.fields.map((_, field) => wholeField(problem, field));
  const sums = views.map(() => Array.from({ length: surrogate.modes.length + 1 }, () => 0));
  function add(rank: number, error: Float64Array): void {
    views.forEach((view, field) => (sums[field][rank] += rootMeanSquare(view(error))));
  }
  for (const [run, { values }] of validation.outputs.entries()) {
    const point = validation.coordinates[run];
    const remainders = remainder?.byRank(point);
    const residual = difference(values, surrogate.base);
    add(0, residual);
    for (const [k, mode] of surrogate.modes.entries()) {
      addScaled(residual, -point[k], mode);
      add(k + 1, remainders ? difference(residual, remainders[k]) : residual);
    }
    if (problem.pacer.due()) await problem.pacer.pause();
  }
  return sums.map((byRank) => byRank.map((sum) => sum / validation.outputs.length));
}

/** What is left of the error after the last `added` points, against the best that came before. */
export function recentGain(errors: number[], added: number): number {
  const before = Math.min(...errors.slice(0, Math.max(1, errors.length - added)));
  return before > 0 ? errors[errors.length - 1] / before : 1;
}

import type { Evidence } from "../estimators/corrected-estimator.js";
import { wholeField } from "../fields.js";
import type { UqProblem } from "../types.js";
import { addScaled, difference, rootMeanSquare } from "../../math/vectors.js";

/**
 * The root mean square error of a field, averaged over the validation runs, for the surrogates on
 * the first 1, 2, ... selected points.
 */
export async function errorByRank(
  problem: UqProblem,
  { surrogate, validation }: Evidence,
  field: number,
): Promise<number[]> {
  const view = wholeField(problem, field);
  const sums = Array.from({ length: surrogate.modes.length + 1 }, () => 0);
  for (const [run, { values }] of validation.outputs.entries()) {
    const residual = difference(view(values), view(surrogate.base));
    sums[0] += rootMeanSquare(residual);
    for (const [k, mode] of surrogate.modes.entries()) {
      addScaled(residual, -validation.coordinates[run][k], view(mode));
      sums[k + 1] += rootMeanSquare(residual);
    }
    if (problem.pacer.due()) await problem.pacer.pause();
  }
  return sums.map((sum) => sum / validation.outputs.length);
}

/** What is left of the error after the last `added` points, against the best that came before. */
export function recentGain(errors: number[], added: number): number {
  const before = Math.min(...errors.slice(0, Math.max(1, errors.length - added)));
  return before > 0 ? errors[errors.length - 1] / before : 1;
}

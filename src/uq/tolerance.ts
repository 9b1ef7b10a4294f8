// What both methods share on the way to a `tolerance`.
import { rounded } from "../errors.js";
import { roundOff } from "../math/vectors.js";
import { type Estimator, meanReach } from "./estimators/estimator.js";
import { wholeField } from "./fields.js";
import { SCRAMBLINGS } from "./sampling/design.js";
import type { Output, UqProblem } from "./types.js";

/**
 * The first field's largest half-width, and the share of its cells in which that is round-off.
 * `sample` is any high-fidelity output.
 */
export async function survey(
  problem: UqProblem,
  estimator: Estimator,
  sample: Output,
): Promise<{ width: number; constant: number }> {
  const cells = wholeField(problem, 0)(sample.values);
  const floor = roundOff(cells, problem.resolution);
  let [width, constant] = [0, 0];
  for (let cell = 0; cell < cells.length; cell++) {
    const reach = meanReach(estimator.moments(cell));
    width = Math.max(width, reach);
    if (reach <= floor) constant++;
    if (problem.pacer.due()) await problem.pacer.pause();
  }
  return { width, constant: constant / cells.length };
}

/** A Sobol' sequence is at its best on a power of two of points. */
export function nextCount(count: number, { settings }: UqProblem): number {
  if (settings.sequence === "random") return Math.ceil(1.25 * count);
  let next = SCRAMBLINGS;
  while (next <= count) next *= 2;
  return next;
}

export function warnOfTolerance(problem: UqProblem, halfWidth: number, remedy: string): void {
  const { prefix, settings } = problem;
  problem.warn({
    code: "tolerance-not-met",
    message:
      `The interval's largest half-width is ${rounded(halfWidth)}, above ` +
      `${prefix}tolerance = ${settings.tolerance}. ${remedy}`,
  });
}

export function budgetRemedy({ prefix, settings }: UqProblem): string {
  return `The budget of ${settings.maxRuns} high-fidelity runs is spent: raise ${prefix}maxRuns.`;
}

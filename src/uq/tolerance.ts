// Spends runs until the mean of the first field is as sure as `tolerance` asks. Decisions rest on
// results alone, never on timings, so that a study is the same on any machine.
import { rounded } from "../errors.js";
import type { BifidelityModel } from "./surrogate/bifidelity-model.js";
import { CorrectedEstimator } from "./estimators/corrected-estimator.js";
import { meanReach } from "./estimators/estimator.js";
import { sizesIn } from "./fields.js";
import { MAX_CANDIDATES, MAX_RANK } from "./settings.js";
import { studentFactor } from "../math/student.js";
import type { UqProblem } from "./types.js";
import { errorByRank, recentGain } from "./surrogate/validation.js";

/** `tolerance` may multiply the candidates by this much. */
const CANDIDATE_GROWTH = 32;

/** The largest half-width over the cells, and the largest of each of its two parts. */
interface Widths {
  total: number;
  candidates: number;
  validation: number;
}

async function widthsOf(problem: UqProblem, model: BifidelityModel): Promise<Widths> {
  const blind = await model.witness().inFields();
  const estimator = await CorrectedEstimator.of(model.evidence, blind, problem.pacer);
  const widths = { total: 0, candidates: 0, validation: 0 };
  const [cells] = sizesIn(problem, estimator.length);
  for (let cell = 0; cell < cells; cell++) {
    const moments = estimator.moments(cell);
    const { candidates, validation } = moments.meanErrors;
    widths.total = Math.max(widths.total, meanReach(moments));
    widths.candidates = Math.max(widths.candidates, candidates);
    widths.validation = Math.max(widths.validation, validation);
    if (problem.pacer.due()) await problem.pacer.pause();
  }
  return widths;
}

/** Adds runs to the basis if its last ones cut the error more than as many validation runs would. */
async function addRuns(problem: UqProblem, model: BifidelityModel, left: number): Promise<void> {
  const { rank, validationRuns } = model;
  const width = (runs: number): number => studentFactor(runs - 1) / Math.sqrt(runs);
  const points = Math.min(left, MAX_RANK - rank, Math.ceil(rank / 2));
  const errors = await errorByRank(problem, model.evidence, 0);
  const basisGain = rank < 3 ? 0 : recentGain(errors, points);
  const validationGain = width(validationRuns + points) / width(validationRuns);
  if (points > 0 && !model.pool.exhausted && basisGain < validationGain) {
    await model.raiseRuns(rank + points, validationRuns);
  } else {
    await model.raiseRuns(rank, validationRuns + Math.min(left, Math.ceil(validationRuns / 4)));
  }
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

/** Returns whether the tolerance was met. */
export async function refine(
  problem: UqProblem,
  model: BifidelityModel,
  tolerance: number,
): Promise<boolean> {
  const { settings, prefix } = problem;
  const mostCandidates = Math.min(MAX_CANDIDATES, CANDIDATE_GROWTH * settings.candidates);
  for (;;) {
    const widths = await widthsOf(problem, model);
    if (widths.total <= tolerance) return true;
    const left = settings.maxRuns - model.rank - model.validationRuns;
    // Candidates are cheap, so they go first while they hold a fair part of the width.
    const candidatesMatter = widths.candidates > Math.max(tolerance, widths.validation) / 2;
    if (candidatesMatter && model.pool.size < mostCandidates) {
      await model.raiseCandidates(Math.min(mostCandidates, 2 * model.pool.size));
    } else if (widths.candidates > Math.max(tolerance, widths.validation)) {
      const remedy = `It is due to sampling ${model.pool.size} candidates: raise ${prefix}candidates or the tolerance.`;
      warnOfTolerance(problem, widths.total, remedy);
      return false;
    } else if (left > 0) {
      await addRuns(problem, model, left);
    } else {
      warnOfTolerance(problem, widths.total, budgetRemedy(problem));
      return false;
    }
  }
}

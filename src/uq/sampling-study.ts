import type { Design } from "./sampling/design.js";
import { createDesign, take } from "./sampling/design.js";
import type { Findings } from "./findings.js";
import { judge, qualityOf, withCounts } from "./findings.js";
import { plainEstimator } from "./estimators/plain-estimator.js";
import { plainQuantity } from "./estimators/quantities.js";
import { directSensitivity } from "./estimators/direct-sensitivity.js";
import { checkSettings, runsToStopOn } from "./settings.js";
import { statisticsOf } from "./estimators/statistics.js";
import { budgetRemedy, nextCount, survey, warnOfTolerance } from "./tolerance.js";
import type { Output, UqProblem } from "./types.js";
import { samplingVerdict } from "./verdict.js";

/** `tolerance` makes at least this many runs while some cell has not varied. */
const RUNS_FOR_A_CONSTANT = 64;

async function collect(
  problem: UqProblem,
  design: Design,
): Promise<{ outputs: Output[]; met: boolean }> {
  const { tolerance, highFidelityRuns, maxRuns } = problem.settings;
  const run = (from: number, to: number): Promise<Output[]> =>
    problem.high(take((index) => design.plain(index), from, to));
  if (tolerance === undefined) return { outputs: await run(0, highFidelityRuns), met: true };
  let outputs = await run(0, runsToStopOn(highFidelityRuns));
  for (;;) {
    const estimator = plainEstimator(outputs, problem.settings.sequence);
    const { width, constant } = await survey(problem, estimator, outputs[0]);
    // Runs that all agree say nothing of how large a rare event might be.
    const fewest = Math.min(
      maxRuns,
      constant === 1 ? maxRuns : constant > 0 ? RUNS_FOR_A_CONSTANT : 0,
    );
    if (width <= tolerance && outputs.length >= fewest) return { outputs, met: true };
    if (outputs.length >= maxRuns) {
      warnOfTolerance(problem, width, budgetRemedy(problem));
      return { outputs, met: false };
    }
    const count = Math.min(maxRuns, nextCount(outputs.length, problem));
    outputs = outputs.concat(await run(outputs.length, count));
  }
}

/** Quasi-Monte Carlo, or Monte Carlo, on the high-fidelity model alone. */
export async function samplingStudy(given: UqProblem): Promise<Findings> {
  checkSettings(given);
  const [problem, samples] = withCounts(given);
  const { settings, pacer } = problem;
  const design = createDesign(problem.space, settings);
  const { outputs, met } = await collect(problem, design);
  const estimator = plainEstimator(outputs, settings.sequence);
  const estimates = await statisticsOf(estimator, settings.quantiles, pacer);
  const { statistics } = estimates;
  const fields = qualityOf(problem, estimates, outputs);
  const quantities = Object.entries(problem.quantities).map(
    ([name, quantity]) => [name, plainQuantity(problem, quantity, outputs)] as const,
  );
  return {
    statistics,
    quantities: Object.fromEntries(quantities),
    ...judge(problem, { ...estimates, fields, quantities, met }, (varying) =>
      samplingVerdict(problem, varying),
    ),
    ...(settings.sensitivity &&
      (await directSensitivity(problem, design, statistics, Object.fromEntries(quantities)))),
    samples,
  };
}

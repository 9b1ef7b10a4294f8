import type { Design } from "./sampling/design.js";
import { createDesign, SCRAMBLINGS, take } from "./sampling/design.js";
import { sizesIn } from "./fields.js";
import type { Findings } from "./findings.js";
import { qualityOf, withCounts } from "./findings.js";
import { plainEstimator } from "./estimators/plain-estimator.js";
import { plainQuantity } from "./estimators/quantities.js";
import { directSensitivity } from "./estimators/direct-sensitivity.js";
import { checkSettings, runsToStopOn } from "./settings.js";
import { statisticsOf } from "./estimators/statistics.js";
import { budgetRemedy, warnOfTolerance } from "./tolerance.js";
import type { Output, UqProblem } from "./types.js";
import { samplingVerdict, withToleranceMissed } from "./verdict.js";

async function largestHalfWidth(problem: UqProblem, outputs: Output[]): Promise<number> {
  const estimator = plainEstimator(outputs, problem.settings.sequence);
  let width = 0;
  const [cells] = sizesIn(problem, estimator.length);
  for (let cell = 0; cell < cells; cell++) {
    width = Math.max(width, estimator.moments(cell).meanError);
    if (problem.pacer.due()) await problem.pacer.pause();
  }
  return width;
}

/** A Sobol' sequence is at its best on a power of two of points. */
function nextCount(count: number, { settings }: UqProblem): number {
  if (settings.sequence === "random") return Math.ceil(1.25 * count);
  let next = SCRAMBLINGS;
  while (next <= count) next *= 2;
  return next;
}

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
    const width = await largestHalfWidth(problem, outputs);
    if (width <= tolerance) return { outputs, met: true };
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
  const statistics = await statisticsOf(estimator, settings.quantiles, pacer);
  const verdict = samplingVerdict(problem, qualityOf(problem, statistics, outputs));
  const quantities = Object.entries(problem.quantities).map(
    ([name, quantity]) => [name, plainQuantity(problem, quantity, outputs)] as const,
  );
  return {
    statistics,
    quantities: Object.fromEntries(quantities),
    verdict: met ? verdict : withToleranceMissed(verdict, problem.prefix),
    ...(settings.sensitivity &&
      (await directSensitivity(problem, design, statistics, Object.fromEntries(quantities)))),
    samples,
  };
}

import type { Design } from "./sampling/design.js";
import { createDesign, SCRAMBLINGS, take } from "./sampling/design.js";
import { wholeField } from "./fields.js";
import type { Findings } from "./findings.js";
import { judge, qualityOf, withCounts } from "./findings.js";
import { meanReach } from "./estimators/estimator.js";
import { plainEstimator } from "./estimators/plain-estimator.js";
import { plainQuantity } from "./estimators/quantities.js";
import { directSensitivity } from "./estimators/direct-sensitivity.js";
import { checkSettings, runsToStopOn } from "./settings.js";
import { statisticsOf } from "./estimators/statistics.js";
import { budgetRemedy, warnOfTolerance } from "./tolerance.js";
import type { Output, UqProblem } from "./types.js";
import { roundOff } from "../math/vectors.js";
import { samplingVerdict } from "./verdict.js";

/** `tolerance` makes at least this many runs while some cell has not varied. */
const RUNS_FOR_A_CONSTANT = 64;

/** The first field's largest half-width, and the share of its cells that no run has seen vary. */
async function survey(
  problem: UqProblem,
  outputs: Output[],
): Promise<{ width: number; constant: number }> {
  const estimator = plainEstimator(outputs, problem.settings.sequence);
  const cells = wholeField(problem, 0)(outputs[0].values);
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
    const { width, constant } = await survey(problem, outputs);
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

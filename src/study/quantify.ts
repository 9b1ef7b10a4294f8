import type { Warning } from "../errors.js";
import { perAxis } from "../grid/grid.js";
import { parseScenario } from "../plan/parse.js";
import type { ScenarioInput } from "../scenario/types.js";
import { bifidelityStudy } from "../uq/bifidelity-study.js";
import { createPacer } from "../uq/pacer.js";
import { samplingStudy } from "../uq/sampling-study.js";
import { sensitivityRows } from "../uq/estimators/direct-sensitivity.js";
import { likelySensitivityRuns } from "../uq/estimators/surrogate-sensitivity.js";
import type { UqProblem } from "../uq/types.js";
import { assembleStudy } from "./assemble-study.js";
import { resultBase } from "./assemble.js";
import { PAIRS, withDiscretisation } from "./discretisation.js";
import { ensembleSeconds } from "./ensemble.js";
import { layoutOf } from "./flat-fields.js";
import { checkOptions, type ComputeOptions } from "./options.js";
import { guideNames } from "./outputs.js";
import { transportOf } from "./transport.js";
import { rowQuantities } from "./row-quantities.js";
import { highFidelityModel, lowFidelityModel, resolutionOf } from "./scenario-model.js";
import { Scheduler } from "./scheduler.js";
import {
  hasNoise,
  hasUnmeasuredNoise,
  planFiner,
  planStudy,
  type StudyPlan,
} from "./study-plan.js";
import type { StudyResult } from "./study-result.js";

/** The work that a study is sure or likely to do, for its progress reports. */
function expectedSeconds({ scenario, low, space }: StudyPlan): number {
  const { method, candidates, highFidelityRuns, validationRuns, sensitivity } = scenario.uq;
  const runsPerRow = space.factors.length + 2;
  if (method === "sampling") {
    const extra = sensitivity ? sensitivityRows(highFidelityRuns) * runsPerRow : 0;
    return (highFidelityRuns + extra) * ensembleSeconds(scenario);
  }
  const extra = sensitivity ? likelySensitivityRuns(candidates, runsPerRow, hasNoise(scenario)) : 0;
  return (
    (candidates + validationRuns + runsPerRow + extra) * ensembleSeconds(low) +
    (highFidelityRuns + validationRuns) * ensembleSeconds(scenario)
  );
}

async function runStudy(
  scheduler: Scheduler,
  plan: StudyPlan,
  signal: AbortSignal | undefined,
): Promise<StudyResult> {
  const { scenario } = plan;
  const warnings = [...plan.warnings];
  function warn(warning: Warning): void {
    if (!warnings.some(({ code }) => code === warning.code)) warnings.push(warning);
  }
  const problem: UqProblem = {
    space: plan.space,
    low: lowFidelityModel(scheduler, plan.low),
    high: highFidelityModel(scheduler, scenario, warn),
    fields: guideNames(scenario),
    layout: layoutOf(scenario, plan.low),
    grids: { high: perAxis(scenario.domain.cells), low: perAxis(plan.low.domain.cells) },
    quantities: rowQuantities(scenario),
    resolution: resolutionOf(scenario),
    noise: {
      remedy: "raise solver.particles or solver.repetitions",
      present: hasNoise(scenario),
      unmeasured: hasUnmeasuredNoise(scenario),
    },
    alike:
      plan.low.solver.method === scenario.solver.method && ![scenario, plan.low].some(hasNoise),
    transport: transportOf(plan),
    costs: { low: ensembleSeconds(plan.low), high: ensembleSeconds(scenario) },
    settings: scenario.uq,
    prefix: "uq.",
    pacer: createPacer(signal),
    warn,
  };
  scheduler.progress.expect(expectedSeconds(plan));
  const fine = scenario.uq.includeDiscretisation && planFiner(plan);
  if (fine) scheduler.progress.expect(PAIRS * (ensembleSeconds(scenario) + ensembleSeconds(fine)));
  const study = scenario.uq.method === "sampling" ? samplingStudy : bifidelityStudy;
  let findings = await study(problem);
  if (fine) findings = await withDiscretisation(scheduler, problem, { scenario, fine }, findings);
  return assembleStudy(plan, resultBase(scenario, warnings, scheduler.cost(scenario)), findings);
}

/**
 * The statistics of a scenario over its uncertain parameters, with 95% intervals and a verdict.
 *
 * @example
 * const study = await quantify({
 *   epsilon: 0.01,
 *   endTime: 0.2,
 *   domain: { length: 1, cells: 200 },
 *   ions: [{ density: "1 + a*sin(2*pi*x)" }],
 *   uncertain: { a: { distribution: "uniform", min: 0.1, max: 0.3 } },
 * });
 * console.log(study.mean.density[0], study.verdict.message);
 */
export async function quantify(
  scenario: ScenarioInput,
  options: ComputeOptions = {},
): Promise<StudyResult> {
  checkOptions(options);
  return Scheduler.use(options, (scheduler) =>
    runStudy(scheduler, planStudy(parseScenario(scenario)), options.signal),
  );
}

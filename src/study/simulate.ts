import { rounded, type Warning } from "../errors.js";
import type { JobResult } from "../executors/job.js";
import type { ParameterValues } from "../math/distribution.js";
import type { WrittenParameters } from "../scenario/units/parameters.js";
import { cellCentres, gridOf, product } from "../grid/grid.js";
import { parseScenario } from "../plan/parse.js";
import type { ScenarioInput } from "../scenario/types.js";
import { RecordLayout, type RecordViews } from "../run/record.js";
import { electricField } from "../grid/stencils.js";
import { massWarnings } from "../plan/fine-scan.js";
import { part } from "../math/vectors.js";
import { budgetsOf } from "../run/budgets.js";
import {
  meanFields,
  meanSpeciesFields,
  recordedSeries,
  resultBase,
  standardErrors,
  timeMeans,
} from "./assemble.js";
import { runEnsembles } from "./ensemble.js";
import { checkOptions, type ComputeOptions } from "./options.js";
import { completeParameters } from "../plan/parameters.js";
import { type Plan, planScenario } from "../plan/plan.js";
import type { Cost, History, PhaseSpace, RunResult } from "./result.js";
import { runQuantities } from "./run-quantities.js";
import { Scheduler } from "./scheduler.js";
import { ModeRecord, modesOf } from "./waves/modes.js";
import { probesOf } from "./waves/probes.js";

export interface SimulateOptions extends ComputeOptions {
  /** Values for uncertain parameters. The others take their medians. */
  parameters?: WrittenParameters;
}

function centres(length: number, cells: number): Float64Array {
  return cellCentres(gridOf({ length, cells }), 0);
}

function historyOf(layout: RecordLayout, views: RecordViews): History {
  const { clock, historySteps, mapColumns: columns, grid } = layout;
  const density = views.history.map((frame) => frame.density.slice());
  return {
    times: historySteps.map((step) => clock.timeAt(step)),
    ...recordedSeries(layout, views.history),
    ...(columns > 0 && { densityMap: { x: centres(grid.lengths[0], columns), density } }),
  };
}

function phaseSpaceOf(
  { clock, phaseSteps, phaseGrid, species }: RecordLayout,
  views: RecordViews,
): PhaseSpace | undefined {
  if (!phaseGrid) return undefined;
  const [lowest, highest] = phaseGrid.velocityRange;
  const rows = (index: number): Float64Array[] =>
    views.phaseSpace.map((all) => part(all, index, 1 + species.length).slice());
  return {
    times: phaseSteps.map((step) => clock.timeAt(step)),
    x: centres(phaseGrid.length, phaseGrid.columns),
    v: centres(highest - lowest, phaseGrid.rows).map((offset) => lowest + offset),
    density: rows(0),
    ...(species.length > 0 && {
      species: Object.fromEntries(species.map(({ name }, i) => [name, rows(i + 1)])),
    }),
  };
}

function phaseSpaceWarnings(
  { times, x, v, density }: PhaseSpace,
  length: number,
  history: History,
): Warning[] {
  const cell = (length / x.length) * (v[1] - v[0]);
  const shares = density.map((f, i) => {
    // Between two frames, the ions of an open box are known only to lie between theirs.
    const frames = [
      history.times.findLastIndex((time) => time <= times[i]),
      history.times.findIndex((time) => time >= times[i]),
    ];
    const mass = Math.min(...frames.map((frame) => history.conserved.mass[frame]));
    return mass > 0 ? (cell * f.reduce((sum, value) => sum + value)) / mass : 1;
  });
  const shown = Math.min(...shares);
  if (shown > 0.97) return [];
  const message = `Phase space shows only ${rounded(100 * shown, 2)}% of the ions. Widen output.phaseSpace.velocityRange.`;
  return [{ code: "phase-space-range", message }];
}

export function assembleRun(
  plan: Plan,
  parameters: ParameterValues,
  ensemble: JobResult,
  cost: Cost,
): RunResult {
  const { scenario } = plan;
  const layout = new RecordLayout(scenario);
  const views = layout.views(ensemble.mean);
  const series = recordedSeries(layout, views.outputs);
  const history = historyOf(layout, views);
  const fields = meanFields(layout, ensemble);
  const standardError = standardErrors(layout, ensemble);
  const phaseSpace = phaseSpaceOf(layout, views);
  const cropped = phaseSpace ? phaseSpaceWarnings(phaseSpace, layout.grid.lengths[0], history) : [];
  const misloaded = massWarnings(plan.start, history.conserved.mass[0]);
  const { parts } = views;
  const modes = ModeRecord.of(scenario, layout, ensemble.mean);
  const meanDensity = Math.max(...history.conserved.mass) / product(layout.grid.lengths);
  return {
    kind: "run",
    ...resultBase(
      scenario,
      [
        ...plan.warnings,
        ...misloaded,
        ...ensemble.warnings,
        ...cropped,
        ...(modes?.warnings() ?? []),
      ],
      cost,
    ),
    parameters,
    ...runQuantities(scenario, layout, ensemble),
    fields,
    ...(standardError && { standardError }),
    ...series,
    electricField: electricField(layout.grid, fields.potential),
    history,
    ...(phaseSpace && { phaseSpace }),
    ...(parts.probes && { probes: probesOf(scenario, parts.probes, phaseSpace) }),
    ...(modes && { modes: modesOf(scenario, parameters, modes, meanDensity) }),
    ...(scenario.species && { species: meanSpeciesFields(layout, ensemble) }),
    ...timeMeans(layout, ensemble),
    ...("budgets" in views.parts && { budgets: budgetsOf(views.parts.budgets) }),
  };
}

/** Runs a planned scenario at one point. */
export async function simulatePlan(
  scheduler: Scheduler,
  plan: Plan,
  parameters: ParameterValues,
  stage = "simulating",
): Promise<RunResult> {
  const request = { stage, scenario: plan.scenario, samples: [{ id: 0, parameters }] };
  const ensembles: JobResult[] = [];
  for await (const ensemble of runEnsembles(scheduler, request)) ensembles.push(ensemble);
  return assembleRun(plan, parameters, ensembles[0], scheduler.cost(plan.scenario));
}

/**
 * One simulation, or with `solver.repetitions` an ensemble with its standard error.
 *
 * @example
 * const run = await simulate({
 *   epsilon: 0.01,
 *   endTime: 0.2,
 *   domain: { length: 1, cells: 200 },
 *   ions: [{ density: "1 + 0.5*sin(2*pi*x)" }],
 * });
 * console.log(run.fields.density[0]);
 */
export async function simulate(
  scenario: ScenarioInput,
  options: SimulateOptions = {},
): Promise<RunResult> {
  checkOptions(options, ["parameters"]);
  return Scheduler.use(options, (scheduler) => {
    const checked = parseScenario(scenario);
    const parameters = completeParameters(checked, options.parameters);
    return simulatePlan(scheduler, planScenario(checked, [parameters]), parameters);
  });
}

import { badValue, rounded, type Warning } from "../errors.js";
import { gridOf } from "../grid/grid.js";
import { METHODS } from "../methods/methods.js";
import { parseScenario } from "../plan/parse.js";
import type { ScenarioInput } from "../scenario/types.js";
import { log } from "../math/portable.js";
import { resampler } from "../grid/resample.js";
import { ensembleSeconds } from "./ensemble.js";
import { checkOptions } from "./options.js";
import { completeParameters } from "../plan/parameters.js";
import { planScenario } from "../plan/plan.js";
import { refined } from "../plan/refine.js";
import type { Convergence, RunResult } from "./result.js";
import { Scheduler } from "./scheduler.js";
import { type SimulateOptions, simulatePlan } from "./simulate.js";

export interface ConvergeOptions extends SimulateOptions {
  /** How many resolutions to run, each twice as fine as the last: 3 (the default) to 6. */
  levels?: number;
}

/** Differences below this are round-off and the field solver's tolerance. */
const NEGLIGIBLE = 1e-11;
/** Below this order, the differences say little about the error. */
const LOWEST_ORDER = 0.5;

function distance(a: Float64Array, b: Float64Array): number {
  return Math.sqrt(
    a.reduce((sum, value, j) => sum + (value - b[j]) * (value - b[j]), 0) / a.length,
  );
}

const WALL_VALUES = ["ionFlux", "potential", "meanEnergy", "energySpread", "meanAngle"] as const;

/** What is compared, by name: the fields, averaged over time if they can be, and the walls' values. */
function comparedIn({ fields, average, walls = {} }: RunResult): Record<string, Float64Array> {
  const values = WALL_VALUES.filter((name) => name !== "meanAngle" || "velocityY" in fields);
  const ofFields = Object.entries(fields).map(([name, rows]) => [
    name,
    average?.fields[name] ?? rows[rows.length - 1],
  ]);
  const ofWalls = Object.entries(walls).flatMap(([side, wall]) =>
    values.map((name) => [`${side}.${name}`, Float64Array.of(wall[name])]),
  );
  return Object.fromEntries([...ofFields, ...ofWalls]) as Record<string, Float64Array>;
}

function compare(runs: RunResult[]): Convergence {
  const [{ scenario, times, average }] = runs;
  const grids = runs.map((run) => gridOf(run.scenario.domain, scenario.boundaries));
  const coarsen = grids.slice(1).map((fine, level) => resampler(fine, grids[level].cells, "cubic"));
  const expectedOrder = METHODS[scenario.solver.method].order;
  const convergence: Convergence = {
    time: average?.to ?? times[times.length - 1],
    cells: runs.map((run) => run.scenario.domain.cells),
    expectedOrder,
    differences: {},
    order: {},
    error: {},
  };
  const levels = runs.map(comparedIn);
  for (const name of Object.keys(levels[0])) {
    const rows = levels.map((level) => level[name]);
    const gaps = rows
      .slice(1)
      .map((row, level) => distance(rows[level], row.length > 1 ? coarsen[level](row) : row));
    const [before, last] = gaps.slice(-2);
    const scale = name === "density" ? rows[0].reduce((a, b) => Math.max(a, b)) : 1;
    const ratio = Math.min(before, last) > NEGLIGIBLE * scale ? before / last : null;
    // What is left beyond the finest run is a geometric series, trusted no further than the method's order.
    const shrink = Math.min(Math.max(ratio ?? Infinity, Math.SQRT2), 1 << expectedOrder);
    convergence.differences[name] = gaps;
    convergence.order[name] = ratio && log(ratio) / Math.LN2;
    convergence.error[name] = gaps.reduce((sum, gap) => sum + gap) + last / (shrink - 1);
  }
  return convergence;
}

function convergenceWarnings({ order }: Convergence, finerRuns: RunResult[]): Warning[] {
  const warnings = finerRuns
    .slice(-1)
    .flatMap(({ warnings: own }) =>
      own
        .filter(({ code }) => code === "numerical-heating")
        .map(({ code, message }) => ({ code, message: `On the finest grid: ${message}` })),
    );
  if (order.density === null || order.density >= LOWEST_ORDER) return warnings;
  const message =
    `The density converges at order ${rounded(order.density, 2)}, so its error estimate is only a guide. ` +
    "Particle noise, a broken wave or a jump in the data does this: try more solver.particles, " +
    "or judge by the velocity and the potential.";
  return [...warnings, { code: "not-converging", message }];
}

/**
 * Runs a scenario, and again at finer resolutions. Returns the first run, with its observed order
 * and an estimate of its discretisation error.
 *
 * @example
 * const { convergence } = await converge(scenario);
 * console.log(convergence.order.density, convergence.error.density);
 */
export async function converge(
  scenario: ScenarioInput,
  options: ConvergeOptions = {},
): Promise<RunResult & { convergence: Convergence }> {
  checkOptions(options, ["parameters", "levels"]);
  const { levels = 3 } = options;
  if (!Number.isInteger(levels) || levels < 3 || levels > 6)
    throw badValue("levels", levels, "use 3, 4, 5 or 6.");
  return Scheduler.use(options, async (scheduler) => {
    const checked = parseScenario(scenario);
    const parameters = completeParameters(checked, options.parameters);
    const plans = [planScenario(checked, [parameters])];
    for (let level = 1; level < levels; level++)
      plans.push(refined(plans[0].scenario, 1 << level, [parameters]));
    for (const plan of plans) scheduler.progress.expect(ensembleSeconds(plan.scenario));

    const runs: RunResult[] = [];
    for (const plan of plans) {
      runs.push(
        await simulatePlan(scheduler, plan, parameters, `level ${runs.length + 1} of ${levels}`),
      );
    }
    const convergence = compare(runs);
    const warnings = [...runs[0].warnings, ...convergenceWarnings(convergence, runs.slice(1))];
    return { ...runs[0], warnings, cost: scheduler.cost(plans[0].scenario), convergence };
  });
}

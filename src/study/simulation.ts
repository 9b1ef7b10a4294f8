import { massWarnings } from "../plan/fine-scan.js";
import { badInput, badValue, InputError, type Warning } from "../errors.js";
import { checkOptionNames } from "../checks.js";
import type { WrittenParameters } from "../scenario/units/parameters.js";
import { columnsOf } from "../run/diagnostics/diagnostics.js";
import { parseScenario } from "../plan/parse.js";
import type { Scenario, ScenarioInput } from "../scenario/types.js";
import { fieldsOf } from "../run/fields.js";
import { Run } from "../run/run.js";
import { Workspace } from "../kernels/workspace.js";
import { axesOf, seriesOf } from "./assemble.js";
import { completeParameters } from "../plan/parameters.js";
import { planScenario } from "../plan/plan.js";
import type { ParticleSet, ResultBase } from "./result.js";

/** The fields at one instant, by cell, with the names of a field set. */
export interface Snapshot {
  density: Float64Array;
  potential: Float64Array;
  temperature: Float64Array;
  [field: string]: Float64Array;
}

/** A run that its caller steps, on the caller's thread. What it returns are copies. */
export interface Simulation {
  /** With all defaults filled in. */
  readonly scenario: Scenario;
  readonly axes: ResultBase["axes"];
  readonly timeStep: number;
  /** The steps from 0 to `endTime`. Stepping may go on past it. */
  readonly totalSteps: number;
  readonly stepsTaken: number;
  readonly time: number;
  step(count?: number): void;
  fields(): Snapshot;
  /** Mass, momentum, energy and its parts, with the names of a result's `conserved`. */
  conserved(): Record<string, number>;
  /** For the particle methods. */
  particles(): ParticleSet;
  warnings(): Warning[];
  /** Frees the memory. Calling it again does nothing. */
  dispose(): void;
}

/**
 * Starts a run for stepping by hand. It follows the first repetition of `simulate` to the bit.
 *
 * @example
 * const live = await createSimulation(scenario);
 * live.step(10);
 * console.log(live.time, live.fields().density);
 * live.dispose();
 */
export async function createSimulation(
  source: ScenarioInput,
  options: { parameters?: WrittenParameters } = {},
): Promise<Simulation> {
  checkOptionNames(options, ["parameters"]);
  return openSimulation(source, options.parameters).simulation;
}

/** A simulation with the run that it steps, which the browser page watches more closely. */
export function openSimulation(
  source: ScenarioInput,
  given?: WrittenParameters,
): { simulation: Simulation; run: Run } {
  const checked = parseScenario(source);
  const parameters = completeParameters(checked, given);
  const { scenario, warnings, start } = planScenario(checked, [parameters]);
  const workspace = Workspace.acquire();
  let state: { run: Run; workspace: Workspace } | undefined;
  try {
    const run = new Run(workspace, scenario, { parameters, sample: 0, repetition: 0 });
    warnings.push(...massWarnings(start, run.observe().readings.mass));
    state = { run, workspace };
  } catch (error) {
    workspace.release();
    throw error;
  }
  return { simulation: liveSimulation(scenario, warnings, state), run: state.run };
}

function liveSimulation(
  scenario: Scenario,
  planWarnings: Warning[],
  state: { run: Run; workspace: Workspace } | undefined,
): Simulation {
  function run(): Run {
    if (!state) throw new InputError("This simulation is disposed: create another.");
    return state.run;
  }
  const { grid, clock } = run();
  let stepsTaken = 0;

  return {
    scenario,
    axes: axesOf(grid),
    timeStep: clock.timeStep,
    totalSteps: clock.steps,
    get stepsTaken() {
      return stepsTaken;
    },
    get time() {
      return clock.timeAt(stepsTaken);
    },
    step(count = 1) {
      if (!Number.isInteger(count) || count < 0)
        throw badInput("The count of steps", count, "use a whole number, 0 or more.");
      const current = run();
      for (const end = stepsTaken + count; stepsTaken < end; stepsTaken++) current.step();
    },
    fields: () => fieldsOf(run().observe().observation) as Snapshot,
    conserved() {
      const series = Object.entries(
        seriesOf(columnsOf(grid.dimension), [run().observe().readings]).conserved,
      );
      return Object.fromEntries(series.map(([name, [value]]) => [name, value]));
    },
    particles() {
      const particles = run().solver.particles?.();
      if (particles) return particles;
      throw badValue("solver.method", scenario.solver.method, "it has no particles. Use fields().");
    },
    warnings() {
      run().observe();
      return [...planWarnings, ...run().warnings()];
    },
    dispose() {
      state?.workspace.release();
      state = undefined;
    },
  };
}

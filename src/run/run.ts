import { rounded, SolveError, type Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import type { Grid } from "../grid/grid.js";
import type { Method, RunScenario, SolverSettings } from "../scenario/types.js";
import type { Workspace } from "../kernels/workspace.js";
import { ApPic } from "../methods/ap-pic.js";
import { ApPic2 } from "../methods/ap-pic2.js";
import { Clock } from "./clock.js";
import { Dvm } from "../methods/dvm.js";
import { EulerPoisson } from "../methods/euler-poisson.js";
import { Euler } from "../methods/euler.js";
import { Pic } from "../methods/pic.js";
import { Problem } from "../formulas/problem.js";
import type { Observation, Setup, Solver } from "../methods/solver.js";
import { Accountant, energyOf, type Totals } from "./totals.js";
import { energyWarnings } from "./warnings.js";

const SOLVERS: Record<Method, new (setup: Setup) => Solver> = {
  "ap-pic2": ApPic2,
  "ap-pic": ApPic,
  pic: Pic,
  dvm: Dvm,
  euler: Euler,
  "euler-poisson": EulerPoisson,
};

/** What tells one run of a scenario from another. */
export interface RunIdentity {
  parameters: ParameterValues;
  sample: number;
  repetition: number;
}

/** One solve of a planned scenario. Its failures say at what time they came. */
export class Run {
  readonly grid: Grid;
  readonly clock: Clock;
  readonly solver: Solver;
  stepsTaken = 0;
  private readonly accountant: Accountant;
  private readonly settings: SolverSettings;
  /** The free energy when first observed, and its largest change since, as a share of that. */
  private energy?: { start: number; change: number };

  constructor(
    workspace: Workspace,
    scenario: RunScenario,
    { parameters, sample, repetition }: RunIdentity,
  ) {
    const problem = Problem.of(scenario);
    this.grid = problem.grid;
    this.settings = scenario.solver;
    this.clock = new Clock(scenario);
    workspace.kernels.selectStream(scenario.solver.seed, sample, repetition);
    try {
      this.solver = new SOLVERS[scenario.solver.method]({
        workspace,
        grid: this.grid,
        settings: scenario.solver,
        epsilon: problem.epsilon(workspace, parameters),
        timeStep: this.clock.timeStep,
        populations: problem.populations(workspace, parameters),
        repetition,
      });
    } catch (error) {
      throw this.dated(error);
    }
    this.accountant = new Accountant(workspace, this.grid, this.solver.epsilon);
  }

  get time(): number {
    return this.clock.timeAt(this.stepsTaken);
  }

  step(): void {
    try {
      this.solver.step();
    } catch (error) {
      throw this.dated(error);
    }
    this.stepsTaken++;
  }

  observe(): { observation: Observation; totals: Totals } {
    try {
      const observation = this.solver.observe();
      const totals = this.accountant.totals(observation);
      // Every value enters one of these sums, so none can be NaN or infinite unnoticed.
      const sums = [totals.mass, energyOf(totals), totals.chargeSeparation, ...totals.momentum];
      if (!sums.every(Number.isFinite))
        throw new SolveError("its values are no longer finite. Try a smaller solver.timeStep.");
      this.watchEnergy(this.accountant.freeEnergy(observation, totals), totals);
      return { observation, totals };
    } catch (error) {
      throw this.dated(error);
    }
  }

  /** What the steps so far, and the energy at each observation, give reason to doubt. */
  warnings(): Warning[] {
    return [...this.solver.warnings(), ...energyWarnings(this.settings, this.energy?.change ?? 0)];
  }

  private watchEnergy(free: number, { mass, kineticEnergy }: Totals): void {
    this.energy ??= { start: free, change: 0 };
    const roundOff = 1e-11 * (kineticEnergy + mass);
    const change = (free - this.energy.start) / Math.max(this.energy.start, roundOff);
    if (Math.abs(change) > Math.abs(this.energy.change)) this.energy.change = change;
  }

  private dated(error: unknown): unknown {
    if (!(error instanceof SolveError)) return error;
    return new SolveError(`The solve failed at t = ${rounded(this.time, 4)}: ${error.message}`);
  }
}

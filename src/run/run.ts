import type { Surroundings } from "../formulas/surroundings.js";
import { METHODS } from "../methods/methods.js";
import { rounded, SolveError, type Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import type { Grid } from "../grid/grid.js";
import type { RunScenario } from "../scenario/types.js";
import type { Address, Workspace } from "../kernels/workspace.js";
import { Clock } from "./clock.js";
import { Problem } from "../formulas/problem.js";
import type { Observation, Solver } from "../methods/solver.js";
import type { Instant } from "./diagnostics/diagnostic.js";
import { type Column, columnsOf, measure, type Readings } from "./diagnostics/diagnostics.js";
import { EnergyWatch } from "./energy-watch.js";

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
  readonly surroundings: Surroundings;
  readonly workspace: Workspace;
  private readonly state: { steps: number; particleSteps: number };
  private readonly columns: Column[];
  private readonly energy: EnergyWatch;
  private readonly electrons: Address;
  private seen: { steps: number; observation: Observation } | undefined;

  constructor(
    workspace: Workspace,
    scenario: RunScenario,
    { parameters, sample, repetition }: RunIdentity,
  ) {
    const problem = Problem.of(scenario);
    this.grid = problem.grid;
    this.workspace = workspace;
    this.clock = new Clock(scenario);
    const selectRun = (): void =>
      workspace.kernels.selectStream(scenario.solver.seed, sample, repetition);
    selectRun();
    this.surroundings = problem.surroundings(workspace, parameters);
    try {
      this.solver = METHODS[scenario.solver.method].create({
        workspace,
        grid: this.grid,
        settings: scenario.solver,
        epsilon: problem.epsilon(workspace, parameters),
        timeStep: this.clock.timeStep,
        populations: problem.populations(workspace, parameters),
        surroundings: this.surroundings,
        repetition,
        selectStep(step) {
          selectRun();
          workspace.kernels.selectStep(step);
        },
      });
    } catch (error) {
      throw this.dated(error);
    }
    this.state = workspace.state({ steps: 0, particleSteps: 0 });
    this.columns = columnsOf(this.grid.dimension);
    this.energy = new EnergyWatch(
      workspace,
      scenario.solver,
      this.solver.exchange,
      this.surroundings.drive.varies,
    );
    this.electrons = workspace.doubles(this.grid.size);
  }

  get stepsTaken(): number {
    return this.state.steps;
  }

  get particleSteps(): number {
    return this.state.particleSteps;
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
    this.state.steps++;
    this.state.particleSteps += this.solver.particleCount;
  }

  /** The plasma now, without a reading for the warnings. Observers share it, so none may change it. */
  look(): Observation {
    const steps = this.stepsTaken;
    try {
      if (this.seen?.steps !== steps) this.seen = { steps, observation: this.solver.observe() };
      return this.seen.observation;
    } catch (error) {
      throw this.dated(error);
    }
  }

  observe(): { observation: Observation; readings: Readings } {
    const observation = this.look();
    try {
      const instant = this.instantOf(observation);
      const readings = measure(this.columns, instant);
      // Every value enters one of the diagnostics, so none can be NaN or infinite unnoticed.
      if (!Object.values(readings).every(Number.isFinite))
        throw new SolveError("its values are no longer finite. Try a smaller solver.timeStep.");
      this.energy.observe(instant, readings);
      return { observation, readings };
    } catch (error) {
      throw this.dated(error);
    }
  }

  /** What the steps so far, and the energy at each observation, give reason to doubt. */
  warnings(): Warning[] {
    return [...this.solver.warnings(), ...this.energy.warnings()];
  }

  instantOf(observation: Observation): Instant {
    const { workspace, grid } = this;
    const { potential, smoothedPotential, boltzmann } = observation;
    const electronsOf = (potential: Float64Array): Float64Array => {
      const exponent =
        boltzmann &&
        potential.map((value) => (value - boltzmann.potential) / boltzmann.temperature);
      workspace.view(this.electrons, grid.size).set(exponent ?? potential);
      workspace.kernels.boltzmannElectrons(this.electrons, this.electrons, grid.size);
      return workspace.read(this.electrons, grid.size);
    };
    const electrons = electronsOf(potential);
    // A spread that comes first gives each such object a class of its own, which slows its readers.
    return {
      grid,
      ...observation,
      species: observation.species ?? [{ ion: this.surroundings.species[0], ...observation }],
      boltzmann: boltzmann ?? { temperature: 1, potential: 0 },
      epsilon: this.solver.epsilon,
      smoothedPotential: smoothedPotential ?? potential,
      electrons,
      smoothedElectrons: smoothedPotential ? electronsOf(smoothedPotential) : electrons,
    };
  }

  private dated(error: unknown): unknown {
    if (!(error instanceof SolveError)) return error;
    return new SolveError(`The solve failed at t = ${rounded(this.time, 4)}: ${error.message}`);
  }
}

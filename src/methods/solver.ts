import type { Warning } from "../errors.js";
import type { Grid } from "../grid/grid.js";
import type { SolverSettings } from "../scenario/types.js";
import type { PhaseSpaceHistogram } from "../particles/phase-space.js";
import type { Population } from "../formulas/population.js";
import type { Workspace } from "../kernels/workspace.js";
import type { ParticleSet } from "../particles/particle-set.js";

/** What a method starts from. The workspace's random stream is already selected. */
export interface Setup {
  workspace: Workspace;
  grid: Grid;
  settings: SolverSettings;
  epsilon: number;
  timeStep: number;
  populations: { profiles: Population; warm: boolean }[];
  repetition: number;
}

/** Velocity moments by cell: n, J per axis, and the trace of S. */
export interface GridMoments {
  density: Float64Array;
  current: Float64Array[];
  stress: Float64Array;
}

/** The plasma at a whole step. */
export interface Observation extends GridMoments {
  potential: Float64Array;
  /** The potential whose energy the scheme conserves, if that is another. */
  smoothedPotential?: Float64Array;
}

/** One method on one run. Only `step` changes the state, and it allocates nothing. */
export interface Solver {
  /** The ε of the model that it solves. */
  readonly epsilon: number;
  readonly particleCount: number;
  step(): void;
  observe(): Observation;
  warnings(): Warning[];
  phaseSpace?(histogram: PhaseSpaceHistogram): Float64Array;
  particles?(): ParticleSet;
}

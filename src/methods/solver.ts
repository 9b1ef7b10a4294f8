import type { Warning } from "../errors.js";
import type { PhaseSpaceHistogram } from "../particles/phase-space.js";
import type { GridMoments, Start } from "../particles/species.js";
import type { ParticleSet } from "../particles/particle-set.js";

/** What a method starts from. */
export interface Setup extends Start {
  epsilon: number;
}

/** The plasma at a whole step. */
export interface Observation extends GridMoments {
  potential: Float64Array;
  /** The potential whose energy the scheme conserves, if that is another. */
  smoothedPotential?: Float64Array;
}

/** One method on one run. Only `step` changes its state, all of which lies in the workspace. */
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

import type { Grid } from "../grid/grid.js";
import type { Shape, SolverSettings } from "../scenario/types.js";
import type { Setup, Solver } from "./solver.js";

/** The extremes of the start along one axis, from which a time step follows. */
export interface Extremes {
  /** The largest flow, and the largest relative to the centre of mass. */
  flow: number;
  relativeFlow: number;
  /** The variance of the velocity, and the speed of sound in cold ions. */
  temperature: number;
  sound: number;
  /** The fall in potential that is open to an ion. */
  contrast: number;
}

/** All that the rest of ionwave knows of a method. */
export interface MethodDescriptor {
  /** What stands for the ions. */
  ions: "particles" | "velocity grid" | "fluid";
  /** The order of accuracy in space and time together, on smooth solutions. */
  order: number;
  /** Whether it runs in 2D and 3D too. */
  anyDimension: boolean;
  /** Whether it takes boundaries, sources, species, electrons, a magnetic field and a gas. */
  laboratory: boolean;
  /** Whether its energy drifts only by error, rather than through the scheme's own damping. */
  keepsEnergy: boolean;
  /** Whether it solves the limit of ε = 0 and cold ions, whatever the scenario says. */
  coldQuasineutral: boolean;
  /** The default cells per step at `signalSpeed`. */
  cfl: number;
  /** The default passes of the filter. */
  smoothing(shape: Shape): number;
  /** The speed of the fastest signal that it has to follow across its grid. */
  signalSpeed(start: Extremes, settings: SolverSettings): number;
  /** Its arrays of one double per cell, apart from those of the ions and of multigrid. */
  fieldArrays(dimension: number): number;
  /** Of a step on a recent core. It need only be right to a factor of two or so. */
  nanoseconds(grid: Grid, settings: SolverSettings): number;
  /** What to do when its energy rises, for a method that keeps a kinetic plasma's energy. */
  heatingRemedy?: string;
  create(setup: Setup): Solver;
}

import type { Grid } from "../grid/grid.js";
import type { Address, Workspace } from "../kernels/workspace.js";

/** Particles on their way in: one array of doubles per quantity, in cells and cells per step. */
export interface ParticleBatch {
  count: number;
  /** Per axis. Cell j spans [j, j + 1). */
  position: Address[];
  velocity: Address[];
  /** A particle adds its weight to the density of the cells that it covers. */
  weight: Address;
}

/** Velocity moments with one double per cell, for velocities in cells per step. */
export interface Moments {
  /** Σ w */
  density: Address;
  /** Σ w·v, per axis. */
  current: Address[];
  /** Σ w·v², per axis. */
  stress: Address[];
}

export function allocateMoments(
  workspace: Workspace,
  grid: Grid,
  components = grid.dimension,
): Moments {
  const array = (): Address => workspace.doubles(grid.size);
  const perComponent = (): Address[] => Array.from({ length: components }, array);
  return { density: array(), current: perComponent(), stress: perComponent() };
}

/** Looks at each particle at position − lag·velocity + shift, without moving it. */
export interface Viewpoint {
  lag: number;
  /** Per axis, in cells, from 0 to the number of cells. */
  shift: number[];
}

/** The particles of one run. Positions are in cells and velocities in cells per step. */
export interface ParticleStore {
  readonly count: number;
  /** Adds those of a batch whose weight is not 0. */
  append(batch: ParticleBatch): void;
  /** The same for up to `MOST_PARTS` batches, on any threads. `kept` counts the particles that each adds. */
  appendAll(batches: ParticleBatch[], kept: number[]): void;
  /** Ends loading: takes `frame` off every velocity, then drifts for `lead` steps. */
  start(frame: number[], lead: number): void;
  /**
   * One pass: kicks by −timeStep²·∇potential (converted to cells), drifts for a whole step, and
   * deposits the density at the new positions.
   */
  advance(potential: Address, timeStep: number, density: Address): void;
  depositDensity(density: Address): void;
  depositMoments(viewpoint: Viewpoint, moments: Moments): void;
  /** Copies the particles out, in the units and convention of a batch. */
  read(viewpoint: Viewpoint): {
    position: Float64Array[];
    velocity: Float64Array[];
    weight: Float64Array;
  };
}

import { InputError } from "../errors.js";
import type { Grid } from "../grid/grid.js";
import { particlesPerCell } from "./count.js";
import { LineStore } from "./line-store.js";
import { ParticleLoader, type QuietStart } from "./loader.js";
import type { Moments, ParticleStore, Viewpoint } from "./store.js";
import type { PhaseSpaceHistogram } from "./phase-space.js";
import type { Address, Workspace } from "../kernels/workspace.js";
import { coldQuietStart, fraction, warmQuietStart } from "./quiet-start.js";
import type { ParticleSet } from "./particle-set.js";
import type { Population } from "../formulas/population.js";
import type { SolverSettings } from "../scenario/types.js";

/** What ions are loaded from. The workspace's random stream is already selected. */
export interface Start {
  workspace: Workspace;
  grid: Grid;
  settings: SolverSettings;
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

export function noIons(): InputError {
  return new InputError(
    "ions has a density of 0 everywhere: give some population a density above 0, " +
      "or use more cells if its profile is narrower than one.",
    "ions",
  );
}

export function allocateMoments(workspace: Workspace, grid: Grid): Moments {
  const array = (): Address => workspace.doubles(grid.size);
  return { density: array(), current: grid.cells.map(array), stress: grid.cells.map(array) };
}

/** Later repetitions shift the pattern at random, so that their scatter measures its noise. */
function quietStart(
  { workspace, grid, repetition }: Start,
  count: number,
  warm: boolean,
): QuietStart {
  const { dimension } = grid;
  const address = workspace.doubles(dimension + 1);
  if (repetition > 0) workspace.kernels.addUniform(address, dimension + 1);
  const shifts = workspace.read(address, dimension + 1);
  const velocityShift = shifts[dimension] - Math.round(shifts[dimension]);
  const start = warm
    ? warmQuietStart(count, dimension, velocityShift)
    : coldQuietStart(count, dimension);
  const offset = start.offset.map((offsets, axis) =>
    offsets.map((x) => fraction(x + shifts[axis])),
  );
  return { ...start, offset };
}

/** values = unit·(values + offset). One that rounds up to `period` becomes 0. */
function rescale(values: Float64Array, unit: number, offset: number, period: number): void {
  for (let i = 0; i < values.length; i++) {
    const value = unit * (values[i] + offset);
    values[i] = value < period ? value : 0;
  }
}

interface SpeciesOptions<Store> {
  createStore(capacity: number): Store;
  /** The steps by which positions run ahead of velocities. */
  lead: number;
  /** Whether the grid moves with the centre of mass. */
  comoving: boolean;
}

/** The particles of one kind of ion, and their view in the scenario's frame and units. */
export class Species<Store extends ParticleStore> {
  readonly store: Store;
  readonly meanDensity: number;
  private readonly setup: Start;
  private readonly lead: number;
  /** The grid's velocity, in cells per step. */
  private readonly frame: number[];
  /** A cell per step, in the scenario's units. */
  private readonly units: number[];
  private readonly moments: Moments;

  constructor(setup: Start, options: SpeciesOptions<Store>) {
    const { workspace, grid, settings, populations, timeStep } = setup;
    const perCell = particlesPerCell(
      settings,
      grid,
      populations.map(({ warm }) => warm),
    );
    this.setup = setup;
    this.lead = options.lead;
    this.units = grid.spacing.map((spacing) => spacing / timeStep);
    this.moments = allocateMoments(workspace, grid);
    this.store = options.createStore(grid.size * perCell.reduce((sum, count) => sum + count));

    const loader = new ParticleLoader(workspace, grid, timeStep, this.store);
    populations.forEach(({ profiles, warm }, i) => {
      if (settings.loading === "random") loader.loadRandom(profiles, perCell[i], warm);
      else loader.loadQuiet(profiles, quietStart(setup, perCell[i], warm));
    });
    if (loader.weight === 0) throw noIons();
    this.meanDensity = loader.weight / grid.size;
    this.frame = loader.momentum.map((momentum) =>
      options.comoving ? momentum / loader.weight : 0,
    );
    this.store.start(this.frame, this.lead);
  }

  /** The moments after `steps` steps. */
  observe(steps: number): GridMoments {
    const { workspace, grid } = this.setup;
    this.store.depositMoments(this.viewpoint(steps), this.moments);
    const density = workspace.read(this.moments.density, grid.size);
    const stress = new Float64Array(grid.size);
    const current = this.units.map((unit, axis) => {
      const first = workspace.read(this.moments.current[axis], grid.size);
      const second = workspace.view(this.moments.stress[axis], grid.size);
      const frame = this.frame[axis];
      for (let j = 0; j < grid.size; j++) {
        stress[j] += unit * unit * (second[j] + frame * (2 * first[j] + frame * density[j]));
        first[j] = unit * (first[j] + frame * density[j]);
      }
      return first;
    });
    return { density, current, stress };
  }

  particles(steps: number): ParticleSet {
    const { spacing, lengths, cellVolume } = this.setup.grid;
    const particles = this.store.read(this.viewpoint(steps));
    this.units.forEach((unit, axis) => {
      rescale(particles.position[axis], spacing[axis], 0, lengths[axis]);
      rescale(particles.velocity[axis], unit, this.frame[axis], Infinity);
    });
    rescale(particles.weight, cellVolume, 0, Infinity);
    return particles;
  }

  phaseSpace(steps: number, histogram: PhaseSpaceHistogram): Float64Array {
    const columnsPerCell = histogram.grid.columns / this.setup.grid.size;
    const [unit] = this.units;
    if (this.store instanceof LineStore) {
      this.store.forEachBlock(this.viewpoint(steps), (block) => {
        histogram.add(block, columnsPerCell, unit, unit * this.frame[0]);
      });
    }
    return histogram.take(columnsPerCell);
  }

  private viewpoint(steps: number): Viewpoint {
    const shift = this.setup.grid.cells.map((cells, axis) => {
      const travelled = (steps * this.frame[axis]) % cells;
      return travelled < 0 ? travelled + cells : travelled;
    });
    return { lag: this.lead, shift };
  }
}

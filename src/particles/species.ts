import { InputError } from "../errors.js";
import type { Grid } from "../grid/grid.js";
import { particlesPerCell } from "./count.js";
import { LineStore } from "./line-store.js";
import { ParticleLoader, type QuietStart } from "./loader.js";
import { allocateMoments, type Moments, type ParticleStore, type Viewpoint } from "./store.js";
import type { PhaseSpaceHistogram } from "./phase-space.js";
import type { Workspace } from "../kernels/workspace.js";
import { coldQuietStart, fraction, warmQuietStart } from "./quiet-start.js";
import type { ParticleSet } from "./particle-set.js";
import type { StartingIons } from "../formulas/problem.js";
import type { Surroundings } from "../formulas/surroundings.js";
import type { NamedSpecies } from "../scenario/species.js";
import type { SolverSettings } from "../scenario/types.js";

/** What ions are loaded from. The workspace's random stream is already selected. */
export interface Start {
  workspace: Workspace;
  grid: Grid;
  settings: SolverSettings;
  timeStep: number;
  populations: StartingIons[];
  surroundings: Surroundings;
  repetition: number;
}

/** Velocity moments by cell: n, J per axis, and the trace of S. */
export interface GridMoments {
  density: Float64Array;
  current: Float64Array[];
  stress: Float64Array;
  /** J along y and z, for ions on a line that have those velocities. The trace then includes them. */
  transverse?: Float64Array[];
}

export function noIons(): InputError {
  return new InputError(
    "ions has a density of 0 everywhere: give some population a density above 0, " +
      "or use more cells if its profile is narrower than one.",
    "ions",
  );
}

/** Later repetitions shift the pattern at random, so that their scatter measures its noise. */
function quietStart(
  { workspace, grid, repetition, surroundings }: Start,
  count: number,
  warm: boolean,
): QuietStart {
  const { dimension } = grid;
  const address = workspace.doubles(dimension + 1);
  if (repetition > 0) workspace.kernels.addUniform(address, dimension + 1);
  const shifts = workspace.read(address, dimension + 1);
  const velocityShift = shifts[dimension] - Math.round(shifts[dimension]);
  const start = warm
    ? warmQuietStart(count, dimension, velocityShift, surroundings.components)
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

/** The particles of one kind of ion, and their view in the scenario's frame and units. */
export class Species<Store extends ParticleStore> {
  readonly store: Store;
  /** As loaded: Σ w, and Σ w·v per axis in cells per step. */
  readonly weight: number;
  readonly momentum: number[];
  /** A cell per step in the scenario's units, for each component of the velocity. */
  readonly units: number[];
  private lead = 0;
  /** The grid's velocity, in cells per step. */
  private frame: number[] = [];
  private readonly moments: Moments;

  constructor(
    private readonly setup: Start,
    readonly ion: NamedSpecies,
    createStore: (capacity: number) => Store,
  ) {
    const { workspace, grid, settings, populations, timeStep } = setup;
    const { components } = setup.surroundings;
    const warmth = populations.map(({ warm }) => warm);
    const own = particlesPerCell(settings, grid, warmth)
      .map((perCell, i) => ({ ...populations[i], perCell }))
      .filter(({ species }) => species === ion.name);
    this.units = Array.from(
      { length: components },
      (_, axis) => (grid.spacing[axis] ?? grid.spacing[0]) / timeStep,
    );
    this.moments = allocateMoments(workspace, grid, components);
    this.store = createStore(grid.size * own.reduce((sum, { perCell }) => sum + perCell, 0));

    const { mass } = ion;
    const loader = new ParticleLoader(workspace, grid, timeStep, this.store, { mass, components });
    for (const { profiles, warm, perCell } of own) {
      if (settings.loading === "random") loader.loadRandom(profiles, perCell, warm);
      else loader.loadQuiet(profiles, quietStart(setup, perCell, warm));
    }
    this.weight = loader.weight;
    this.momentum = loader.momentum;
  }

  /** Ends loading, on a grid that moves at `frame`, with positions `lead` steps ahead of velocities. */
  start(frame: number[], lead: number): void {
    this.frame = frame;
    this.lead = lead;
    this.store.start(frame, lead);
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
      const frame = this.frame[axis] ?? 0;
      for (let j = 0; j < grid.size; j++) {
        stress[j] += unit * unit * (second[j] + frame * (2 * first[j] + frame * density[j]));
        first[j] = unit * (first[j] + frame * density[j]);
      }
      return first;
    });
    const transverse = current.splice(grid.dimension);
    return { density, current, stress, ...(transverse.length > 0 && { transverse }) };
  }

  particles(steps: number): ParticleSet {
    const { spacing, lengths, cellVolume, bounded } = this.setup.grid;
    const particles = this.store.read(this.viewpoint(steps));
    spacing.forEach((unit, axis) => {
      rescale(particles.position[axis], unit, 0, bounded ? Infinity : lengths[axis]);
    });
    this.units.forEach((unit, axis) => {
      rescale(particles.velocity[axis], unit, this.frame[axis] ?? 0, Infinity);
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

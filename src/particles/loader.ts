import type { Grid } from "../grid/grid.js";
import { BLOCK } from "../formulas/program.js";
import type { ParticleBatch, ParticleStore } from "./store.js";
import type { Population } from "../formulas/population.js";
import { MOST_PARTS } from "../kernels/team.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

/** The particles of one cell in a quiet start. Every cell gets the same ones. */
export interface QuietStart {
  /** Per axis, from 0 to 1. */
  offset: Float64Array[];
  /** Per axis, in thermal speeds. */
  thermal: Float64Array[];
  /** Shares of the cell's ions, which add up to 1. */
  share: Float64Array;
}

/** Particles of one layer in neighbouring cells, from byte `at` of a batch on. */
interface Stretch {
  cell: number;
  layer: number;
  at: number;
  count: number;
}

/** Where one batch is made. Threads fill several side by side; the order of the batches is kept. */
interface Lane {
  population: Population;
  batch: ParticleBatch;
  stretches: Stretch[];
  cellDensity: Address;
  variance: Address;
  /** Doubles, at the places of `TOTALS`. */
  totals: Address;
}

const TOTALS = { impossible: 0, weight: 1, kept: 2, momentum: 3, length: 6 };

/** The lanes for each thread, and the most that long formulas may take in all of them. */
const LANES = { perThread: 4, bytes: 16e6 };

/**
 * Fills a store with particles, and totals their mass and momentum. Within a row of cells it goes
 * layer by layer, one particle to a cell: consecutive deposits into one cell would stall.
 */
export class ParticleLoader {
  /** Σ w, and Σ w·v per axis in cells per step. */
  weight = 0;
  readonly momentum: number[];
  private readonly mass: number;
  private readonly components: number;
  /** Zeros. */
  private readonly rest: Address;

  constructor(
    private readonly workspace: Workspace,
    private readonly grid: Grid,
    private readonly timeStep: number,
    private readonly store: ParticleStore,
    { mass, components } = { mass: 1, components: grid.dimension },
  ) {
    this.momentum = grid.cells.map(() => 0);
    this.mass = mass;
    this.components = components;
    this.rest = workspace.doubles(BLOCK);
  }

  /** Each particle is weighted by the density at its own position. */
  loadQuiet(population: Population, { offset, thermal, share }: QuietStart): void {
    this.fillLanes(population, share.length, (lanes) =>
      this.workspace.inParts(lanes.length, (kernels, i) => {
        const { batch, stretches, population: own } = lanes[i];
        for (const stretch of stretches) {
          const { layer, at, count } = stretch;
          for (let axis = 0; axis < offset.length; axis++)
            this.place(kernels, batch, stretch, axis, offset[axis][layer]);
          for (let axis = 0; axis < batch.velocity.length; axis++)
            kernels.fillRamp(batch.velocity[axis] + at, thermal[axis]?.[layer] ?? 0, 0, count);
          kernels.fillRamp(batch.weight + at, share[layer], 0, count);
        }
        this.admit(kernels, lanes[i], own.density);
      }),
    );
  }

  /** The paper's start: random positions, and one weight for all the particles of a cell. */
  loadRandom(population: Population, perCell: number, warm: boolean): void {
    const density = this.workspace.store(population.onGrid().density);
    this.fillLanes(population, perCell, (lanes) => {
      // The random numbers are one stream, so this thread draws them all.
      for (const lane of lanes) this.scatter(lane, density, warm);
      this.workspace.inParts(lanes.length, (kernels, i) => {
        const { batch, cellDensity } = lanes[i];
        kernels.fillRamp(batch.weight, 1 / perCell, 0, batch.count);
        this.admit(kernels, lanes[i], cellDensity);
      });
    });
  }

  private scatter({ batch, stretches, cellDensity }: Lane, density: Address, warm: boolean): void {
    const { kernels } = this.workspace;
    for (const stretch of stretches) {
      for (let axis = 0; axis < this.grid.dimension; axis++)
        this.place(kernels, batch, stretch, axis, 0);
      kernels.copyArray(cellDensity + stretch.at, density + 8 * stretch.cell, stretch.count);
    }
    for (const position of batch.position) kernels.addUniform(position, batch.count);
    for (const velocity of batch.velocity) {
      if (warm) kernels.fillNormal(velocity, batch.count);
      else kernels.fillRamp(velocity, 0, 0, batch.count);
    }
  }

  /** Deals the particles out to the lanes. Whenever those are full, `make` makes their batches. */
  private fillLanes(population: Population, layers: number, make: (lanes: Lane[]) => void): void {
    const { grid } = this;
    const rowLength = grid.cells[grid.dimension - 1];
    const send = (lanes: Lane[]): void => {
      make(lanes);
      this.hand(lanes);
    };
    this.workspace.temporarily(() => {
      const lanes = this.createLanes(population);
      let full = 0;
      for (let row = 0; row < grid.size; row += rowLength) {
        for (let layer = 0; layer < layers; layer++) {
          for (let done = 0; done < rowLength;) {
            const { batch, stretches } = lanes[full];
            const count = Math.min(rowLength - done, BLOCK - batch.count);
            stretches.push({ cell: row + done, layer, at: 8 * batch.count, count });
            done += count;
            batch.count += count;
            if (batch.count === BLOCK) full = (full + 1) % lanes.length;
            if (batch.count === BLOCK && full === 0) send(lanes);
          }
        }
      }
      send(lanes.filter(({ batch }) => batch.count > 0));
    });
  }

  private createLanes(population: Population): Lane[] {
    const { workspace, grid } = this;
    const wanted =
      workspace.threads > 1 ? Math.min(MOST_PARTS, LANES.perThread * workspace.threads) : 1;
    const array = (): Address => workspace.doubles(BLOCK);
    const limit = workspace.size + LANES.bytes;
    const lanes: Lane[] = [];
    while (lanes.length < wanted && workspace.size < limit) {
      const velocity = Array.from({ length: this.components }, array);
      lanes.push({
        population: lanes.length === 0 ? population : population.copy(),
        batch: { count: 0, position: grid.cells.map(array), velocity, weight: array() },
        stretches: [],
        cellDensity: array(),
        variance: array(),
        totals: workspace.doubles(TOTALS.length),
      });
    }
    return lanes;
  }

  /** Sets one coordinate of the particles of a stretch. */
  private place(
    kernels: Kernels,
    batch: ParticleBatch,
    { cell, at, count }: Stretch,
    axis: number,
    offset: number,
  ): void {
    const { cells, dimension } = this.grid;
    let index = cell;
    for (let faster = dimension - 1; faster > axis; faster--)
      index = Math.floor(index / cells[faster]);
    const step = axis === dimension - 1 ? 1 : 0;
    kernels.fillRamp(batch.position[axis] + at, (index % cells[axis]) + offset, step, count);
  }

  /** Gives a lane's batch its weights and velocities, and totals them. */
  private admit(
    kernels: Kernels,
    { population, batch, variance, totals }: Lane,
    density: Address,
  ): void {
    const { count, position, velocity, weight } = batch;
    this.grid.spacing.forEach((spacing, axis) => {
      kernels.scaleArray(population.coordinates[axis], position[axis], spacing, count);
    });
    population.program.evaluateFlagging(kernels, count, totals + 8 * TOTALS.impossible);
    kernels.weighParticles(totals + 8 * TOTALS.weight, weight, density, count);
    kernels.scaleArray(variance, population.temperature, 1 / this.mass, count);
    velocity.forEach((along, axis) => {
      const unit = this.timeStep / (this.grid.spacing[axis] ?? this.grid.spacing[0]);
      const flow = population.velocity[axis] ?? this.rest;
      kernels.heatParticles(along, flow, variance, unit, count);
      if (axis < position.length)
        kernels.totalMomentum(totals + 8 * (TOTALS.momentum + axis), weight, along, count);
    });
  }

  /** Hands the lanes' batches to the store, and empties them. */
  private hand(lanes: Lane[]): void {
    const kept = lanes.map(({ population, batch, totals }) => {
      const values = this.workspace.view(totals, TOTALS.length);
      // Evaluating again finds the impossible value, and throws.
      if (values[TOTALS.impossible] !== 0) population.evaluate(batch.count);
      this.weight += values[TOTALS.weight];
      for (let axis = 0; axis < this.momentum.length; axis++)
        this.momentum[axis] += values[TOTALS.momentum + axis];
      return values[TOTALS.kept];
    });
    this.store.appendAll(
      lanes.map(({ batch }) => batch),
      kept,
    );
    for (const lane of lanes) [lane.batch.count, lane.stretches] = [0, []];
  }
}

import type { Grid } from "../grid/grid.js";
import { BLOCK } from "../formulas/program.js";
import type { ParticleBatch, ParticleStore } from "./store.js";
import type { Population } from "../formulas/population.js";
import type { Address, Workspace } from "../kernels/workspace.js";

/** The particles of one cell in a quiet start. Every cell gets the same ones. */
export interface QuietStart {
  /** Per axis, from 0 to 1. */
  offset: Float64Array[];
  /** Per axis, in thermal speeds. */
  thermal: Float64Array[];
  /** Shares of the cell's ions, which add up to 1. */
  share: Float64Array;
}

/**
 * Fills a store with particles, and totals their mass and momentum. Within a row of cells it goes
 * layer by layer, one particle to a cell: consecutive deposits into one cell would stall.
 */
export class ParticleLoader {
  /** Σ w, and Σ w·v per axis in cells per step. */
  weight = 0;
  readonly momentum: number[];
  private readonly workspace: Workspace;
  private readonly grid: Grid;
  private readonly timeStep: number;
  private readonly store: ParticleStore;
  private readonly batch: ParticleBatch;
  private readonly cellDensity: Address;
  private readonly mass: number;
  /** Zeros, and room for the variance of the velocity. */
  private readonly rest: Address;
  private readonly variance: Address;

  constructor(
    workspace: Workspace,
    grid: Grid,
    timeStep: number,
    store: ParticleStore,
    { mass, components } = { mass: 1, components: grid.dimension },
  ) {
    const perAxis = (): Address[] => grid.cells.map(() => workspace.doubles(BLOCK));
    this.workspace = workspace;
    this.grid = grid;
    this.timeStep = timeStep;
    this.store = store;
    this.momentum = grid.cells.map(() => 0);
    this.batch = {
      count: 0,
      position: perAxis(),
      velocity: Array.from({ length: components }, () => workspace.doubles(BLOCK)),
      weight: workspace.doubles(BLOCK),
    };
    this.cellDensity = workspace.doubles(BLOCK);
    this.mass = mass;
    this.rest = workspace.doubles(BLOCK);
    this.variance = workspace.doubles(BLOCK);
  }

  /** Each particle is weighted by the density at its own position. */
  loadQuiet(population: Population, { offset, thermal, share }: QuietStart): void {
    const { kernels } = this.workspace;
    const { batch } = this;
    this.fillBatches(
      share.length,
      (cell, layer, at, count) => {
        for (let axis = 0; axis < offset.length; axis++)
          this.place(axis, cell, offset[axis][layer], at, count);
        for (let axis = 0; axis < batch.velocity.length; axis++)
          kernels.fillRamp(batch.velocity[axis] + at, thermal[axis]?.[layer] ?? 0, 0, count);
        kernels.fillRamp(batch.weight + at, share[layer], 0, count);
      },
      () => this.admit(population, population.density),
    );
  }

  /** The paper's start: random positions, and one weight for all the particles of a cell. */
  loadRandom(population: Population, perCell: number, warm: boolean): void {
    const { kernels } = this.workspace;
    const { batch } = this;
    const density = this.workspace.store(population.onGrid().density);
    this.fillBatches(
      perCell,
      (cell, _, at, count) => {
        for (let axis = 0; axis < this.grid.dimension; axis++) this.place(axis, cell, 0, at, count);
        kernels.copyArray(this.cellDensity + at, density + 8 * cell, count);
      },
      () => {
        for (const position of batch.position) kernels.addUniform(position, batch.count);
        if (warm) for (const velocity of batch.velocity) kernels.fillNormal(velocity, batch.count);
        kernels.fillRamp(batch.weight, 1 / perCell, 0, batch.count);
        this.admit(population, this.cellDensity);
      },
    );
  }

  /** Has `lay` write runs of neighbouring cells into the batch at byte `at`, and `send` empty it. */
  private fillBatches(
    layers: number,
    lay: (cell: number, layer: number, at: number, count: number) => void,
    send: () => void,
  ): void {
    const { batch, grid } = this;
    const rowLength = grid.cells[grid.dimension - 1];
    const flush = (): void => {
      send();
      batch.count = 0;
    };
    for (let row = 0; row < grid.size; row += rowLength) {
      for (let layer = 0; layer < layers; layer++) {
        for (let done = 0; done < rowLength;) {
          const count = Math.min(rowLength - done, BLOCK - batch.count);
          lay(row + done, layer, 8 * batch.count, count);
          done += count;
          batch.count += count;
          if (batch.count === BLOCK) flush();
        }
      }
    }
    if (batch.count > 0) flush();
  }

  /** Sets one coordinate of a run of particles, the first of which lies in `cell`. */
  private place(axis: number, cell: number, offset: number, at: number, count: number): void {
    const { cells, dimension } = this.grid;
    let index = cell;
    for (let faster = dimension - 1; faster > axis; faster--)
      index = Math.floor(index / cells[faster]);
    const step = axis === dimension - 1 ? 1 : 0;
    this.workspace.kernels.fillRamp(
      this.batch.position[axis] + at,
      (index % cells[axis]) + offset,
      step,
      count,
    );
  }

  /** Gives the batch its weights and velocities, and hands it to the store. */
  private admit(population: Population, density: Address): void {
    const { kernels } = this.workspace;
    const { count, position, velocity, weight } = this.batch;
    this.grid.spacing.forEach((spacing, axis) => {
      kernels.scaleArray(population.coordinates[axis], position[axis], spacing, count);
    });
    population.evaluate(count);
    this.weight += kernels.weighParticles(weight, density, count);
    kernels.scaleArray(this.variance, population.temperature, 1 / this.mass, count);
    velocity.forEach((along, axis) => {
      const unit = this.timeStep / (this.grid.spacing[axis] ?? this.grid.spacing[0]);
      const flow = population.velocity[axis] ?? this.rest;
      kernels.heatParticles(along, flow, this.variance, unit, count);
      if (axis < position.length) this.momentum[axis] += kernels.dotProduct(weight, along, count);
    });
    this.store.append(this.batch);
  }
}

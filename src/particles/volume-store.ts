import { type Grid, product } from "../grid/grid.js";
import type { Shape } from "../scenario/types.js";
import type { Moments, ParticleBatch, ParticleStore, Viewpoint } from "./store.js";
import { partsFor, startOf, startsOf } from "../kernels/parts.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

/** The cells that a particle covers along an axis. */
const SPANS: Record<Shape, number> = { nearest: 1, linear: 2, quadratic: 3 };

/**
 * Each part of a pass deposits on a grid of its own, and has at least two particles for each cell
 * of that, so that adding the grids costs little. Grids of floats are emptied after eight, before
 * they lose digits: a pass then takes several rounds.
 */
const PART = { fewest: 8192, fewestPerCell: 2, mostPerCell: 8 };

/** The cells of a part of the passes over the tables. */
const LEAST_TABLE_CELLS = 2048;

/** Tiles are 16 cells wide in 2D and 8 in 3D. */
const TILE_BITS = [4, 3];

/**
 * Each part is sorted by tile when this share of the particles lies more than a tile from its
 * neighbour in memory. Smaller grids stay in the cache, where order gains nothing.
 */
const SORTING = { scatter: 0.3, stepsBetweenChecks: 16, fewestCells: 20_000 };

/** What one part of a pass has to itself. */
interface Slot {
  scratch: Address;
  sums: Address;
  tiles: Address;
}

/** Works on the blocks of particles between two addresses. */
type BlockTask = (kernels: Kernels, from: Address, to: Address, slot: Slot) => void;

function paddedSize({ cells }: Grid): number {
  return product(cells.map((count) => count + 2));
}

/** Eight numbers a cell in 2D, and one in 3D. */
function kickTableBytes(grid: Grid, single: boolean): number {
  return (grid.dimension === 2 ? 8 : 1) * (single ? 4 : 8) * paddedSize(grid);
}

function partsOf({ size }: Grid, particles: number): number {
  return partsFor(particles, Math.max(PART.fewest, PART.fewestPerCell * size));
}

function tileCount(grid: Grid): number {
  const width = 1 << TILE_BITS[grid.dimension - 2];
  return product(grid.cells.map((cells) => Math.ceil(cells / width)));
}

/** The bytes of the tables from which a store's particles are pushed, and on which they deposit. */
export function volumeTableBytes(grid: Grid, particles: number, single: boolean): number {
  const perPart = 8 * (paddedSize(grid) + tileCount(grid)) + 43_000;
  return kickTableBytes(grid, single) + partsOf(grid, particles) * perPart;
}

/** The particles of a 2D or 3D run. assembly/particles/volume/layout.ts describes their memory. */
export class VolumeStore implements ParticleStore {
  private readonly kernels: Kernels;
  private readonly dimension: number;
  /** The particles in a block, and its bytes. */
  private readonly block: number;
  private readonly blockBytes: number;
  private readonly box: Address;
  private readonly particles: Address;
  private readonly slots: Slot[];
  private readonly sumsBytes: number;
  private readonly tableParts: number;
  private readonly state: { count: number; steps: number };

  constructor(
    private readonly workspace: Workspace,
    private readonly grid: Grid,
    shape: Shape,
    private readonly capacity: number,
    private readonly single = false,
  ) {
    const { kernels } = workspace;
    const { dimension, cells } = grid;
    this.kernels = kernels;
    this.state = workspace.state({ count: 0, steps: 0 });
    this.dimension = dimension;
    this.block = kernels.volumeBlock();
    this.blockBytes = this.block * (2 * dimension + 1) * (single ? 4 : 8);
    this.particles = workspace.bytes(Math.ceil(capacity / this.block) * this.blockBytes);
    this.tableParts = partsFor(grid.size, LEAST_TABLE_CELLS);

    const parts = partsOf(grid, capacity);
    this.sumsBytes = 64 * Math.ceil(paddedSize(grid) / 8 + 1);
    const sums = workspace.bytes(parts * this.sumsBytes);
    this.slots = Array.from({ length: parts }, (_, part) => ({
      scratch: workspace.bytes(kernels.volumeScratchBytes()),
      sums: sums + part * this.sumsBytes,
      tiles: workspace.doubles(tileCount(grid)),
    }));

    this.box = workspace.bytes(kernels.volumeBoxBytes());
    const table = workspace.bytes(kickTableBytes(grid, single));
    kernels.volumeSetBox(this.box, dimension, single, SPANS[shape], table);
    cells.forEach((count, axis) => {
      const stride = product(cells.slice(axis + 1).map((inner) => inner + 2));
      kernels.volumeSetAxis(this.box, axis, count, stride);
    });
  }

  get count(): number {
    return this.state.count;
  }

  append(batch: ParticleBatch): void {
    this.appendAll([batch], [this.kernels.countNonZero(batch.weight, batch.count)]);
  }

  appendAll(batches: ParticleBatch[], kept: number[]): void {
    const { box, particles, capacity } = this;
    const starts = startsOf(this.count, kept);
    if (starts[kept.length] > capacity)
      throw new RangeError(`The store has room for only ${capacity} particles.`);
    this.workspace.inParts(batches.length, (kernels, i) => {
      const { position, velocity, weight, count } = batches[i];
      position.forEach((along, axis) => {
        kernels.volumePlace(box, particles, starts[i], axis, along, velocity[axis], weight, count);
      });
    });
    this.state.count = starts[kept.length];
  }

  start(frame: number[], lead: number): void {
    this.setShift(frame);
    this.inParts((kernels, from, to, { scratch }) =>
      kernels.volumeStart(this.box, from, to, scratch, lead),
    );
  }

  advance(potential: Address, timeStep: number, density: Address): void {
    const { box, tableParts } = this;
    const tabulate = this.dimension === 2 ? "volumeFitPatches" : "volumePadPotential";
    this.grid.spacing.forEach((spacing, axis) => {
      const cellsPerSpeed = timeStep / spacing;
      this.kernels.volumeSetKick(box, axis, -cellsPerSpeed * cellsPerSpeed);
    });
    if (++this.state.steps % SORTING.stepsBetweenChecks === 0) this.sortIfScattered();
    this.workspace.inParts(tableParts, (kernels, part) =>
      kernels[tabulate](box, potential, part, tableParts),
    );
    this.deposit(density, this.single, (kernels, from, to, { scratch, sums }) =>
      kernels.volumeAdvance(box, from, to, scratch, sums),
    );
  }

  depositDensity(density: Address): void {
    this.setShift([0, 0, 0]);
    this.depositPower(density, 0, 0, 0);
  }

  depositMoments({ lag, shift }: Viewpoint, moments: Moments): void {
    this.setShift(shift);
    this.depositPower(moments.density, lag, 0, 0);
    moments.current.forEach((field, axis) => this.depositPower(field, lag, axis, 1));
    moments.stress.forEach((field, axis) => this.depositPower(field, lag, axis, 2));
  }

  read({ lag, shift }: Viewpoint): ReturnType<ParticleStore["read"]> {
    const { dimension, count, block } = this;
    const columns = Array.from({ length: 2 * dimension + 1 }, () => new Float64Array(count));
    this.setShift(shift);
    for (let first = 0; first < count; first += block) {
      const stored = this.blockAt(first / block);
      const copy = this.kernels.volumeRead(this.box, stored, this.slots[0].scratch, lag) >>> 0;
      const values = this.workspace.view(copy, block * columns.length);
      const length = Math.min(block, count - first);
      columns.forEach((column, place) => {
        for (let i = 0; i < length; i++) {
          column[first + i] = values[2 * ((i >> 1) * columns.length + place) + (i & 1)];
        }
      });
    }
    return {
      position: columns.slice(0, dimension),
      velocity: columns.slice(dimension, 2 * dimension),
      weight: columns[2 * dimension],
    };
  }

  private sortIfScattered(): void {
    if (this.grid.size < SORTING.fewestCells) return;
    const { box, particles, count } = this;
    const bits = TILE_BITS[this.dimension - 2];
    if (this.kernels.volumeScatter(box, particles, count, 1 << bits) <= SORTING.scatter) return;
    const placeOf = (block: Address): number =>
      Math.min(count, ((block - particles) / this.blockBytes) * this.block);
    this.inParts((kernels, from, to, { tiles }) =>
      kernels.volumeSort(box, from, placeOf(to) - placeOf(from), tiles, bits),
    );
  }

  /** Deposits w·vᵖ, with the velocity along `axis`. Summed as doubles, the density keeps the mass. */
  private depositPower(field: Address, lag: number, axis: number, power: number): void {
    const narrow = this.single && power > 0;
    this.deposit(field, narrow, (kernels, from, to, { scratch, sums }) =>
      kernels.volumeDeposit(this.box, from, to, scratch, sums, lag, axis, power, narrow),
    );
  }

  /** Sets `field` to the total of what `task` deposits, which is floats if `narrow`. */
  private deposit(field: Address, narrow: boolean, task: BlockTask): void {
    const { box, slots, sumsBytes, tableParts } = this;
    const most = slots.length * Math.max(2 * PART.fewest, PART.mostPerCell * this.grid.size);
    const rounds = narrow ? Math.max(1, Math.ceil(this.count / most)) : 1;
    const [{ sums }, grids] = [slots[0], slots.length];
    for (let round = 0; round < rounds; round++) {
      const fresh = round === 0;
      this.inParts(task, round, rounds);
      this.workspace.inParts(tableParts, (kernels, part) =>
        kernels.volumeFold(box, field, fresh, sums, sumsBytes, grids, narrow, part, tableParts),
      );
    }
  }

  /** Shares out the blocks. In each of `rounds`, a part takes the next of its own. */
  private inParts(task: BlockTask, round = 0, rounds = 1): void {
    const { slots } = this;
    const blocks = Math.ceil(this.count / this.block);
    const start = (piece: number): Address =>
      this.blockAt(startOf(piece, slots.length * rounds, blocks));
    this.workspace.inParts(slots.length, (kernels, part) => {
      const piece = part * rounds + round;
      task(kernels, start(piece), start(piece + 1), slots[part]);
    });
  }

  private blockAt(index: number): Address {
    return this.particles + index * this.blockBytes;
  }

  private setShift(shift: number[]): void {
    for (let axis = 0; axis < this.dimension; axis++) {
      this.kernels.volumeSetShift(this.box, axis, shift[axis]);
    }
  }
}

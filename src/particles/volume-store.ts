import { type Grid, product } from "../grid/grid.js";
import type { Shape } from "../scenario/types.js";
import type { Moments, ParticleBatch, ParticleStore, Viewpoint } from "./store.js";
import { writeRecord } from "../kernels/records.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

/** Works on one or more pairs of particles and a grid with ghost cells. */
type BlockKernel = (box: Address, block: Address, pairs: number, grid: Address) => void;

const DEPOSITS = {
  nearest: ["volumeNearest2", "volumeNearest3"],
  linear: ["volumeLinear2", "volumeLinear3"],
  quadratic: ["volumeQuadratic2", "volumeQuadratic3"],
} as const;

/** Pairs of particles that are pushed and then deposited while they are in the nearest cache. */
const BLOCK = 256;

/** The doubles of `Axis` in assembly/particles/volume/layout.ts, and the places of those that change. */
const AXIS_RECORD = { length: 6, kick: 4, shift: 5 };

/** Tiles are 16 cells wide in 2D and 8 in 3D. */
const TILE_BITS = [4, 3];

/**
 * Particles are sorted by tile when this share of them lies more than a tile from its neighbour in
 * memory. A sort costs two to four steps, and fully mixed ions on 64³ cells run five times slower.
 * Smaller grids stay in the cache, where order gains nothing.
 */
const SORTING = { scatter: 0.3, stepsBetweenChecks: 16, fewestCells: 20_000 };

/** The largest double below 1. */
const BELOW_ONE = 1 - Number.EPSILON / 2;

function tileCount(grid: Grid): number {
  const width = 1 << TILE_BITS[grid.dimension - 2];
  return product(grid.cells.map((cells) => Math.ceil(cells / width)));
}

/** The particles of a 2D or 3D run. assembly/particles/volume/layout.ts describes their memory. */
export class VolumeStore implements ParticleStore {
  private readonly kernels: Kernels;
  private readonly dimension: number;
  private readonly pushBlock: BlockKernel;
  private readonly depositBlock: BlockKernel;
  private readonly pairBytes: number;
  private readonly box: Address;
  private readonly particles: Address;
  private readonly patches: Address;
  private readonly sums: Address;
  /** One block of particles as a viewpoint sees them. */
  private readonly observed: Address;
  private readonly batchRecord: Address;
  private readonly tiles: Address;
  private readonly state: { count: number; steps: number };

  constructor(
    private readonly workspace: Workspace,
    private readonly grid: Grid,
    shape: Shape,
    private readonly capacity: number,
  ) {
    const padded = grid.cells.map((cells) => cells + 2);
    this.kernels = workspace.kernels;
    this.state = workspace.state({ count: 0, steps: 0 });
    this.dimension = grid.dimension;
    this.pushBlock = this.kernels[grid.dimension === 2 ? "volumePush2" : "volumePush3"];
    this.depositBlock = this.kernels[DEPOSITS[shape][grid.dimension - 2]];
    this.pairBytes = 16 * (2 * grid.dimension + 1);
    this.box = workspace.store(
      grid.cells.flatMap((cells, axis) => {
        const stride = product(padded.slice(axis + 1));
        return [cells, 1 / cells, cells * BELOW_ONE, stride, 0, 0];
      }),
    );
    this.particles = workspace.bytes(Math.ceil(capacity / 2) * this.pairBytes);
    this.patches = workspace.doubles((grid.dimension === 2 ? 8 : 9) * product(padded));
    this.sums = workspace.doubles(3 * product(padded));
    this.observed = workspace.bytes(BLOCK * this.pairBytes);
    this.tiles = workspace.doubles(tileCount(grid));
    this.batchRecord = workspace.bytes(4 * (2 * grid.dimension + 1));
  }

  get count(): number {
    return this.state.count;
  }

  append(batch: ParticleBatch): void {
    const { kernels, dimension, box, particles, count, capacity, batchRecord } = this;
    writeRecord(this.workspace, batchRecord, [...batch.position, ...batch.velocity, batch.weight]);
    const stored = kernels.volumeAppend(
      dimension,
      box,
      particles,
      count,
      capacity,
      batchRecord,
      batch.count,
    );
    if (stored < 0) throw new RangeError(`The store has room for only ${capacity} particles.`);
    this.state.count = stored;
  }

  start(frame: number[], lead: number): void {
    this.setPerAxis(AXIS_RECORD.shift, (axis) => frame[axis]);
    this.forEachBlock((block, pairs) => {
      this.kernels.volumeStart(this.dimension, this.box, block, pairs, lead);
    });
  }

  advance(potential: Address, timeStep: number, density: Address): void {
    const { kernels, dimension, box, patches } = this;
    this.setPerAxis(AXIS_RECORD.kick, (axis) => {
      const cellsPerSpeed = timeStep / this.grid.spacing[axis];
      return -cellsPerSpeed * cellsPerSpeed;
    });
    if (++this.state.steps % SORTING.stepsBetweenChecks === 0) this.sortIfScattered();
    kernels.volumeFitPatches(dimension, box, patches, potential);
    this.deposit(density, (block, pairs) => {
      this.pushBlock(box, block, pairs, patches);
      return block;
    });
  }

  depositDensity(density: Address): void {
    this.deposit(density, (block) => block);
  }

  depositMoments(viewpoint: Viewpoint, moments: Moments): void {
    const depositPower = (field: Address, axis: number, power: number): void => {
      this.deposit(field, (block, pairs) => this.observe(block, pairs, viewpoint.lag, axis, power));
    };
    this.setPerAxis(AXIS_RECORD.shift, (axis) => viewpoint.shift[axis]);
    depositPower(moments.density, 0, 0);
    moments.current.forEach((field, axis) => depositPower(field, axis, 1));
    moments.stress.forEach((field, axis) => depositPower(field, axis, 2));
  }

  read(viewpoint: Viewpoint): ReturnType<ParticleStore["read"]> {
    const { dimension, count } = this;
    const columns = Array.from({ length: 2 * dimension + 1 }, () => new Float64Array(count));
    const pairLength = this.pairBytes / 8;
    let done = 0;
    this.setPerAxis(AXIS_RECORD.shift, (axis) => viewpoint.shift[axis]);
    this.forEachBlock((block, pairs) => {
      const observed = this.observe(block, pairs, viewpoint.lag, 0, 0);
      const length = Math.min(2 * pairs, count - done);
      columns.forEach((column, place) => {
        const values = this.workspace.view(
          place < dimension ? observed : block,
          pairs * pairLength,
        );
        for (let i = 0; i < length; i++) {
          column[done + i] = values[(i >> 1) * pairLength + 2 * place + (i & 1)];
        }
      });
      done += length;
    });
    return {
      position: columns.slice(0, dimension),
      velocity: columns.slice(dimension, 2 * dimension),
      weight: columns[2 * dimension],
    };
  }

  private sortIfScattered(): void {
    if (this.grid.size < SORTING.fewestCells) return;
    const { kernels, dimension, box, particles, count } = this;
    const bits = TILE_BITS[dimension - 2];
    if (kernels.volumeScatter(dimension, box, particles, count, 1 << bits) > SORTING.scatter) {
      kernels.volumeSort(dimension, box, particles, count, this.tiles, bits);
    }
  }

  private observe(
    block: Address,
    pairs: number,
    lag: number,
    axis: number,
    power: number,
  ): Address {
    const { dimension, box, observed } = this;
    this.kernels.volumeObserve(dimension, box, observed, block, pairs, lag, axis, power);
    return observed;
  }

  /** Sets `field` to the deposit of the particles that `prepare` makes of each block. */
  private deposit(field: Address, prepare: (block: Address, pairs: number) => Address): void {
    const { kernels, dimension, box, sums } = this;
    this.forEachBlock((block, pairs) => {
      this.depositBlock(box, prepare(block, pairs), pairs, sums);
    });
    kernels.volumeFold(dimension, box, field, this.grid.size, sums);
  }

  /** An odd count leaves a particle of no weight in the last pair. */
  private forEachBlock(visit: (block: Address, pairs: number) => void): void {
    const pairs = Math.ceil(this.count / 2);
    for (let first = 0; first < pairs; first += BLOCK) {
      visit(this.particles + first * this.pairBytes, Math.min(BLOCK, pairs - first));
    }
  }

  private setPerAxis(place: number, value: (axis: number) => number): void {
    const records = this.workspace.view(this.box, AXIS_RECORD.length * this.dimension);
    for (let axis = 0; axis < this.dimension; axis++) {
      records[AXIS_RECORD.length * axis + place] = value(axis);
    }
  }
}

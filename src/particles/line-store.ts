import { partsFor, startOf, startsOf } from "../kernels/parts.js";
import { storeRecord } from "../kernels/records.js";
import type { Grid } from "../grid/grid.js";
import type { Shape } from "../scenario/types.js";
import type { Moments, ParticleBatch, ParticleStore, Viewpoint } from "./store.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

const ORDERS: Record<Shape, number> = { nearest: 0, linear: 1, quadratic: 2 };

/** Each part of a pass has sums of its own, and enough particles for adding those to cost little. */
const PART = { fewest: 65_536, fewestPerCell: 32 };

function partsOf({ size }: Grid, particles: number): number {
  return partsFor(particles, Math.max(PART.fewest, PART.fewestPerCell * size));
}

/** The bytes of the tables from which a store's particles are pushed, and on which they deposit. */
export function lineTableBytes(grid: Grid, particles: number, single: boolean): number {
  const parts = partsOf(grid, particles);
  const rows = grid.size + 2;
  return 192 * rows + (parts > 1 ? parts * ((single ? 160 : 96) * rows + 12_800) : 0);
}

function place(kernels: Kernels, record: Address, first: number, batch: ParticleBatch): number {
  const { position, velocity, weight, count } = batch;
  return kernels.linePlace(
    record,
    first,
    position[0],
    velocity[0],
    velocity[1] ?? 0,
    velocity[2] ?? 0,
    weight,
    count,
  );
}

/** The particles of a 1D run, in double or single precision, in chunks that are added as needed. */
export class LineStore implements ParticleStore {
  readonly record: Address;
  protected readonly workspace: Workspace;
  protected readonly kernels: Kernels;
  protected readonly components: number;
  private readonly spacing: number;
  private readonly block: ParticleBatch;
  /** The records of assembly/particles/line/parts.ts. A small store has none. */
  private readonly parts: Address[];
  protected readonly state: { count: number; chunks: Address[] };

  constructor(
    workspace: Workspace,
    grid: Grid,
    shape: Shape,
    capacity: number,
    single: boolean,
    components = 1,
  ) {
    const { kernels } = workspace;
    this.workspace = workspace;
    this.kernels = kernels;
    this.components = components;
    this.spacing = grid.spacing[0];
    this.record = workspace.bytes(kernels.lineStoreBytes());
    const blockArray = (): Address => workspace.doubles(kernels.lineBlock());
    this.block = {
      count: 0,
      position: [blockArray()],
      velocity: [blockArray()],
      weight: blockArray(),
    };
    this.state = workspace.state({ count: 0, chunks: [] });
    const scratch = workspace.bytes(kernels.lineScratchBytes(grid.size));
    kernels.initLineStore(this.record, grid.size, ORDERS[shape], single, components, scratch);
    const parts = partsOf(grid, capacity);
    this.parts = Array.from({ length: parts > 1 ? parts : 0 }, () =>
      workspace.bytes(kernels.linePartBytes(this.record)),
    );
    this.reserve(capacity);
  }

  get count(): number {
    return this.state.count;
  }

  append(batch: ParticleBatch): void {
    this.reserve(this.count + batch.count);
    this.setCount(this.count + place(this.kernels, this.record, this.count, batch));
  }

  appendAll(batches: ParticleBatch[], kept: number[]): void {
    const starts = startsOf(this.count, kept);
    this.reserve(starts[kept.length]);
    this.workspace.inParts(batches.length, (kernels, i) =>
      place(kernels, this.record, starts[i], batches[i]),
    );
    this.setCount(starts[kept.length]);
  }

  clear(): void {
    this.kernels.lineClear(this.record);
    this.state.count = 0;
  }

  start(frame: number[], lead: number): void {
    if (frame[0] === 0 && lead === 0) return;
    this.inParts((kernels, record, first) => kernels.lineStart(record, first, frame[0], lead));
  }

  advance(potential: Address, timeStep: number, density: Address): void {
    this.kernels.tabulateFaceKicks(this.record, potential, this.gain(timeStep));
    this.inParts((kernels, record, first) => kernels.lineAdvance(record, first, false));
    this.collect(density);
  }

  /** The paper's pass: kicks by the centred field, drifts, and deposits n, J and S. */
  advanceWithMoments(potential: Address, timeStep: number, moments: Moments): void {
    this.kernels.tabulateCentredKicks(this.record, potential, this.gain(timeStep));
    this.inParts((kernels, record, first) => kernels.lineAdvance(record, first, true));
    this.collect(moments.density, moments.current[0], moments.stress[0]);
  }

  depositDensity(density: Address): void {
    this.inParts((kernels, record, first) => kernels.lineGather(record, first, 0, 0, 0, false));
    this.collect(density);
  }

  depositMoments({ lag, shift }: Viewpoint, { density, current, stress }: Moments): void {
    for (let axis = 0; axis < this.components; axis++) {
      this.inParts((kernels, record, first) =>
        kernels.lineGather(record, first, lag, shift[0], axis, true),
      );
      this.collect(density, current[axis], stress[axis], axis);
    }
  }

  /** Shows the particles block by block, with one component of their velocity. Each block is overwritten by the next. */
  forEachBlock(
    { lag, shift }: Viewpoint,
    visit: (block: ParticleBatch, first: number) => void,
    component = 0,
  ): void {
    const { block, kernels } = this;
    const [[position], [velocity]] = [block.position, block.velocity];
    for (let first = 0; first < this.count; first += block.count) {
      block.count = kernels.lineRead(
        this.record,
        first,
        lag,
        shift[0],
        component,
        position,
        velocity,
        block.weight,
      );
      visit(block, first);
    }
  }

  read(viewpoint: Viewpoint): ReturnType<ParticleStore["read"]> {
    const array = (): Float64Array => new Float64Array(this.shownCount);
    const [position, weight] = [array(), array()];
    const velocity = Array.from({ length: this.components }, array);
    velocity.forEach((along, component) => {
      const copy = (block: ParticleBatch, first: number): void => {
        position.set(this.workspace.view(block.position[0], block.count), first);
        along.set(this.workspace.view(block.velocity[0], block.count), first);
        weight.set(this.workspace.view(block.weight, block.count), first);
      };
      this.forEachBlock(viewpoint, copy, component);
    });
    return { position: [position], velocity, weight };
  }

  /** The particles that `forEachBlock` shows. */
  protected get shownCount(): number {
    return this.count;
  }

  /** Has `task` go from a particle to the last of a record, for all particles. */
  private inParts(task: (kernels: Kernels, record: Address, first: number) => unknown): void {
    const { parts, record, count } = this;
    if (parts.length === 0) {
      task(this.kernels, record, 0);
      return;
    }
    const block = this.kernels.lineBlock();
    const start = (part: number): number =>
      block * startOf(part, parts.length, Math.ceil(count / block));
    this.workspace.inParts(parts.length, (kernels, part) => {
      kernels.lineOpenPart(record, parts[part], Math.min(count, start(part + 1)));
      task(kernels, parts[part], start(part));
    });
  }

  private collect(density: Address, current = 0, stress = 0, component = 0): void {
    for (const part of this.parts) this.kernels.lineClosePart(this.record, part, current !== 0);
    this.kernels.lineCollect(this.record, density, current, stress, component);
  }

  private setCount(count: number): void {
    this.kernels.lineSetCount(this.record, count);
    this.state.count = count;
  }

  /** Makes room for `capacity` particles. A store that is full grows by an eighth at least. */
  private reserve(capacity: number): void {
    const { kernels, workspace, record } = this;
    const { chunks } = this.state;
    const missing = Math.ceil((capacity + 2) / kernels.lineChunk()) - chunks.length;
    if (missing <= 0) return;
    const added = Math.max(missing, chunks.length >> 3);
    const bytes = kernels.lineChunkBytes(record);
    const first = workspace.uncleared(added * bytes);
    for (let i = 0; i < added; i++) chunks.push(first + i * bytes);
    kernels.setLineChunks(record, storeRecord(workspace, chunks));
  }

  /** The kick, in cells per step, from a unit fall in potential across a cell. */
  protected gain(timeStep: number): number {
    const ratio = timeStep / this.spacing;
    return ratio * ratio;
  }
}

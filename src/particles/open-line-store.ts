import type { Grid } from "../grid/grid.js";
import type { Address, Workspace } from "../kernels/workspace.js";
import type { SolverSettings } from "../scenario/types.js";
import { LineStore } from "./line-store.js";
import { allocateMoments, type Moments, type ParticleBatch, type Viewpoint } from "./store.js";

/** One particle, in cells and cells per step. */
export interface Ion {
  position: number;
  weight: number;
  x: number;
  y: number;
  z: number;
}

/** The doubles of an exit in the kernels' list. */
const EXIT = 6;
const AS_STORED: Viewpoint = { lag: 0, shift: [0] };

/** Gathers single particles, and hands them on a block at a time. */
class Gatherer {
  private readonly batch: ParticleBatch;
  private readonly size: number;
  private readonly values: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly send: (batch: ParticleBatch) => void,
  ) {
    this.size = workspace.kernels.lineBlock();
    const array = (): Address => workspace.doubles(this.size);
    this.batch = { count: 0, position: [array()], velocity: [0, 1, 2].map(array), weight: array() };
    this.values = new Float64Array(5 * this.size);
  }

  add({ position, weight, x, y, z }: Ion): void {
    const { values, size } = this;
    const i = this.batch.count++;
    values[i] = position;
    values[size + i] = weight;
    values[2 * size + i] = x;
    values[3 * size + i] = y;
    values[4 * size + i] = z;
    if (i + 1 === size) this.flush();
  }

  flush(): void {
    const { batch, values, size } = this;
    if (batch.count === 0) return;
    const memory = this.workspace.view(0, batch.weight / 8 + size);
    [batch.position[0], batch.weight, ...batch.velocity].forEach((address, row) => {
      for (let i = 0; i < batch.count; i++) memory[address / 8 + i] = values[row * size + i];
    });
    this.send(batch);
    batch.count = 0;
  }
}

/**
 * A line whose particles come and go. They are kept half a step ahead, so the view of the whole
 * step adds those that have left since, and drops those that have entered since.
 */
export class OpenLineStore extends LineStore {
  private readonly exits: { address: Address; room: number };
  private readonly departed: LineStore;
  private readonly departedMoments: Moments;
  private readonly arrivals: Gatherer;
  private readonly departures: Gatherer;
  private readonly leaver: Ion = { position: 0, weight: 0, x: 0, y: 0, z: 0 };

  /** `mirrors` has an entry for each end of a bounded grid. */
  constructor(
    workspace: Workspace,
    private readonly grid: Grid,
    { shape, precision }: SolverSettings,
    capacity: number,
    components: number,
    mirrors: boolean[],
  ) {
    super(workspace, grid, shape, capacity, precision === "single", components);
    const { kernels } = workspace;
    this.departed = new LineStore(workspace, grid, shape, 0, false, components);
    this.departedMoments = allocateMoments(workspace, grid, components);
    this.exits = workspace.state({ address: 0, room: 0 });
    for (const { record } of grid.bounded ? [this, this.departed] : [])
      kernels.setLineEnds(record, mirrors[0], mirrors[1], workspace.bytes(2 * kernels.lineBlock()));
    this.arrivals = new Gatherer(workspace, (batch) => {
      kernels.lineDepositBatch(this.record, batch.position[0], batch.weight, batch.count);
      this.append(batch);
    });
    this.departures = new Gatherer(workspace, (batch) => this.departed.append(batch));
  }

  /** The first half drift is left to `lead`, as ions may pass an end in it. */
  override start(): void {}

  /** Drifts for half a step. `onExit` gets each ion that would pass an end, as it was before. */
  lead(onExit: (ion: Ion) => void): void {
    const { kernels, record } = this;
    if (!this.grid.bounded) kernels.lineStart(record, 0, 0, 0.5);
    const drift = (first: number): number =>
      this.grid.bounded ? kernels.lineDriftWithin(record, first, 0.5) : this.count;
    this.pass(drift, onExit, () => kernels.lineGather(record, 0, 0, 0, 0, false));
  }

  /** Sets the kick, by which collisions know the field too. */
  setKicks(potential: Address, timeStep: number, ghosts: [number, number]): void {
    const { kernels, record } = this;
    const gain = this.gain(timeStep);
    if (this.grid.bounded) kernels.tabulateBoundedKicks(record, potential, gain, ...ghosts);
    else kernels.tabulateFaceKicks(record, potential, gain);
  }

  /** Kicks and drifts. `onExit` gets each ion that would pass an end, kicked but not moved. */
  push(onExit: (ion: Ion) => void): void {
    this.pass((first) => this.kernels.lineAdvance(this.record, first, false), onExit);
  }

  /** Adds an ion where it is half a step ahead. */
  add(ion: Ion): void {
    this.arrivals.add(ion);
  }

  /** Keeps an ion that has left in view, where it was at the whole step. */
  keepInView(ion: Ion): void {
    this.departures.add(ion);
  }

  /** Of the ions that are added from now on, only `share` exists by the whole step. */
  markFresh(share: number): void {
    this.arrivals.flush();
    this.kernels.setLineFresh(this.record, this.count, share);
  }

  /** Ends a step, with the density of all the ions that are left. */
  finish(density: Address): void {
    this.arrivals.flush();
    this.departures.flush();
    this.kernels.lineCollect(this.record, density, 0, 0, 0);
  }

  override depositMoments(viewpoint: Viewpoint, moments: Moments): void {
    super.depositMoments(viewpoint, moments);
    if (this.departed.count === 0) return;
    this.departed.depositMoments(AS_STORED, this.departedMoments);
    const [own, more] = [moments, this.departedMoments].map(({ density, current, stress }) => [
      density,
      ...current,
      ...stress,
    ]);
    own.forEach((address, i) => this.kernels.addScaled(address, more[i], 1, this.grid.size));
  }

  override forEachBlock(
    viewpoint: Viewpoint,
    visit: (block: ParticleBatch, first: number) => void,
    component = 0,
  ): void {
    super.forEachBlock(viewpoint, visit, component);
    const after = (block: ParticleBatch, first: number): void => visit(block, this.count + first);
    this.departed.forEachBlock(AS_STORED, after, component);
  }

  override read(viewpoint: Viewpoint): ReturnType<LineStore["read"]> {
    const { position, velocity, weight } = super.read(viewpoint);
    const present = (values: Float64Array): Float64Array => values.filter((_, i) => weight[i] > 0);
    return {
      position: position.map(present),
      velocity: velocity.map(present),
      weight: present(weight),
    };
  }

  protected override get shownCount(): number {
    return this.count + this.departed.count;
  }

  /** `move` goes on from a particle until the list of exits is full, and returns where it stopped. */
  private pass(
    move: (first: number) => number,
    onExit: (ion: Ion) => void,
    then?: () => void,
  ): void {
    const { kernels, workspace, record, exits, leaver } = this;
    for (let next = move(0); next < this.count; next = move(next)) {
      exits.room = Math.max(2 * exits.room, 2 * kernels.lineBlock());
      exits.address = workspace.uncleared(8 * EXIT * exits.room);
      kernels.setLineExits(record, exits.address, exits.room);
    }
    const length = EXIT * kernels.lineExitCount(record);
    this.state.count = kernels.lineRemoveExits(record);
    this.departed.clear();
    then?.();
    let list = workspace.view(exits.address, length);
    for (let at = 0; at < length; at += EXIT) {
      // Adding an ion may grow the memory, which empties the view.
      if (list.length === 0) list = workspace.view(exits.address, length);
      leaver.position = list[at];
      leaver.weight = list[at + 1];
      leaver.x = list[at + 2];
      leaver.y = list[at + 3];
      leaver.z = list[at + 4];
      onExit(leaver);
    }
  }
}

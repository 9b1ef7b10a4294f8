import type { Grid } from "../grid/grid.js";
import type { Shape } from "../scenario/types.js";
import type { Moments, ParticleBatch, ParticleStore, Viewpoint } from "./store.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

const ORDERS: Record<Shape, number> = { nearest: 0, linear: 1, quadratic: 2 };
const TABLE_BYTES_PER_ROW = 192;
/** Arrays at nearly one offset in a page make loads wait on unrelated stores: 6% of a step. */
const STAGGER = 1280;

/** The particles of a 1D run, in double or single precision. */
export class LineParticles implements ParticleStore {
  count = 0;
  private readonly workspace: Workspace;
  private readonly kernels: Kernels;
  private readonly spacing: number;
  private readonly swarm: Address;
  private readonly block: ParticleBatch;

  constructor(workspace: Workspace, grid: Grid, shape: Shape, capacity: number, single: boolean) {
    const { kernels } = workspace;
    this.workspace = workspace;
    this.kernels = kernels;
    this.spacing = grid.spacing[0];
    this.swarm = workspace.bytes(kernels.swarmBytes());
    const blockArray = (): Address => workspace.doubles(kernels.swarmBlock());
    this.block = {
      count: 0,
      position: [blockArray()],
      velocity: [blockArray()],
      weight: blockArray(),
    };
    const tables = workspace.bytes(TABLE_BYTES_PER_ROW * (grid.size + 2));
    const pages = Math.ceil(((single ? 4 : 8) * capacity) / 4096);
    const array = (): Address => workspace.bytes(4096 * pages + STAGGER);
    kernels.initSwarm(
      this.swarm,
      grid.size,
      ORDERS[shape],
      single,
      tables,
      array(),
      array(),
      array(),
    );
  }

  append({ position, velocity, weight, count }: ParticleBatch): void {
    this.count = this.kernels.appendToSwarm(this.swarm, position[0], velocity[0], weight, count);
  }

  start(frame: number[], lead: number): void {
    if (frame[0] !== 0 || lead !== 0) this.kernels.startSwarm(this.swarm, frame[0], lead);
  }

  advance(potential: Address, timeStep: number, density: Address): void {
    this.kernels.tabulateFaceKicks(this.swarm, potential, this.gain(timeStep));
    this.kernels.advanceSwarm(this.swarm, density, 0, 0);
  }

  /** The paper's pass: kicks by the centred field, drifts, and deposits n, J and S. */
  advanceWithMoments(potential: Address, timeStep: number, moments: Moments): void {
    this.kernels.tabulateCentredKicks(this.swarm, potential, this.gain(timeStep));
    this.kernels.advanceSwarm(this.swarm, moments.density, moments.current[0], moments.stress[0]);
  }

  depositDensity(density: Address): void {
    this.kernels.depositSwarm(this.swarm, 0, 0, density, 0, 0);
  }

  depositMoments({ lag, shift }: Viewpoint, { density, current, stress }: Moments): void {
    this.kernels.depositSwarm(this.swarm, lag, shift[0], density, current[0], stress[0]);
  }

  /** Shows the particles block by block. Each block is overwritten by the next. */
  forEachBlock(
    { lag, shift }: Viewpoint,
    visit: (block: ParticleBatch, first: number) => void,
  ): void {
    const { block, kernels } = this;
    const [[position], [velocity]] = [block.position, block.velocity];
    for (let first = 0; first < this.count; first += block.count) {
      block.count = kernels.readSwarm(
        this.swarm,
        first,
        lag,
        shift[0],
        position,
        velocity,
        block.weight,
      );
      visit(block, first);
    }
  }

  read(viewpoint: Viewpoint): ReturnType<ParticleStore["read"]> {
    const [position, velocity, weight] = [0, 1, 2].map(() => new Float64Array(this.count));
    this.forEachBlock(viewpoint, (block, first) => {
      position.set(this.workspace.view(block.position[0], block.count), first);
      velocity.set(this.workspace.view(block.velocity[0], block.count), first);
      weight.set(this.workspace.view(block.weight, block.count), first);
    });
    return { position: [position], velocity: [velocity], weight };
  }

  /** The kick, in cells per step, from a unit fall in potential across a cell. */
  private gain(timeStep: number): number {
    const ratio = timeStep / this.spacing;
    return ratio * ratio;
  }
}

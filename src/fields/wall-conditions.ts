// The field equation between two ends, at any Debye length. Potentials are in units of Tₑ, from the
// level at which the electron density is 1. docs/walls.md derives the scheme.
import type { End, Surroundings } from "../formulas/surroundings.js";
import type { Grid } from "../grid/grid.js";
import type { Address, Workspace } from "../kernels/workspace.js";
import { exp, log } from "../math/portable.js";
import { average } from "../math/vectors.js";
import { Circuit } from "./circuit.js";
import { DENSITY_FLOOR } from "./field-solver.js";
import { Tridiagonal } from "./tridiagonal.js";

/** The most of a drop that ions see in the last half cell. It makes their outflow sonic. */
export const VISIBLE_DROP = 0.25;
/** The least (ε/h)²/n of a face, so that a wall which no ion reaches has a finite potential. */
const LEAST_CAPACITY = 1e-14;
/** A wall gives back the electrons of this share of the mean density, so a drained box stays finite. */
const LEAST_ELECTRONS = 1e-12;
/**
 * Electrons fewer than this share of a face's flow are lost in its round-off. They then no longer fix
 * the level of the potential, so Newton's method damps that level, and does not wait for it.
 */
const ROUND_OFF = 1e-13;
/** A step's ions are few, so a wall receives them over the time that sound takes for this many cells. */
const DELIVERY_CELLS = 4;
/** In the circuit the two end cells come first, then ground, then each wall that is on its own. */
const GROUND = 2;
const NODES = 5;

/** An end with a potential on its face. */
interface Face {
  end: End;
  side: number;
  cell: number;
  /** The unknown that its potential moves with, if any, and whether that is its own. */
  node: number | undefined;
  own: boolean;
  /** Of its blocking capacitor, in the units of the field equation's rows. */
  capacity: number;
}

/** Sums over the walls, per area. `external` came from supplies, and `work` is ∫ φ dσ. */
export interface WallLedger {
  initial: number;
  ions: number;
  electrons: number;
  external: number;
  work: number;
  /** The most by which `work` may be off: by the trapezoid rule at a jump, and by its half step's lag. */
  workDoubt: number;
}

interface State {
  /** By node. */
  potential: number[];
  charge: number[];
  /** By side. `pending` is the charge of ions that have left the grid, but not yet reached the wall. */
  supply: number[];
  pending: number[];
  delivered: number[];
  surface: number[];
  stored: number[];
  lastPotential: number[];
  electronFlux: number[];
  largestWork: number[];
  ledger: WallLedger;
  /** Per area, in the last solve. */
  electrons: number;
}

export interface WallScales {
  /** With the electron temperature in it. */
  epsilon: number;
  meanDensity: number;
  timeStep: number;
  /** A wall's electron flux at a density of 1. */
  thermalFlux: number;
  soundSpeed: number;
}

export class WallConditions extends Tridiagonal {
  /** Of the last Newton iteration: the walls' update, and how much of any update means nothing. */
  private ownUpdate = 0;
  private slack = 0;
  private readonly faces: Face[];
  private readonly nodes: number[];
  private readonly ground: number | undefined;
  private readonly state: State;
  private readonly circuit = new Circuit(NODES);
  private readonly updates = new Float64Array(NODES);
  private readonly spacing: number;
  private readonly temperature: number;
  /** The flow through a face for a unit drop, by the field and by the ions' response. */
  private readonly conductance: number;
  private readonly response = [0, 0];
  /** The walls' potentials as first guessed. The response goes by them, which keeps the circuit symmetric. */
  private readonly guessed = [0, 0];
  private readonly cellPotential = [0, 0];
  private readonly deliveredShare: number;
  private readonly returnFlux: number;
  /** The time over which electrons charge the walls in this solve; with 0 the walls are held. */
  private duration = 0;

  constructor(
    private readonly workspace: Workspace,
    grid: Grid,
    { ends, electrons }: Surroundings,
    private readonly scales: WallScales,
  ) {
    super(workspace, grid);
    const { epsilon, meanDensity, timeStep, soundSpeed } = scales;
    const resolution = epsilon * epsilon * this.perArea;
    [this.spacing] = grid.spacing;
    this.temperature = electrons.temperature;
    this.conductance = 2 * Math.max(resolution, LEAST_CAPACITY * meanDensity);
    const delay = (DELIVERY_CELLS * this.spacing) / soundSpeed / (1 + resolution / meanDensity);
    this.deliveredShare = 1 - exp(-timeStep / delay);
    this.returnFlux = LEAST_ELECTRONS * meanDensity * scales.thermalFlux;
    const tied = ends.some(({ kind, capacitance }) => kind === "wall" && capacitance === undefined);
    this.ground = electrons.conserved && tied ? GROUND : undefined;
    this.faces = ends.flatMap((end, side) => {
      if (!end.potential && end.inflows.length === 0) return [];
      const own = end.capacitance !== undefined;
      const capacity = ((end.capacitance ?? 0) * this.temperature) / this.spacing;
      const node = own ? GROUND + 1 + side : this.ground;
      return [{ end, side, cell: side * (grid.size - 1), node, own, capacity }];
    });
    this.nodes = [2, 3, 4].filter((node) => this.faces.some((face) => face.node === node));
    const [byNode, bySide] = [NODES, 2].map(
      (length) => (): number[] => Array<number>(length).fill(0),
    );
    this.state = workspace.state({
      potential: byNode(),
      charge: byNode(),
      supply: bySide(),
      pending: bySide(),
      delivered: bySide(),
      surface: bySide(),
      stored: bySide(),
      lastPotential: bySide(),
      electronFlux: bySide(),
      largestWork: bySide(),
      ledger: { initial: 0, ions: 0, electrons: 0, external: 0, work: 0, workDoubt: 0 },
      electrons: 0,
    });
  }

  /** Against ground, the potential at which the electron density is 1. */
  get plasmaPotential(): number {
    return 0 - this.state.potential[GROUND];
  }

  /** The walls' charge, with that of the ions on their way to them, and how it came about. */
  get ledger(): WallLedger & { held: number } {
    const { ledger, surface, pending } = this.state;
    const walls = this.faces.filter(({ end }) => end.kind === "wall");
    return {
      ...ledger,
      held: walls.reduce((sum, { side }) => sum + surface[side] + pending[side], 0),
    };
  }

  /** The potential on each end's face, where it has one. */
  endPotentials(): (number | undefined)[] {
    const potentials: (number | undefined)[] = [undefined, undefined];
    for (const face of this.faces) potentials[face.side] = this.potentialOf(face);
    return potentials;
  }

  electronFlux(side: number): number {
    return this.state.electronFlux[side];
  }

  /** Starts with a sheath's worth of ions on their way, as from a plasma at rest. */
  start(charge: Address, potential: Address): void {
    const { state, scales, deliveredShare } = this;
    const [density, cells] = [charge, potential].map((address) => this.view(address));
    for (const { side, cell, node, end } of this.faces) {
      if (node === undefined) continue;
      const perStep = (density[cell] * scales.soundSpeed * scales.timeStep) / Math.E;
      state.pending[side] = (perStep * (1 - deliveredShare)) / deliveredShare;
      state.ledger.initial += state.pending[side];
      // `follow` lowers it to the plasma's level, from where Newton's method descends safely.
      state.potential[node] =
        cells[cell] - (end.capacitance === undefined ? this.supplyAt(end, 0) : 0);
    }
    state.electrons = this.spacing * this.cells * average(density);
    for (const { side, end } of this.faces) state.supply[side] = this.supplyAt(end, 0);
  }

  /** Takes the charge per area of ions that have passed an end. */
  receive(side: number, charge: number): void {
    if (!this.faces.some((face) => face.side === side && face.end.kind === "wall")) return;
    this.state.pending[side] += charge;
    this.state.ledger.ions += charge;
  }

  /** Moves the walls on to `time`, `duration` later, with `solve` finding the potential. */
  advance(
    time: number,
    duration: number,
    charge: Address,
    potential: Address,
    solve: () => void,
  ): void {
    const { state } = this;
    this.follow(time, potential);
    // Charge that is held back is missing from the electrons, of which a drained box has few.
    const mostPending = state.electrons / 4;
    for (const { side, node } of this.faces) {
      const kept = node === undefined ? 0 : state.pending[side] * (1 - this.deliveredShare);
      state.delivered[side] = state.pending[side] - Math.min(kept, mostPending);
      state.pending[side] -= state.delivered[side];
      if (node !== undefined) state.charge[node] += state.delivered[side];
    }
    this.ensureElectrons(charge);
    this.duration = duration;
    solve();
    this.duration = 0;
    const cells = this.view(potential);
    for (const face of this.faces) this.settle(face, cells[face.cell], duration, time > duration);
  }

  /** Looks at the walls as they would be at `time`, and leaves them as they were. */
  hold<T>(time: number, potential: Address, look: () => T): T {
    const kept = structuredClone(this.state);
    try {
      this.follow(time, potential);
      return look();
    } finally {
      Object.assign(this.state, kept);
    }
  }

  override setConductance(base: number, response: number, density: Address): void {
    super.setConductance(base, response, density);
    this.view(this.links)[this.cells - 1] = 0;
    const values = this.view(density);
    for (const face of this.faces) {
      // Where electrons are scarce the field's own term rules, and this one could outweigh them all.
      const responding = Math.min(values[face.cell], 2 * exp(this.cellPotential[face.side]));
      this.response[face.side] = 2 * response * this.perArea * responding;
      this.guessed[face.side] = this.potentialOf(face);
    }
  }

  override residual(out: Address, source: Address, electrons: Address, potential: Address): void {
    super.residual(out, source, electrons, potential);
    const { circuit, state, spacing, duration } = this;
    const cells = this.view(potential);
    const free = (node: number | undefined): number | undefined =>
      duration > 0 ? node : undefined;
    state.electrons = spacing * this.cells * average(this.view(electrons));
    circuit.clear();
    this.slack = 0;
    for (const node of this.nodes) circuit.residual[node] = state.charge[node] / spacing;
    for (const face of this.faces) {
      const { side, own, capacity } = face;
      const [inside, wall, node] = [cells[face.cell], this.potentialOf(face), free(face.node)];
      const drop = inside - this.guessed[side];
      const response = this.response[side];
      this.cellPotential[side] = inside;
      circuit.join(side, node, this.conductance * (inside - wall), this.conductance);
      circuit.join(
        side,
        undefined,
        response * Math.min(drop, VISIBLE_DROP),
        drop < VISIBLE_DROP ? response : 0,
      );
      if (node === undefined) continue;
      const absorbed = (duration * this.scales.thermalFlux * exp(wall)) / spacing;
      circuit.join(node, undefined, absorbed - (duration * this.returnFlux) / spacing, absorbed);
      const damping = ROUND_OFF * this.conductance * Math.abs(inside - wall);
      circuit.join(node, undefined, 0, damping);
      this.slack += (10 * damping) / (damping + state.electrons / spacing);
      if (own) circuit.join(node, this.ground, capacity * this.acrossCapacitor(face), capacity);
    }
  }

  override solve(out: Address, diagonal: Address, residual: Address): number {
    const { circuit, updates, cells, state } = this;
    const nodes = this.duration > 0 ? this.nodes : [];
    for (let i = nodes.length - 1; i >= 0; i--) circuit.eliminate(nodes[i]);
    const [links, diagonals, residuals] = [
      this.view(this.links),
      this.view(diagonal),
      this.view(residual),
    ];
    for (const { side, cell } of this.faces) {
      diagonals[cell] += circuit.diagonal[side];
      residuals[cell] += circuit.residual[side];
    }
    // Through the walls, the two end cells are neighbours.
    links[cells - 1] = circuit.link(0, 1);
    super.solve(out, diagonal, residual);
    links[cells - 1] = 0;

    const changes = this.view(out);
    updates.fill(0);
    [updates[0], updates[1]] = [changes[0], changes[cells - 1]];
    this.ownUpdate = 0;
    for (const node of nodes) {
      updates[node] = circuit.valueOf(node, updates);
      this.ownUpdate = Math.max(this.ownUpdate, Math.abs(updates[node]));
      state.potential[node] += this.restrained(node, updates[node]);
    }
    for (const { side } of this.faces) {
      // Newton's estimate of its error does not hold across the corner at the visible drop.
      const beyond = this.cellPotential[side] - this.guessed[side] - VISIBLE_DROP;
      if (beyond * (beyond + updates[side]) < 0 && this.response[side] > 0)
        this.ownUpdate = Math.max(this.ownUpdate, Math.sqrt(Math.abs(updates[side])));
    }
    return 1;
  }

  sizeOf(cellUpdate: number): number {
    return Math.max(0, Math.max(cellUpdate, this.ownUpdate) - this.slack);
  }

  private view(address: Address): Float64Array {
    return this.workspace.view(address, this.cells);
  }

  private potentialOf({ side, node, own }: Face): number {
    const { potential, supply } = this.state;
    return own && node !== undefined ? potential[node] : potential[GROUND] + supply[side];
  }

  private acrossCapacitor(face: Face): number {
    const { potential, supply } = this.state;
    return this.potentialOf(face) - potential[GROUND] - supply[face.side];
  }

  private supplyAt({ potential, inflows }: End, time: number): number {
    if (potential) return potential(time) / this.temperature;
    const charge = inflows.reduce(
      (sum, { species, density }) => sum + species.charge * density(time),
      0,
    );
    return log(Math.max(charge, DENSITY_FLOOR * this.scales.meanDensity));
  }

  private highestWall(node: number): number {
    return Math.max(
      ...this.faces.map((face) => (face.node === node ? this.potentialOf(face) : -Infinity)),
    );
  }

  /** As for a cell, a large rise is cut to its logarithm once electrons begin to flow. */
  private restrained(node: number, update: number): number {
    if (!(update > 1)) return update;
    const room =
      log(this.scales.meanDensity / this.scales.thermalFlux) - 3 - this.highestWall(node);
    return Math.max(1 + log(update), Math.min(update, room));
  }

  /** Sets the supplies, and guesses that a capacitor keeps its charge, but no wall passes the plasma. */
  private follow(time: number, potential: Address): void {
    const { state } = this;
    const cells = this.view(potential);
    for (const { end, side, cell, node, own, capacity } of this.faces) {
      const supply = this.supplyAt(end, time);
      if (own && node !== undefined)
        state.potential[node] +=
          ((supply - state.supply[side]) * capacity) / (capacity + this.conductance);
      state.supply[side] = supply;
      this.cellPotential[side] = cells[cell];
    }
    const plasma = Math.max(
      ...this.faces.map(({ cell }) => cells[cell]),
      log(this.scales.meanDensity),
    );
    for (const node of this.nodes)
      state.potential[node] -= Math.max(0, this.highestWall(node) - plasma);
  }

  /**
   * Walls that are tied to nothing hold minus the plasma's net charge. Should round-off take that
   * below the ions' own, no electron density would fit, so the walls give the difference back.
   */
  private ensureElectrons(charge: Address): void {
    const { state, nodes, faces, ground } = this;
    const isTied = faces.some(
      ({ node, capacity }) => node === undefined || (capacity > 0 && ground === undefined),
    );
    if (isTied || nodes.length === 0) return;
    const ions = this.spacing * this.cells * average(this.view(charge));
    const lacking =
      LEAST_ELECTRONS * ions - nodes.reduce((sum, node) => sum + state.charge[node], ions);
    if (lacking <= 0) return;
    state.charge[nodes[0]] += lacking;
    state.ledger.electrons -= lacking;
  }

  /** Books what the solve has made of a face. */
  private settle(face: Face, inside: number, duration: number, continues: boolean): void {
    const { state, spacing } = this;
    const { side, node, own } = face;
    const wall = this.potentialOf(face);
    const surface = spacing * this.conductance * (wall - inside);
    const stored = own ? spacing * face.capacity * this.acrossCapacitor(face) : 0;
    const { thermalFlux, meanDensity } = this.scales;
    // A held wall above the plasma takes all the electrons that come, and no more.
    const flux =
      node === undefined
        ? thermalFlux * exp(Math.min(wall, Math.max(inside, log(meanDensity))))
        : thermalFlux * exp(wall) - this.returnFlux;
    const gained = surface - state.surface[side];
    if (node !== undefined) state.charge[node] -= duration * flux;
    if (continues) {
      const last = state.lastPotential[side];
      const work = 0.5 * this.temperature * (wall + last) * gained;
      const rise = Math.max(0, Math.abs(work) - state.largestWork[side]);
      state.largestWork[side] += rise;
      state.ledger.work += work;
      state.ledger.workDoubt += rise + 0.5 * this.temperature * Math.abs((wall - last) * gained);
    }
    if (face.end.kind === "wall") {
      state.ledger.electrons += duration * flux;
      if (node === undefined)
        state.ledger.external += gained - state.delivered[side] + duration * flux;
      else if (this.ground === undefined) state.ledger.external -= stored - state.stored[side];
    }
    state.surface[side] = surface;
    state.stored[side] = stored;
    state.lastPotential[side] = wall;
    state.electronFlux[side] = Math.max(0, flux);
  }
}

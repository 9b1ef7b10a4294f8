import { rounded, SolveError, type Warning } from "../errors.js";
import type { CollisionRate } from "../formulas/surroundings.js";
import type { Address } from "../kernels/workspace.js";
import type { Start } from "../particles/species.js";
import type { Flight } from "./flight.js";

/** The rows of the table of rates. */
const POINTS = 512;
/** Steps between two looks at the fastest ion. */
const RETUNE_EVERY = 64;
const MOST_PER_STEP = 1000;

/** One species' collisions with the gas. The table of rates reaches just past the fastest ion. */
export class Collisions {
  private readonly table: Address;
  private readonly normals: Address;
  /** The gain in Σ w·v² in a step, and the largest relative speed so far. */
  private readonly tally: Address;
  private readonly gasSpeed: number;
  /** Speeds are in cells per step. */
  private readonly state: { topSpeed: number; ceiling: number; fastest: number };

  constructor(
    private readonly setup: Start,
    private readonly rates: CollisionRate[],
    private readonly flight: Flight,
  ) {
    const { workspace, surroundings } = setup;
    this.table = workspace.doubles((POINTS + 1) * rates.length);
    this.normals = workspace.doubles(129);
    this.tally = workspace.doubles(2);
    this.gasSpeed = Math.sqrt(surroundings.gas.temperature / surroundings.gas.mass) / flight.unit;
    this.state = workspace.state({ topSpeed: 0, ceiling: 0, fastest: 0 });
    workspace.kernels.tabulateNormals(this.normals);
  }

  /** The store's kicks must be set, and the step's random stream selected. */
  apply(step: number): void {
    const { state, rates, flight } = this;
    const { workspace, grid, surroundings } = this.setup;
    const { ion, store } = flight.species;
    const varies = rates.some(({ constant }) => !constant);
    const [, lastFastest] = workspace.view(this.tally, 2);
    if (step === 0 || (varies && (step % RETUNE_EVERY === 0 || lastFastest > state.topSpeed)))
      this.retune();
    if (state.ceiling === 0) return;
    workspace.kernels.fillRamp(this.tally, 0, 0, 2);
    workspace.kernels.lineCollide(
      store.record,
      this.table,
      rates.length,
      POINTS,
      state.topSpeed,
      state.ceiling,
      rates.reduce((bits, { kind }, i) => (kind === "exchange" ? bits | (1 << i) : bits), 0),
      this.gasSpeed,
      surroundings.gas.mass / (surroundings.gas.mass + ion.mass),
      this.normals,
      this.tally,
    );
    const [gained, fastest] = workspace.view(this.tally, 2);
    state.fastest = Math.max(state.fastest, fastest);
    flight.ledger.addWork(0.5 * ion.mass * flight.unit * flight.unit * grid.cellVolume * gained);
  }

  warnings(): Warning[] {
    const fastest = this.state.fastest * this.flight.unit;
    const short = this.rates.find(({ highestSpeed }) => fastest > highestSpeed);
    if (!short) return [];
    const ratio = fastest / short.highestSpeed;
    const message =
      `Ions collide at up to ${rounded(ratio * ratio)} times the last energy of ${short.key}.crossSection, ` +
      "whose last value stands for those beyond it. Give a table that reaches further.";
    return [{ code: "cross-section-range", message }];
  }

  private retune(): void {
    const { state, rates, flight } = this;
    const { workspace, surroundings, timeStep } = this.setup;
    const { ion, store } = flight.species;
    const sound =
      Math.sqrt((ion.charge * surroundings.electrons.temperature) / ion.mass) / flight.unit;
    const fastest = Math.sqrt(workspace.kernels.lineFastest(store.record));
    const wanted = Math.max(1.1 * fastest + 5 * this.gasSpeed, 0.5 * sound);
    if (wanted <= state.topSpeed && wanted > 0.5 * state.topSpeed) return;
    state.topSpeed = 1.15 * wanted;
    state.ceiling = 0;
    const table = workspace.view(this.table, (POINTS + 1) * rates.length);
    for (let row = 0; row <= POINTS; row++) {
      const root = Math.max(row, 0.01) / POINTS;
      let sum = 0;
      rates.forEach(({ at }, i) => {
        sum += timeStep * at(root * root * state.topSpeed * flight.unit);
        table[row * rates.length + i] = sum;
      });
      state.ceiling = Math.max(state.ceiling, sum);
    }
    if (state.ceiling <= MOST_PER_STEP) return;
    throw new SolveError(
      `an ion may collide ${rounded(state.ceiling)} times in a step. Use a smaller solver.timeStep, or check the size of ${rates[0].key}.`,
    );
  }
}

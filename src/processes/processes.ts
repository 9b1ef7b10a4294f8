// All that acts on the ions of a line beside the electric field.
import { SolveError, type Warning } from "../errors.js";
import type { MidpointField } from "../fields/midpoint-field.js";
import type { Address } from "../kernels/workspace.js";
import type { Mixture } from "../particles/mixture.js";
import type { OpenLineStore } from "../particles/open-line-store.js";
import type { Start } from "../particles/species.js";
import { Collisions } from "./collisions.js";
import { FeltField } from "./felt-field.js";
import { Flight, Impacts } from "./flight.js";
import { fieldStrength, gyrationMatrix } from "./gyration.js";
import { Inflow } from "./inflow.js";
import type { Entries } from "./ledger.js";
import { SheathWatch } from "./sheath-watch.js";
import { Source } from "./sources.js";

export interface ProcessSetup extends Start {
  epsilon: number;
  /** Selects the random stream of one step. */
  selectStep(step: number): void;
}

/** One end in the middle of the step just taken. */
export interface EndStep {
  /** Against ground. */
  potential: number;
  electronFlux: number;
  impacts: Impacts;
}

/** A run may grow to this many times `solver.particles`, beside a few million. */
const MOST_GROWTH = 30;
const SPARE_PARTICLES = 2e6;

interface SpeciesProcesses {
  flight: Flight;
  inflows: Inflow[];
  sources: Source[];
  collisions: Collisions | undefined;
}

export class Processes {
  /** The electron density in the middle of the step just taken. */
  readonly electrons: Address;
  /** By species: how much of a kick along x is left along x, on average over the step. */
  readonly freedom: number[];
  private readonly felt: FeltField;
  private readonly impacts = [new Impacts(), new Impacts()];
  private readonly species: SpeciesProcesses[];
  private readonly sheaths: SheathWatch;

  constructor(
    private readonly setup: ProcessSetup,
    private readonly ions: Mixture<OpenLineStore>,
    private readonly field: MidpointField,
  ) {
    const { workspace, grid, surroundings, timeStep } = setup;
    this.electrons = workspace.doubles(grid.size);
    this.felt = new FeltField(workspace, grid, surroundings.electrons.temperature);
    this.sheaths = new SheathWatch(setup);
    this.freedom = ions.species.map(({ ion, store }) => {
      if (fieldStrength(surroundings) === 0) return 1;
      const matrix = gyrationMatrix(surroundings.magneticField, ion, timeStep);
      workspace.kernels.setLineGyration(store.record, workspace.store([...matrix, ...matrix]));
      return 1 + matrix[0] / 2;
    });
    this.species = ions.species.map((species) => {
      const flight = new Flight(setup, species, this.felt, this.impacts);
      const own = <T extends { species: unknown }>(all: T[]): T[] =>
        all.filter((each) => each.species === species.ion);
      const rates = own(surroundings.collisions);
      return {
        flight,
        inflows: surroundings.ends.flatMap(({ inflows }, side) =>
          own(inflows).map((profile) => new Inflow(setup, profile, side, flight)),
        ),
        sources: own(surroundings.sources).map((profile) => new Source(setup, profile, flight)),
        collisions: rates.length > 0 ? new Collisions(setup, rates, flight) : undefined,
      };
    });
  }

  /** The first half step, in the field that has been found for the start. */
  lead(): void {
    this.readField();
    this.species.forEach((each, i) => {
      each.flight.species.store.lead(each.flight.lead);
      this.feed(each, i, 0, 0.5);
    });
    this.chargeWalls([0, 0]);
  }

  /** Collides, kicks, drifts, absorbs and feeds, in the field of the middle of step `step`. */
  advance(step: number): void {
    const { timeStep, surroundings, settings } = this.setup;
    // Those of the first half drift count with the first step.
    if (step > 0) for (const impacts of this.impacts) impacts.count = 0;
    const earlier = this.impacts.map(({ count }) => count);
    this.readField();
    this.setup.selectStep(step);
    this.species.forEach((each, i) => {
      const { ion, store } = each.flight.species;
      const scale = Math.sqrt((ion.charge * surroundings.electrons.temperature) / ion.mass);
      each.flight.ledger.startStep();
      store.setKicks(this.field.smoothed, scale * timeStep, this.felt.ghosts);
      each.collisions?.apply(step);
      store.push(each.flight.leave);
      this.feed(each, i, (step + 1) * timeStep, 1);
    });
    this.chargeWalls(earlier);
    this.sheaths.observe(this.field, this.impacts);
    if (this.ions.count <= MOST_GROWTH * (settings.particles ?? 0) + SPARE_PARTICLES) return;
    throw new SolveError(
      `ions come much faster than they leave, and the run has grown to ${this.ions.count} particles. ` +
        "Give them a way out, or end the run sooner.",
    );
  }

  /** The ends in the step just taken. */
  ends(): EndStep[] {
    const { walls } = this.field;
    if (!walls) return [];
    const { grid, surroundings } = this.setup;
    const { temperature } = surroundings.electrons;
    return this.field.ends.map((wall, side) => ({
      potential:
        (wall === undefined ? this.felt.potential(side * grid.size) : temperature * wall) +
        temperature * walls.plasmaPotential,
      electronFlux: walls.electronFlux(side),
      impacts: this.impacts[side],
    }));
  }

  /** An entry of all species' books, at the whole step. */
  entry(name: keyof Entries): number {
    const own = this.species.reduce((sum, { flight }) => sum + flight.ledger.atWholeStep(name), 0);
    return name === "work" ? own + (this.field.walls?.ledger.work ?? 0) : own;
  }

  warnings(): Warning[] {
    return [
      ...this.species.flatMap(({ collisions }) => collisions?.warnings() ?? []),
      ...this.sheaths.warnings(),
    ];
  }

  private readField(): void {
    const { workspace, grid } = this.setup;
    workspace.kernels.boltzmannElectrons(this.electrons, this.field.potential, grid.size);
    this.felt.update(this.field);
  }

  /** Adds the ions of the last `span` steps before the half step that follows `time`. */
  private feed(
    { flight, inflows, sources }: SpeciesProcesses,
    index: number,
    time: number,
    span: number,
  ): void {
    const { workspace, grid, timeStep } = this.setup;
    const { store } = flight.species;
    for (const inflow of inflows) inflow.emit(time, span);
    if (sources.length > 0) {
      const due = span - 0.5;
      const middle = time + 0.5 * (1 - span) * timeStep;
      store.markFresh(due);
      for (const source of sources)
        source.measure(middle, workspace.view(this.electrons, grid.size));
      for (const source of sources) if (!source.replacesLosses) source.emit(middle, span, due);
      const replacing = sources.filter(({ replacesLosses }) => replacesLosses);
      const total = replacing.reduce((sum, source) => sum + source.total, 0);
      const lost = flight.ledger.netLoss;
      for (const source of lost > 0 ? replacing : [])
        source.replace(middle, lost, source.total / total, due);
    }
    store.finish(this.ions.densities[index]);
  }

  private chargeWalls(earlier: number[]): void {
    const { species } = this.setup.surroundings;
    this.impacts.forEach((impacts, side) => {
      let charge = 0;
      for (let i = earlier[side]; i < impacts.count; i++)
        charge += species[impacts.species[i]].charge * impacts.ions[i];
      this.field.walls?.receive(side, charge);
    });
  }
}

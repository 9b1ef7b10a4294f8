// Says when what reaches a wall is in doubt. An unresolved sheath answers at once, which is wrong
// if the drive, the gas or the magnetic field acts on an ion while it crosses.
import { rounded, type Warning } from "../errors.js";
import type { MidpointField } from "../fields/midpoint-field.js";
import type { IonSpecies } from "../scenario/laboratory-types.js";
import type { Impacts } from "./flight.js";
import { fieldStrength, incidence } from "./gyration.js";
import type { ProcessSetup } from "./processes.js";

/** A sheath of this many cells is resolved; the advice has a margin. */
const CELLS = { enough: 3, advised: 6 };
/** What may happen to an ion in an unresolved sheath: radians of a drive or a gyration, and collisions. */
const TOLERATED = { drive: 0.3, gyration: 0.5, collisions: 0.03 };
/** Below this sine of its angle, a field turns ions over a gyroradius, which needs these cells. */
const PRESHEATH = { sine: 0.5, enough: 8, advised: 12 };
const MOST_COURANT = 2;
/** Of the steps. */
const MOST_ABOVE_PLASMA = 0.02;

/** Sums over the run. The first three are over the ions that have arrived. */
interface Sums {
  ions: number;
  charge: number;
  courant: number;
  /** Of the wall, below the highest potential of the plasma. */
  drop: number;
  dropSquared: number;
  lastDrop: number;
  /** Of the drop's change in a step. */
  changeSquared: number;
  abovePlasma: number;
}

interface ChildSheath {
  drop: number;
  heaviest: IonSpecies;
  speed: number;
  thickness: number;
  transit: number;
}

export class SheathWatch {
  private readonly state: { steps: number; sides: Sums[] };

  constructor(private readonly setup: ProcessSetup) {
    const sums = (): Sums => ({
      ions: 0,
      charge: 0,
      courant: 0,
      drop: 0,
      dropSquared: 0,
      lastDrop: 0,
      changeSquared: 0,
      abovePlasma: 0,
    });
    this.state = setup.workspace.state({ steps: 0, sides: [sums(), sums()] });
  }

  observe({ ends, potential }: MidpointField, impacts: Impacts[]): void {
    const { workspace, grid, surroundings } = this.setup;
    const { state } = this;
    const highest = workspace.kernels.largestOf(potential, grid.size);
    ends.forEach((wall, side) => {
      if (wall === undefined) return;
      const [sums, { count, ions, courant, species }] = [state.sides[side], impacts[side]];
      for (let i = 0; i < count; i++) {
        sums.ions += ions[i];
        sums.charge += ions[i] * surroundings.species[species[i]].charge;
        sums.courant += ions[i] * courant[i];
      }
      const drop = surroundings.electrons.temperature * Math.max(0, highest - wall);
      const change = state.steps > 0 ? drop - sums.lastDrop : 0;
      sums.drop += drop;
      sums.dropSquared += drop * drop;
      sums.changeSquared += change * change;
      sums.lastDrop = drop;
      if (wall > highest + 1e-3) sums.abovePlasma++;
    });
    state.steps++;
  }

  warnings(): Warning[] {
    const { ends } = this.setup.surroundings;
    const checks: Record<string, (sums: Sums, side: number) => string | undefined> = {
      "wall-without-ions": (sums, side) => this.withoutIons(sums, side),
      "wall-above-plasma": (sums, side) => this.abovePlasma(sums, side),
      "unresolved-sheath": (sums, side) => this.unresolved(sums, side),
      "unresolved-presheath": (sums, side) => this.unresolvedPresheath(sums, side),
      "long-step": (sums, side) => this.longStep(sums, side),
      "grazing-field": () => this.grazing(),
    };
    return Object.entries(checks).flatMap(([code, check]) => {
      const messages = ends.map(({ kind }, side) =>
        kind === "wall" && this.state.steps > 0 ? check(this.state.sides[side], side) : undefined,
      );
      const message = messages.find(Boolean);
      return message ? [{ code, message }] : [];
    });
  }

  private name(side: number): string {
    return `boundaries.${this.setup.surroundings.ends[side].side}`;
  }

  private withoutIons({ ions }: Sums, side: number): string | undefined {
    const { ends, electrons } = this.setup.surroundings;
    const floats = ends[side].capacitance !== undefined;
    if (floats ? ions > 0 : !electrons.conserved || this.state.sides.some((sums) => sums.ions > 0))
      return undefined;
    return (
      `No ion has reached ${this.name(side)}, so nothing balances its electrons and its drop has no steady value. ` +
      "Run for longer, or bring ions to it with a source, an inflow or a start beside it."
    );
  }

  private abovePlasma({ abovePlasma }: Sums, side: number): string | undefined {
    const share = abovePlasma / this.state.steps;
    if (share <= MOST_ABOVE_PLASMA) return undefined;
    const { ends, electrons } = this.setup.surroundings;
    let remedy = 'Lower its potential, or use electrons.balance = "conserved".';
    if (ends[side].capacitance) remedy = "Use a smaller capacitance, or a weaker or slower drive.";
    else if (electrons.conserved) remedy = "Use a weaker or slower drive.";
    return (
      `For ${rounded(100 * share, 2)}% of the run ${this.name(side)} lies above all the plasma, where it takes ` +
      `every electron and Boltzmann's law fails. ${remedy}`
    );
  }

  private longStep({ ions, courant }: Sums, side: number): string | undefined {
    if (!(courant > MOST_COURANT * ions)) return undefined;
    const step = rounded((this.setup.timeStep * ions) / courant, 2);
    return (
      `Ions cross ${rounded(courant / ions, 2)} cells in their last step before ${this.name(side)}, which blurs ` +
      `their energies. Use solver.timeStep = ${step} or less.`
    );
  }

  private grazing(): string | undefined {
    const { surroundings, grid } = this.setup;
    const { sine, bound } = incidence(surroundings, grid.lengths[0]);
    const lightest = Math.min(...surroundings.species.map(({ mass }) => mass));
    const least = Math.sqrt((2 * Math.PI) / (lightest * surroundings.electrons.massRatio));
    if (bound < 0.5 || sine >= least) return undefined;
    const degrees = (value: number): string => rounded((180 * value) / Math.PI, 2);
    return (
      `magneticField meets the wall at ${degrees(sine)}°. Below about ${degrees(least)}° ions reach it more ` +
      "easily than electrons, which then do not follow Boltzmann's law. Use a steeper angle."
    );
  }

  /** Child's law for the slowest species, and the time that it takes through such a sheath. */
  private childSheath(sums: Sums): ChildSheath {
    const { surroundings, epsilon, timeStep } = this.setup;
    const { steps } = this.state;
    const [flux, drop] = [sums.charge / (steps * timeStep), sums.drop / steps];
    const heaviest = surroundings.species.reduce((a, b) =>
      b.mass / b.charge > a.mass / a.charge ? b : a,
    );
    const speed = Math.sqrt((2 * heaviest.charge * drop) / heaviest.mass);
    const thickness = (2 / 3) * epsilon * Math.sqrt((speed * drop) / flux);
    return { drop, heaviest, speed, thickness, transit: (3 * thickness) / speed };
  }

  private unresolvedPresheath(sums: Sums, side: number): string | undefined {
    const { grid, surroundings } = this.setup;
    const { species, electrons } = surroundings;
    const [[length], [spacing]] = [grid.lengths, grid.spacing];
    if (sums.ions === 0 || incidence(surroundings, length).sine >= PRESHEATH.sine) return undefined;
    const lightest = Math.min(...species.map(({ mass, charge }) => mass / charge));
    const radius = Math.sqrt(electrons.temperature * lightest) / fieldStrength(surroundings);
    const { thickness } = this.childSheath(sums);
    if (radius >= PRESHEATH.enough * spacing || thickness >= CELLS.enough * spacing)
      return undefined;
    const cells = length * Math.min(PRESHEATH.advised / radius, CELLS.advised / thickness);
    return (
      `A gyroradius at the sound speed spans ${rounded(radius / spacing, 2)} cells, too few for the layer in which ` +
      `ions turn from the field to ${this.name(side)}: their angles are in doubt by several degrees. ` +
      `Use domain.cells = ${Number(rounded(cells, 2))} or more, or a shorter box.`
    );
  }

  private unresolved(sums: Sums, side: number): string | undefined {
    const { grid, surroundings, epsilon, timeStep } = this.setup;
    const { steps } = this.state;
    if (sums.ions === 0 || epsilon === 0) return undefined;
    const { drop, heaviest, speed, thickness, transit } = this.childSheath(sums);
    if (!(thickness < CELLS.enough * grid.spacing[0])) return undefined;
    const frequency = Math.max(
      ...surroundings.species.map((ion) =>
        surroundings.collisions.reduce(
          (sum, { species, at }) => sum + (species === ion ? at(speed / 3) : 0),
          0,
        ),
      ),
    );
    const swing = Math.sqrt(Math.max(0, sums.dropSquared / steps - drop * drop));
    const driven = surroundings.drive.varies && swing > 0.05 * drop;
    const { shortestPeriod } = surroundings.drive;
    const angularFrequency =
      shortestPeriod < surroundings.endTime
        ? (2 * Math.PI) / shortestPeriod
        : Math.sqrt(sums.changeSquared / steps) / (swing * timeStep);
    const causes: [boolean, string][] = [
      [driven && angularFrequency * transit > TOLERATED.drive, "its potential changes"],
      [frequency * transit > TOLERATED.collisions, "they collide"],
      [
        ((fieldStrength(surroundings) * heaviest.charge) / heaviest.mass) * transit >
          TOLERATED.gyration,
        "they gyrate",
      ],
    ];
    const cause = causes.find(([holds]) => holds)?.[1];
    if (!cause) return undefined;
    const cells = Number(rounded((CELLS.advised * grid.lengths[0]) / thickness, 2));
    return (
      `The sheath at ${this.name(side)} is about ${rounded(thickness / grid.spacing[0], 2)} cells thick, so ions ` +
      `cross it at once, but in truth ${cause} on the way: their energies and angles are in doubt. ` +
      `Use domain.cells = ${cells} or more, or a shorter box.`
    );
  }
}

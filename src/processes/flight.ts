import { SolveError } from "../errors.js";
import type { Ion, OpenLineStore } from "../particles/open-line-store.js";
import type { Species, Start } from "../particles/species.js";
import type { FeltField } from "./felt-field.js";
import { Ledger } from "./ledger.js";

/** The ions that have reached one end in a step. Energy and angle are those at the wall itself. */
export class Impacts {
  count = 0;
  readonly species: number[] = [];
  /** Ions per area. */
  readonly ions: number[] = [];
  readonly energy: number[] = [];
  readonly angle: number[] = [];
  /** The cells that each crossed in its last step. */
  readonly courant: number[] = [];
}

const MOST_REFLECTIONS = 1000;

/** Takes single ions of one species to the half step: reflected, absorbed, or into the store. */
export class Flight {
  readonly ledger: Ledger;
  /** A velocity of a cell per step, and the kinetic energy of that. */
  readonly unit: number;
  private readonly energyUnit: number;
  private readonly cells: number;

  constructor(
    private readonly setup: Start,
    readonly species: Species<OpenLineStore>,
    private readonly field: FeltField,
    private readonly impacts: Impacts[],
  ) {
    this.ledger = new Ledger(setup.workspace);
    [this.unit] = species.units;
    this.energyUnit = 0.5 * species.ion.mass * this.unit * this.unit;
    this.cells = setup.grid.size;
  }

  /** In cells per step. */
  kickAt(position: number): number {
    return (this.species.ion.charge * this.field.fall(position)) / (2 * this.energyUnit);
  }

  /** For an ion of the start, whose first half drift passes an end. */
  readonly lead = (ion: Ion): void => {
    this.fly(ion, 0, this.kinetic(ion) + this.potentialEnergy(ion), 1);
  };

  /** For an ion that has just been kicked. Its energy is that which the scheme conserves. */
  readonly leave = (ion: Ion): void => {
    const kick = this.kickAt(ion.position);
    const kinetic = this.kinetic(ion) - this.energyUnit * kick * ion.x;
    this.fly(ion, -0.5, kinetic + this.potentialEnergy(ion), 1);
  };

  /** A new ion. `boost` brings its velocity from `time` to the whole step. */
  launch(ion: Ion, time: number, due: number, boost = 0): void {
    const [kinetic, potential] = [this.kinetic(ion), this.potentialEnergy(ion)];
    this.ledger.enter(ion.weight * this.setup.grid.cellVolume, due, kinetic, potential);
    ion.x += boost;
    this.fly(ion, time, kinetic + potential, due);
  }

  private kinetic({ x, y, z }: Ion): number {
    return this.energyUnit * (x * x + y * y + z * z);
  }

  private potentialEnergy({ position }: Ion): number {
    return this.species.ion.charge * this.field.potential(position);
  }

  /** `time` is in steps from the whole step, and `due` the share of the ion that exists by then. */
  private fly(ion: Ion, time: number, energy: number, due: number): void {
    const { cells, setup } = this;
    ion.position += (0.5 - time) * ion.x;
    for (
      let turns = 0;
      setup.grid.bounded && !(ion.position >= 0 && ion.position <= cells);
      turns++
    ) {
      const side = ion.position < 0 ? 0 : 1;
      if (setup.surroundings.ends[side].kind !== "mirror")
        return this.absorb(ion, side, energy, due);
      if (turns === MOST_REFLECTIONS)
        throw new SolveError(
          "an ion crosses the box many times in a step. Use a smaller solver.timeStep.",
        );
      ion.position = 2 * side * cells - ion.position;
      ion.x = -ion.x;
    }
    this.species.store.add(ion);
  }

  private absorb(ion: Ion, side: number, total: number, due: number): void {
    const { workspace, grid, surroundings } = this.setup;
    const time = 0.5 - (ion.position - side * this.cells) / ion.x;
    const across = this.energyUnit * (ion.y * ion.y + ion.z * ion.z);
    const wall = this.species.ion.charge * this.field.wall(side, Math.max(-0.5, time));
    // Whatever drop the grid did not carry is normal to the wall.
    const along = Math.max(0, total - wall - across);
    const ions = ion.weight * grid.cellVolume;
    this.ledger.leave(ions, time > 0 ? 0 : due, along + across, total - along - across);

    const impacts = this.impacts[side];
    const i = impacts.count++;
    impacts.species[i] = surroundings.species.indexOf(this.species.ion);
    impacts.ions[i] = ions;
    impacts.energy[i] = along + across;
    impacts.angle[i] = across > 0 ? workspace.kernels.angleFromNormal(across, along) : 0;
    impacts.courant[i] = Math.abs(ion.x);
    if (time <= 0 || due === 0) return;
    ion.position -= 0.5 * ion.x;
    ion.weight *= due;
    this.species.store.keepInView(ion);
  }
}

import type { Address } from "../kernels/workspace.js";
import { addScaled } from "../math/vectors.js";
import type { NamedSpecies } from "../scenario/species.js";
import type { ParticleSet } from "./particle-set.js";
import type { PhaseSpaceHistogram } from "./phase-space.js";
import { type GridMoments, Species, type Start } from "./species.js";
import type { ParticleStore } from "./store.js";

export interface SpeciesMoments extends GridMoments {
  ion: NamedSpecies;
}

/** The moments of all ions, whatever their mass, and with `[species]` those of each. */
export interface IonMoments extends GridMoments {
  species?: SpeciesMoments[];
}

function summed(parts: Float64Array[]): Float64Array {
  const total = parts[0].slice();
  for (const part of parts.slice(1)) addScaled(total, 1, part);
  return total;
}

function joined(parts: Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

export function withTotals(species: SpeciesMoments[]): IonMoments {
  const [{ current, transverse }] = species;
  const total = (pick: (moments: GridMoments) => Float64Array): Float64Array =>
    summed(species.map(pick));
  return {
    density: total(({ density }) => density),
    current: current.map((_, axis) => total((each) => each.current[axis])),
    stress: total(({ stress }) => stress),
    ...(transverse && {
      transverse: transverse.map((_, axis) => total((each) => (each.transverse ?? [])[axis])),
    }),
    species,
  };
}

/** All the species of a run, each with its density half a step ahead. */
export class Mixture<Store extends ParticleStore> {
  readonly species: Species<Store>[];
  readonly densities: Address[];
  /** The mean of Σ Zn at the start. */
  readonly meanCharge: number;

  constructor(
    private readonly setup: Start,
    createStore: (capacity: number) => Store,
  ) {
    const { workspace, grid, surroundings } = setup;
    this.species = surroundings.species.map((ion) => new Species(setup, ion, createStore));
    this.densities = this.species.map(() => workspace.doubles(grid.size));
    this.meanCharge = this.sum(({ ion, weight }) => ion.charge * weight) / grid.size;
  }

  get count(): number {
    return this.sum(({ store }) => store.count);
  }

  /** The velocity of the centre of mass at the start, in cells per step. */
  centreOfMass(): number[] {
    const mass = this.sum(({ ion, weight }) => ion.mass * weight);
    return this.setup.grid.cells.map(
      (_, axis) => this.sum(({ ion, momentum }) => ion.mass * momentum[axis]) / mass,
    );
  }

  /** Σ factor·n over the species: in `out`, unless that is simply one species' density. */
  combine(out: Address, factors: number[]): Address {
    const { workspace, grid } = this.setup;
    const [first, ...others] = this.densities;
    if (others.length === 0 && factors[0] === 1) return first;
    workspace.kernels.scaleArray(out, first, factors[0], grid.size);
    others.forEach((density, i) =>
      workspace.kernels.addScaled(out, density, factors[i + 1], grid.size),
    );
    return out;
  }

  observe(steps: number): IonMoments {
    if (!this.setup.surroundings.listsSpecies) return this.species[0].observe(steps);
    return withTotals(this.species.map((each) => ({ ...each.observe(steps), ion: each.ion })));
  }

  /** f of all ions, followed with `[species]` by that of each. */
  phaseSpace(steps: number, histogram: PhaseSpaceHistogram): Float64Array {
    const parts = this.species.map((each) => each.phaseSpace(steps, histogram));
    return this.setup.surroundings.listsSpecies ? joined([summed(parts), ...parts]) : parts[0];
  }

  particles(steps: number): ParticleSet {
    const sets = this.species.map((each) => each.particles(steps));
    if (!this.setup.surroundings.listsSpecies) return sets[0];
    let first = 0;
    return {
      position: sets[0].position.map((_, axis) => joined(sets.map((set) => set.position[axis]))),
      velocity: sets[0].velocity.map((_, axis) => joined(sets.map((set) => set.velocity[axis]))),
      weight: joined(sets.map(({ weight }) => weight)),
      species: this.species.map(({ ion: { name, mass, charge } }, i) => {
        const count = sets[i].weight.length;
        first += count;
        return { name, mass, charge, first: first - count, count };
      }),
    };
  }

  private sum(term: (species: Species<Store>) => number): number {
    return this.species.reduce((sum, each) => sum + term(each), 0);
  }
}

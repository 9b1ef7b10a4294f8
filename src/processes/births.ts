// What sources and inflows share: how many particles they make, and with which numbers.
import type { Address, Workspace } from "../kernels/workspace.js";
import { normalQuantile } from "../math/portable.js";
import { fraction, GOLDEN_STEP } from "../particles/quiet-start.js";
import type { Start } from "../particles/species.js";
import type { NamedSpecies } from "../scenario/species.js";
import { fieldStrength } from "./gyration.js";

/** The steps of the velocities' sequences. No two are related by small whole numbers. */
const STEPS = [Math.SQRT2 - 1, Math.sqrt(3) - 1, Math.sqrt(7) - 2];

/** Numbers from 0 to 1 for each new particle: evenly spread for quiet loading, else random. */
export class Births {
  private readonly workspace: Workspace;
  private readonly random: Address | undefined;
  /** The part of a particle that is owed, the shift of the lattice of places, and the sequences. */
  private readonly state: { owed: number; shift: number; sequences: number[] };

  constructor({ workspace, settings }: Start) {
    const starts = workspace.doubles(5);
    workspace.kernels.addUniform(starts, 5);
    const [owed, shift, ...sequences] = workspace.read(starts, 5);
    this.workspace = workspace;
    this.random = settings.loading === "random" ? starts : undefined;
    this.state = workspace.state({ owed, shift, sequences });
  }

  /** The part of a particle that earlier steps have left over. */
  get owed(): number {
    return this.state.owed;
  }

  /** How many to make now, of `wanted` on average. */
  count(wanted: number): number {
    const { state } = this;
    const count = Math.floor(state.owed + wanted);
    state.owed += wanted - count;
    if (count > 0) state.shift = fraction(state.shift + GOLDEN_STEP);
    return count;
  }

  /** The place of particle `index` of `count`. `even` is where a quiet one lies. */
  place(index: number, count: number, even = (index + this.state.shift) / count): number {
    return this.random === undefined ? even : this.draw(this.random);
  }

  /** The next number for one component of the velocity, never 0 or 1. */
  next(component: number): number {
    const { sequences } = this.state;
    sequences[component] = fraction(sequences[component] + STEPS[component]);
    const unit = this.random === undefined ? sequences[component] : this.draw(this.random);
    return Math.min(Math.max(unit, 1e-12), 1 - 1e-12);
  }

  normal(component: number): number {
    return normalQuantile(this.next(component));
  }

  private draw(address: Address): number {
    this.workspace.kernels.fillRamp(address, 0, 0, 1);
    this.workspace.kernels.addUniform(address, 1);
    return this.workspace.view(address, 1)[0];
  }
}

/** The place, counted in parts, below which lies `level` of a cumulative sum that starts at 0. */
export function invertCumulative(cumulative: Float64Array, level: number): number {
  let [low, high] = [0, cumulative.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (cumulative[middle] <= level) low = middle;
    else high = middle;
  }
  const share = (level - cumulative[low]) / (cumulative[high] - cumulative[low]);
  return low + (share < 1 ? share : 0.5);
}

/** The particles that each source or inflow of a species should keep alive. */
export function particlesPerFeed({ settings, surroundings }: Start, ion: NamedSpecies): number {
  const { ends, sources, species } = surroundings;
  const feeds = [...sources, ...ends.flatMap(({ inflows }) => inflows)];
  const own = feeds.filter((feed) => feed.species === ion).length;
  return (settings.particles ?? 0) / (species.length * own);
}

/** Roughly how long an ion stays that has `distance` to go, at `speed` when nothing hinders it. */
export function residenceTime(
  { surroundings }: Start,
  ion: NamedSpecies,
  distance: number,
  speed: number,
): number {
  const { magneticField, collisions, gas, endTime } = surroundings;
  const strength = fieldStrength(surroundings);
  const gyroradius = (speed * ion.mass) / (ion.charge * strength);
  const open =
    strength > 0 ? Math.min(1, Math.abs(magneticField[0]) / strength + gyroradius / distance) : 1;
  const drift = 0.3 * speed + 1.6 * Math.sqrt(gas.temperature / gas.mass);
  const frequency = collisions.reduce(
    (sum, { species, at }) => sum + (species === ion ? at(drift) : 0),
    0,
  );
  const flight = distance / (speed * open);
  return Math.min(endTime, flight * (1 + (frequency * flight) / 12));
}

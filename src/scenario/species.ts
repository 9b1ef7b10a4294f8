import { hasThreeComponents } from "./laboratory.js";
import {
  DEFAULT_SPECIES,
  type Inflow,
  type IonSpecies,
  type Laboratory,
  SIDES,
} from "./laboratory-types.js";
import type { Scenario } from "./types.js";

export interface NamedSpecies extends IonSpecies {
  name: string;
}

type Source = Laboratory & Pick<Scenario, "ions">;

/** The inflows of both ends. */
export function inflowsOf<F>({ boundaries }: Laboratory<F>): Inflow<F>[] {
  const ends = boundaries ? SIDES.map((side) => boundaries[side]) : [];
  return ends.flatMap((end) => (end.kind === "open" ? (end.inflow ?? []) : []));
}

/** The species that have ions, in the order in which a run keeps them. */
export function speciesInUse(scenario: Source): NamedSpecies[] {
  const makers = [...scenario.ions, ...(scenario.sources ?? []), ...inflowsOf(scenario)];
  const used = makers.map(({ species = DEFAULT_SPECIES }) => species);
  return Object.entries({ [DEFAULT_SPECIES]: { mass: 1, charge: 1 }, ...scenario.species })
    .filter(([name]) => used.includes(name))
    .map(([name, species]) => ({ name, ...species }));
}

/** Whether anything but the electric field acts on the ions: an end, a source, a gas or a magnet. */
export function hasProcesses(scenario: Laboratory): boolean {
  const { boundaries, sources = [] } = scenario;
  return boundaries !== undefined || sources.length > 0 || hasThreeComponents(scenario);
}

// Lays out named arrays in one flat array.
import type { Grid } from "../grid/grid.js";
import type { Observation } from "../methods/solver.js";
import type { GridMoments } from "../particles/species.js";
import type { NamedSpecies } from "../scenario/species.js";

export function carveMoments(
  take: (count: number) => Float64Array,
  grid: Grid,
  transverse: boolean,
): GridMoments {
  return {
    density: take(grid.size),
    current: grid.cells.map(() => take(grid.size)),
    stress: take(grid.size),
    ...(transverse && { transverse: [take(grid.size), take(grid.size)] }),
  };
}

export function arraysOf({
  density,
  current,
  stress,
  transverse = [],
}: GridMoments): Float64Array[] {
  return [density, ...current, stress, ...transverse];
}

/** The part of an observation that a record keeps. */
export function carveObservation(
  take: (count: number) => Float64Array,
  grid: Grid,
  transverse: boolean,
  species: NamedSpecies[],
): Observation {
  return {
    ...carveMoments(take, grid, transverse),
    potential: take(grid.size),
    ...(species.length > 0 && {
      species: species.map((ion) => ({ ...carveMoments(take, grid, transverse), ion })),
    }),
  };
}

/** Its arrays, in the order in which `carveObservation` takes them. */
export function observedArrays(observation: Observation): Float64Array[] {
  const { potential, species = [] } = observation;
  return [...arraysOf(observation), potential, ...species.flatMap(arraysOf)];
}

/** Has `carve` lay out its arrays in `values`, one after another. */
export function carved<T>(
  values: Float64Array,
  carve: (take: (count: number) => Float64Array) => T,
): T {
  let end = 0;
  return carve((count) => values.subarray(end, (end += count)));
}

/** The numbers that `carve` lays out. */
export function carvedLength(carve: (take: (count: number) => Float64Array) => unknown): number {
  let length = 0;
  const none = new Float64Array(0);
  carve((count) => {
    length += count;
    return none;
  });
  return length;
}

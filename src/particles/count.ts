import type { Laboratory } from "../scenario/laboratory-types.js";
import { speciesInUse } from "../scenario/species.js";
import { type Grid, product } from "../grid/grid.js";
import { isWarm } from "../scenario/initial-formulas.js";
import type { Scenario, SolverSettings } from "../scenario/types.js";

/** The default for each population. `steep` says whether the density falls by a large factor. */
export function defaultPerCell(
  { ions, solver, collisions }: Pick<Scenario, "ions" | "solver" | "collisions">,
  dimension: number,
  steep: boolean,
): number {
  if (ions.some(isWarm) || collisions || solver.loading === "random")
    return [1024, 128, 64][dimension - 1];
  // In 2D, centred lattices: 18 particles leave as little noise as a square lattice of 36.
  return (steep ? [512, 32, 16] : [64, 18, 16])[dimension - 1];
}

/** Those that share `solver.particles`: the populations, or the species if there are more. */
export function populationCount(scenario: Laboratory & Pick<Scenario, "ions">): number {
  return Math.max(scenario.ions.length, speciesInUse(scenario).length);
}

/** The simple or body-centred cubic lattice nearest to `wanted` points: both treat all axes alike. */
export function nearestLattice(
  wanted: number,
  dimension: number,
): { side: number; copies: number; count: number } {
  if (dimension === 1) return { side: wanted, copies: 1, count: wanted };
  let best = { side: 1, copies: 1, count: 1 };
  for (let side = 1; ; side++) {
    const cube = product(Array<number>(dimension).fill(side));
    for (const copies of [1, 2]) {
      const count = copies * cube;
      if (Math.abs(count - wanted) < Math.abs(best.count - wanted)) best = { side, copies, count };
    }
    if (cube >= wanted) return best;
  }
}

/** The particles that each population puts in a cell; `warm` has one entry per population. */
export function particlesPerCell(settings: SolverSettings, grid: Grid, warm: boolean[]): number[] {
  const wanted = Math.max(1, Math.round((settings.particles ?? 0) / (grid.size * warm.length)));
  return warm.map((scattered) =>
    scattered || settings.loading === "random"
      ? wanted
      : nearestLattice(wanted, grid.dimension).count,
  );
}

import { InputError, rounded } from "../errors.js";
import { gridOf } from "./grid.js";
import { METHODS } from "./methods.js";
import type { Scenario } from "./types.js";

type Source = Pick<Scenario, "domain" | "solver">;

/** What a run may plan to use of WebAssembly's 4 GB. */
const BUDGET = 3.8e9;
const GRID_BYTES_PER_CELL = 400;

/** Refuses a run that cannot fit in WebAssembly's memory, and says what would. */
export function checkMemory({ domain, solver }: Source): void {
  const grid = gridOf(domain);
  const { ions } = METHODS[solver.method];
  const particles = ions === "particles" ? (solver.particles ?? grid.size) : 0;
  const perParticle = (2 * grid.dimension + 1) * (solver.precision === "single" ? 4 : 8);
  const velocityCells = ions === "velocity grid" ? (solver.velocityCells ?? 0) : 0;
  const gridBytes = grid.size * (GRID_BYTES_PER_CELL + 16 * velocityCells);
  const bytes = gridBytes + particles * perParticle;
  if (bytes <= BUDGET) return;

  const need = `The run needs ${rounded(bytes / 1e9)} GB, past WebAssembly's limit of 4 GB.`;
  const particlesThatFit = Math.floor((BUDGET - gridBytes) / perParticle);
  if (particlesThatFit >= grid.size) {
    throw new InputError(
      `solver.particles is ${particles}. ${need} At most ${particlesThatFit} particles would fit.`,
      "solver.particles",
    );
  }
  throw new InputError(
    `domain.cells is ${grid.cells.join(" × ")}. ${need} ` +
      `About ${Math.floor((grid.size * BUDGET) / bytes)} cells in all would fit.`,
    "domain.cells",
  );
}

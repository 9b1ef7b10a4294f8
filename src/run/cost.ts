import { gridOf } from "../grid/grid.js";
import { METHODS } from "../scenario/methods.js";
import { Clock } from "./clock.js";
import type { RunScenario } from "../scenario/types.js";

type Source = Pick<RunScenario, "domain" | "endTime" | "solver">;

// Nanoseconds on a recent core, by dimension. They need only be right to a factor of two or so.
const PER_PARTICLE = [2, 8, 25];
const PER_FIELD_CELL = [50, 120, 200];
const PER_FLUID_CELL = [1, 4, 9];
const PER_PHASE_CELL = 2.5;

export function secondsPerStep({ domain, solver }: Omit<Source, "endTime">): number {
  const { size, dimension } = gridOf(domain);
  if (solver.method === "euler") return 1e-9 * size * PER_FLUID_CELL[dimension - 1];
  const { ions } = METHODS[solver.method];
  let nanoseconds = 500 + size * PER_FIELD_CELL[dimension - 1];
  if (ions === "particles") nanoseconds += (solver.particles ?? 0) * PER_PARTICLE[dimension - 1];
  if (ions === "velocity grid") nanoseconds += size * (solver.velocityCells ?? 0) * PER_PHASE_CELL;
  return 1e-9 * nanoseconds;
}

/**
 * A rough time for one run of a planned scenario. It groups repetitions into jobs, and so fixes the
 * order of their sums: it must never depend on the machine, nor on the output times.
 */
export function secondsPerRun(scenario: Source): number {
  const loadingAndOutput = 15;
  return 1e-4 + (new Clock(scenario).steps + loadingAndOutput) * secondsPerStep(scenario);
}

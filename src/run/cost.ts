import { gridOf } from "../grid/grid.js";
import { METHODS } from "../methods/methods.js";
import { Clock } from "./clock.js";
import type { RunScenario } from "../scenario/types.js";

type Source = Pick<RunScenario, "domain" | "endTime" | "solver">;

export function secondsPerStep({ domain, solver }: Omit<Source, "endTime">): number {
  return 1e-9 * METHODS[solver.method].nanoseconds(gridOf(domain), solver);
}

/**
 * A rough time for one run of a planned scenario. It groups repetitions into jobs, and so fixes the
 * order of their sums: it must never depend on the machine, nor on the output times.
 */
export function secondsPerRun(scenario: Source): number {
  const loadingAndOutput = 15;
  return 1e-4 + (new Clock(scenario).steps + loadingAndOutput) * secondsPerStep(scenario);
}

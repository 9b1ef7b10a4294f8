import { gridOf } from "../grid/grid.js";
import { METHODS } from "../methods/methods.js";
import { Clock } from "./clock.js";
import { hasProcesses } from "../scenario/species.js";
import type { RunScenario } from "../scenario/types.js";

/** Where ions come and go: what a step's exits, births and averages add, and the factor on the rest. */
const PROCESSES = { seconds: 5e-5, factor: 2.5 };

export function secondsPerStep({ domain, solver }: Pick<RunScenario, "domain" | "solver">): number {
  return 1e-9 * METHODS[solver.method].nanoseconds(gridOf(domain), solver);
}

/**
 * A rough time for one run of a planned scenario. It groups repetitions into jobs, and so fixes the
 * order of their sums: it must never depend on the machine, nor on the output times.
 */
export function secondsPerRun(scenario: RunScenario): number {
  const loadingAndOutput = 15;
  const plain = secondsPerStep(scenario);
  const step = hasProcesses(scenario) ? PROCESSES.seconds + PROCESSES.factor * plain : plain;
  return 1e-4 + (new Clock(scenario).steps + loadingAndOutput) * step;
}

// When a run gets threads of its own. src/kernels/team.ts shares out its work among them.
import { MOST_PARTS } from "../kernels/team.js";
import { sharingModule } from "../kernels/workspace.js";
import { METHODS } from "../methods/methods.js";
import { secondsPerRun, secondsPerStep } from "../run/cost.js";
import { hasProcesses } from "../scenario/species.js";
import type { Job } from "./job.js";

/** The least work for each thread. One takes 0.04 s to start, and some microseconds to join a pass. */
const LEAST_SECONDS = { inRun: 0.06, inStep: 1.5e-4 };

/** What a pool's thread needs to lead a team. */
export interface TeamOrder {
  module: WebAssembly.Module;
  threads: number;
}

/** For a batch to which `available` threads fall. None if it is too small to gain from two. */
export function teamFor([{ scenario }]: Job[], available: number): TeamOrder | undefined {
  if (available < 2 || METHODS[scenario.solver.method].ions !== "particles") return undefined;
  // Ions that come and go are pushed in one part.
  if (hasProcesses(scenario)) return undefined;
  const worthwhile = Math.min(
    secondsPerRun(scenario) / LEAST_SECONDS.inRun,
    secondsPerStep(scenario) / LEAST_SECONDS.inStep,
  );
  const threads = Math.floor(Math.min(available, worthwhile, MOST_PARTS));
  return threads > 1 ? { module: sharingModule(), threads } : undefined;
}

import { setImmediate } from "node:timers/promises";
import { openScenario } from "../../io/read-scenario.js";
import { completeParameters } from "../../plan/parameters.js";
import { planScenario } from "../../plan/plan.js";
import { METHODS } from "../../methods/methods.js";
import { converge } from "../../study/converge.js";
import type { ComputeOptions } from "../../study/options.js";
import type { ParticleSet, RunResult } from "../../study/result.js";
import { simulate } from "../../study/simulate.js";
import { createSimulation } from "../../study/simulation.js";
import { computeInFolder, outputFolder } from "../compute.js";
import { checkDelivery, deliver, type ResultFlags } from "../deliver.js";
import { parametersOf } from "../parameter-flags.js";
import { runSummary } from "../run-summary.js";
import { printNote } from "../terminal.js";

export interface RunFlags extends ResultFlags {
  at?: string[];
  levels?: number;
}

/** Results keep no particles, so an export repeats the first repetition up to the last output. */
async function finalParticles(
  run: RunResult,
  signal: AbortSignal,
): Promise<ParticleSet | undefined> {
  if (METHODS[run.scenario.solver.method].ions !== "particles") return undefined;
  const live = await createSimulation(run.scenario, { parameters: run.parameters });
  try {
    while (live.time < run.times[run.times.length - 1]) {
      live.step();
      await setImmediate();
      signal.throwIfAborted();
    }
    return live.particles();
  } finally {
    live.dispose();
  }
}

/** `ionwave run` and `ionwave converge`. */
export async function run(
  command: "run" | "converge",
  file: string,
  flags: RunFlags,
): Promise<void> {
  const { base: scenario } = await openScenario(file, flags.set, { onNotice: printNote });
  const parameters = parametersOf(scenario, flags.at);
  const folder = outputFolder(flags, file, command);
  await checkDelivery("run", scenario, {
    folder,
    flags,
    plan: () => planScenario(scenario, [completeParameters(scenario, parameters)]),
  });
  const compute = (options: ComputeOptions): Promise<RunResult> =>
    command === "run"
      ? simulate(scenario, { ...options, parameters })
      : converge(scenario, { ...options, parameters, levels: flags.levels });
  await computeInFolder(folder, flags, compute, async (result, signal) => {
    const particles = flags.format?.includes("openpmd")
      ? await finalParticles(result, signal)
      : undefined;
    await deliver(result, runSummary(result), { folder, flags, particles });
  });
}

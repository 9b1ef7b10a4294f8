// How much work a plan is, and how long that takes here.
import { type ComputeOptions, parseScenario, type ScenarioInput, simulate } from "../index.js";
import { completeParameters } from "../plan/parameters.js";
import { planScenario } from "../plan/plan.js";
import { RecordLayout } from "../run/record.js";
import { ensembleSeconds } from "../study/ensemble.js";
import { planLowFidelity } from "../study/low-fidelity.js";
import type { ReproductionPlan } from "./plan.js";
import { overridden, smoothWave, waveSolver } from "./recipe.js";

export interface Work {
  /** By the cost model, which knows no machine. */
  seconds: number;
  /** In the run store. */
  bytes: number;
}

/** The work of each scenario of each experiment, less what earlier ones have done for it. */
export function workOfPlan({ experiments }: ReproductionPlan): Work[][] {
  const samplesDone = new Map<string, number>();
  const workOf = (input: ScenarioInput, position: number): Work => {
    const scenario = parseScenario(input);
    const { candidates, highFidelityRuns, validationRuns } = scenario.uq;
    const key = JSON.stringify({ ...scenario, uq: null });
    const samples = input.uq ? highFidelityRuns + validationRuns : 1;
    const fresh = Math.max(0, samples - (samplesDone.get(key) ?? 0));
    samplesDone.set(key, samples);
    const centre = [completeParameters(scenario)];
    const high = planScenario(scenario, centre).scenario;
    // An experiment's fluid runs serve all its studies, and are not stored.
    const low = input.uq && position === 0 ? ensembleSeconds(planLowFidelity(high, centre)) : 0;
    const recordBytes = Float64Array.BYTES_PER_ELEMENT * new RecordLayout(high).length;
    return {
      seconds: fresh * ensembleSeconds(high) + (candidates + validationRuns) * low,
      bytes: fresh * high.solver.repetitions * recordBytes,
    };
  };
  return experiments.map(({ scenarios }) => scenarios.map(workOf));
}

export function totalWork(work: Work[][]): Work {
  const total = (part: keyof Work): number =>
    work.flat().reduce((sum, each) => sum + each[part], 0);
  return { seconds: total("seconds"), bytes: total("bytes") };
}

export interface Estimate extends Work {
  /** The measured time of a particle-step on one thread while all are busy. */
  secondsPerStep: number;
}

/** Times one short run of the plan's own size on each of `threads` threads, and scales that up. */
export async function estimate(
  plan: ReproductionPlan,
  threads: number,
  options: Pick<ComputeOptions, "executor" | "signal">,
): Promise<Estimate> {
  const cells = 400;
  const solver = waveSolver(plan.recipe, { cells, cfl: 0.4, paperRepetitions: 1 });
  const wave = overridden({ ...smoothWave(0.01, cells, 0.2), solver }, plan.recipe);
  const probe = { ...wave, solver: { ...wave.solver, repetitions: threads } };
  const { scenario, cost } = await simulate(probe, { ...options, threads });
  const slowness = cost.computeSeconds / ensembleSeconds(scenario);
  const { seconds, bytes } = totalWork(workOfPlan(plan));
  const secondsPerStep = cost.computeSeconds / cost.particleSteps;
  return { seconds: (slowness * seconds) / threads, bytes, secondsPerStep };
}

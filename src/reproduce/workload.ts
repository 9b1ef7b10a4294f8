// How much work a plan is, and how long that takes here.
import {
  type ComputeOptions,
  parseScenario,
  type Scenario,
  type ScenarioInput,
  simulate,
} from "../index.js";
import type { ReproductionPlan } from "./plan.js";
import { overridden, smoothWave, waveSolver } from "./recipe.js";

/** Loading the particles takes about as long as this many steps. */
const LOADING_STEPS = 8;
/** A step of one cell of a fluid or a velocity grid, in steps of a particle. */
const CELL_STEP = 0.4;
/** Four fields of doubles per cell and output time, and a fixed part. */
const BYTES_PER_CELL = 32;
const BYTES_PER_RUN = 6000;

export interface Work {
  /** In steps of one particle. */
  steps: number;
  /** In the run store. */
  bytes: number;
}

function workOfSample({ solver, domain, endTime, output }: Scenario): Work {
  const cells = Number(domain.cells);
  const outputs = output.times.length;
  const size = solver.particles ?? CELL_STEP * cells * (solver.velocityCells ?? cells);
  const steps = endTime / (solver.timeStep ?? 1 / cells) + outputs + LOADING_STEPS;
  return {
    steps: solver.repetitions * size * steps,
    bytes: solver.repetitions * (BYTES_PER_RUN + BYTES_PER_CELL * cells * outputs),
  };
}

function fluidSteps({ uq, endTime }: Scenario): number {
  const { cells = 1, timeStep = endTime } = uq.lowFidelity;
  return (CELL_STEP * (uq.candidates + uq.validationRuns) * Number(cells) * endTime) / timeStep;
}

/** The work of each scenario of each experiment, less what earlier ones have done for it. */
export function workOfPlan({ experiments }: ReproductionPlan): Work[][] {
  const samplesDone = new Map<string, number>();
  const workOf = (input: ScenarioInput, position: number): Work => {
    const scenario = parseScenario(input);
    const key = JSON.stringify({ ...scenario, uq: null });
    const samples = input.uq ? scenario.uq.highFidelityRuns + scenario.uq.validationRuns : 1;
    const fresh = Math.max(0, samples - (samplesDone.get(key) ?? 0));
    samplesDone.set(key, samples);
    const { steps, bytes } = workOfSample(scenario);
    const fluid = input.uq && position === 0 ? fluidSteps(scenario) : 0;
    return { steps: fresh * steps + fluid, bytes: fresh * bytes };
  };
  return experiments.map(({ scenarios }) => scenarios.map(workOf));
}

export function totalWork(work: Work[][]): Work {
  const total = (part: keyof Work): number =>
    work.flat().reduce((sum, each) => sum + each[part], 0);
  return { steps: total("steps"), bytes: total("bytes") };
}

export interface Estimate {
  seconds: number;
  bytes: number;
  /** The measured rate of one thread while all are busy. */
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
  const secondsPerStep = cost.computeSeconds / workOfSample(scenario).steps;
  const { steps, bytes } = totalWork(workOfPlan(plan));
  return { seconds: (steps * secondsPerStep) / threads, bytes, secondsPerStep };
}

import { InputError, rounded, SolveError } from "../errors.js";
import type { Job, JobFailure, JobResult } from "../executors/job.js";
import { mergeResults } from "../executors/merge.js";
import type { ParameterValues } from "../math/distribution.js";
import { runScenarioOf } from "../scenario/run-scenario.js";
import type { Scenario } from "../scenario/types.js";
import { RecordLayout } from "../run/record.js";
import { secondsPerRun } from "../run/cost.js";
import type { Scheduler } from "./scheduler.js";

/** Repetitions are grouped into jobs of about this length, whatever the number of threads. */
const JOB_SECONDS = 0.02;
const MAX_JOB_REPETITIONS = 64;

/** One point in parameter space. `id` picks its random streams. */
export interface EnsembleSample {
  id: number;
  parameters: ParameterValues;
}

export interface EnsembleRequest {
  /** For progress reports. */
  stage: string;
  /** A planned scenario. */
  scenario: Scenario;
  samples: EnsembleSample[];
  /** Rewrites the message of a failed sample. By default it gains the parameter values. */
  explain?: (message: string, sample: EnsembleSample, cause: JobFailure["failure"]) => string;
}

/** Parameter values as a message quotes them. */
export function describeParameters(parameters: ParameterValues): string {
  const describe = (value: number | number[]): string =>
    Array.isArray(value) ? `a field of ${value.length} terms` : rounded(value, 6);
  return Object.entries(parameters)
    .map(([name, value]) => `${name} = ${describe(value)}`)
    .join(", ");
}

function withParameters(message: string, { parameters }: EnsembleSample): string {
  const values = describeParameters(parameters);
  return values ? `${message} (With ${values}.)` : message;
}

/** The estimated seconds of one sample, in the unit that the progress meter expects. */
export function ensembleSeconds(scenario: Scenario): number {
  return scenario.solver.repetitions * secondsPerRun(scenario);
}

function* jobsOf({ scenario: whole, samples }: EnsembleRequest): Generator<Job> {
  const { solver } = whole;
  // Without the count of repetitions, so that raising it reuses the jobs already done.
  const scenario = runScenarioOf({ ...whole, solver: { ...solver, repetitions: 1 } });
  const perJob = Math.min(MAX_JOB_REPETITIONS, Math.ceil(JOB_SECONDS / secondsPerRun(scenario)));
  for (const { id, parameters } of samples) {
    for (let first = 0; first < solver.repetitions; first += perJob) {
      const repetitions = Math.min(perJob, solver.repetitions - first);
      yield { scenario, parameters, sample: id, firstRepetition: first, repetitions };
    }
  }
}

function errorOf({ failure, key }: JobFailure, message: string): Error {
  return failure === "input" ? new InputError(message, key) : new SolveError(message);
}

/** Yields each sample's result, merged over its repetitions, in order. A failure throws. */
export async function* runEnsembles(
  scheduler: Scheduler,
  request: EnsembleRequest,
): AsyncGenerator<JobResult> {
  const { stage, scenario, samples, explain = withParameters } = request;
  const { repetitions } = scenario.solver;
  const layout = new RecordLayout(scenario);
  const outcomes = scheduler.outcomes({
    stage,
    jobs: jobsOf(request),
    runs: samples.length * repetitions,
    secondsPerRun: secondsPerRun(scenario),
  });
  let finished = 0;
  let merged: JobResult | undefined;
  for await (const outcome of outcomes) {
    if ("failure" in outcome)
      throw errorOf(outcome, explain(outcome.message, samples[finished], outcome.failure));
    merged = merged ? mergeResults(layout, merged, outcome) : outcome;
    if (merged.repetitions < repetitions) continue;
    scheduler.countSteps(scenario, repetitions * layout.clock.steps, merged.particleSteps);
    yield merged;
    merged = undefined;
    finished++;
  }
}

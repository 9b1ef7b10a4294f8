import { InputError, SolveError } from "../errors.js";
import { type Checkpoint, recordRun } from "../run/record-run.js";
import { RecordLayout } from "../run/record.js";
import { secondsPerStep } from "../run/cost.js";
import type { Job, JobOutcome, JobResult, JobScenario } from "./job.js";
import { mergeResults } from "./merge.js";

const SECONDS_BETWEEN_REPORTS = 0.05;
const layouts = new WeakMap<JobScenario, RecordLayout>();

/** A checkpoint that knows how long the run took before it was saved. */
export interface TimedCheckpoint extends Checkpoint {
  readonly earlierSeconds: number;
}

function runJob(
  job: Job,
  report: (share: number) => void,
  checkpoint?: TimedCheckpoint,
): JobResult {
  const { scenario, parameters, sample, firstRepetition, repetitions } = job;
  const layout = layouts.get(scenario) ?? new RecordLayout(scenario);
  layouts.set(scenario, layout);
  const reportEvery = Math.ceil(SECONDS_BETWEEN_REPORTS / secondsPerStep(scenario));
  const runOnce = (repetition: number): JobResult => {
    const onStep = (taken: number): void => {
      const steps = (repetition - firstRepetition) * layout.clock.steps + taken;
      if (steps % reportEvery === 0) report(steps / (repetitions * layout.clock.steps));
    };
    const start = performance.now();
    const { record, ...rest } = recordRun(
      scenario,
      layout,
      { parameters, sample, repetition },
      onStep,
      checkpoint,
    );
    const seconds = (performance.now() - start) / 1000 + (checkpoint?.earlierSeconds ?? 0);
    return { repetitions: 1, mean: record, scatter: new Float64Array(0), ...rest, seconds };
  };
  let result = runOnce(firstRepetition);
  for (let i = 1; i < repetitions; i++)
    result = mergeResults(layout, result, runOnce(firstRepetition + i));
  return result;
}

/** Runs jobs on this thread, one after another. It is the whole work of every kind of worker. */
export function runBatch(
  jobs: Job[],
  onProgress?: (share: number) => void,
  checkpointOf?: (job: Job) => TimedCheckpoint,
): JobOutcome[] {
  return jobs.map((job, i) => {
    try {
      // Only short runs are grouped into a job.
      const checkpoint = job.repetitions === 1 ? checkpointOf?.(job) : undefined;
      return runJob(job, (share) => onProgress?.((i + share) / jobs.length), checkpoint);
    } catch (error) {
      if (error instanceof InputError)
        return { failure: "input", message: error.message, key: error.key };
      if (error instanceof SolveError) return { failure: "solve", message: error.message };
      throw error;
    }
  });
}

/** The memory that outcomes can hand to another thread without a copy. */
export function buffersOf(outcomes: JobOutcome[]): ArrayBuffer[] {
  return outcomes.flatMap((outcome) =>
    "failure" in outcome ? [] : ([outcome.mean.buffer, outcome.scatter.buffer] as ArrayBuffer[]),
  );
}

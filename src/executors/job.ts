import { DIAGNOSTICS } from "../run/diagnostics/diagnostics.js";
import type { Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import type { RunScenario } from "../scenario/types.js";

/** Raise this whenever a job's result changes by a bit: stored runs and workers are matched by it. */
export const NUMERICS_VERSION = 4;

/** A new diagnostic moves the others in a record, so stored runs and workers are matched by this too. */
export const RECORD_NAMES = DIAGNOSTICS.map(({ name }) => name).join();

/** The part of a scenario that a run depends on, with its time step and particle count fixed. */
export type JobScenario = RunScenario;

/** Plain data, on which alone the result depends. Jobs of one ensemble share `scenario`. */
export interface Job {
  scenario: JobScenario;
  parameters: ParameterValues;
  /** With `scenario.solver.seed` and the repetition, this picks the random stream. */
  sample: number;
  firstRepetition: number;
  repetitions: number;
}

export interface JobResult {
  repetitions: number;
  /** Everything that a run records, flattened, and averaged over the repetitions. */
  mean: Float64Array;
  /** Sums of squared deviations of the fields over the repetitions; empty for one repetition. */
  scatter: Float64Array;
  warnings: Warning[];
  particleSteps: number;
  seconds: number;
}

/** An error as data, since errors lose their class between threads. */
export interface JobFailure {
  failure: "input" | "solve";
  message: string;
  key?: string;
}

export type JobOutcome = JobResult | JobFailure;

/** Where unfinished runs are saved, and how many seconds apart. */
export interface Checkpoints {
  folder: string;
  seconds: number;
}

/** Somewhere that jobs run. Whoever makes an executor closes it. */
export interface Executor {
  /** How many batches it can work on at once. */
  readonly concurrency: number;
  /** Runs a batch, one job after another. `onProgress` gets the share of the batch that is done. */
  run(
    jobs: Job[],
    options: {
      signal?: AbortSignal;
      onProgress?: (share: number) => void;
      checkpoints?: Checkpoints;
      /** The threads that a large run of this batch may use, as there are too few jobs for them. */
      threads?: number;
    },
  ): Promise<JobOutcome[]>;
  close(): Promise<void>;
}

/** Finished jobs, kept so that none is paid for twice. */
export interface RunStore {
  /** Set by `openRunStore`. Local threads save long runs there, and go on from them. */
  readonly checkpoints?: Checkpoints;
  get(job: Job): Promise<JobResult | undefined>;
  put(job: Job, result: JobResult): Promise<void>;
}

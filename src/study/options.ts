import type { Executor, RunStore } from "../executors/job.js";
import { checkFunction, checkOptionNames, checkThreads } from "../checks.js";

export interface Progress {
  /** What is being computed, in a few words. */
  stage: string;
  /** From 0 to 1, of all the work known so far. It never falls. */
  fraction: number;
  /** Undefined until there is a rate to go by. */
  secondsLeft: number | undefined;
}

/** How to compute. None of these changes a result. */
export interface ComputeOptions {
  /** All cores by default. */
  threads?: number;
  /** Stops the work; the call then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Keeps finished runs and reuses them: see `openRunStore` of `ionwave/files`. */
  store?: RunStore;
  /** Runs the jobs in place of local threads: see `ionwave/cluster`. The caller closes it. */
  executor?: Executor;
  /** In a browser that forbids `blob:` workers, the URL of a copy of `ionwave/worker.js`. */
  worker?: string | URL;
}

const COMPUTE_OPTIONS = ["threads", "signal", "onProgress", "store", "executor", "worker"];

/** Refuses an option that is neither a compute option nor one of `others`. */
export function checkOptions(options: ComputeOptions, others: string[] = []): void {
  checkOptionNames(options, [...COMPUTE_OPTIONS, ...others]);
  checkThreads(options.threads);
  if (options.onProgress !== undefined) checkFunction("onProgress", options.onProgress);
}

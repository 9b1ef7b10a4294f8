import { createPool } from "#pool";
import { inlineExecutor } from "../executors/inline.js";
import type { Executor, Job, JobOutcome } from "../executors/job.js";
import { hash } from "../math/hash.js";
import type { Scenario, SolverSettings } from "../scenario/types.js";
import type { ComputeOptions } from "./options.js";
import { ProgressMeter } from "./progress.js";
import type { Cost } from "./result.js";

/** Less work than this is done before a thread could start, and is not worth a checkpoint. */
const INLINE_SECONDS = 0.08;
/** Small jobs travel together, so that messages cost little beside them. */
const BATCH_SECONDS = 0.05;
const MAX_BATCH = 64;

/** Jobs of one scenario, with what is known of them before they are listed. */
export interface Workload {
  /** For progress reports. */
  stage: string;
  jobs: Iterable<Job>;
  runs: number;
  secondsPerRun: number;
}

function* batchesOf({ jobs, secondsPerRun }: Workload, seconds: number): Generator<Job[]> {
  let batch: Job[] = [];
  let runs = 0;
  for (const job of jobs) {
    batch.push(job);
    runs += job.repetitions;
    if (runs * secondsPerRun < seconds && batch.length < MAX_BATCH) continue;
    yield batch;
    batch = [];
    runs = 0;
  }
  if (batch.length > 0) yield batch;
}

function runsIn(jobs: Job[]): number {
  return jobs.reduce((sum, job) => sum + job.repetitions, 0);
}

/** 52 bits that tell the jobs of one call apart. */
function fingerprint(stage: string, { sample, firstRepetition, parameters }: Job): number {
  const text = JSON.stringify([stage, sample, firstRepetition, parameters]);
  let [high, low] = [1, 2];
  for (let i = 0; i < text.length; i++) {
    high = hash(high, text.charCodeAt(i));
    low = hash(low, text.charCodeAt(i));
  }
  return (high >>> 12) * 0x100000000 + low;
}

/** Gets the jobs of one call done: from the store, inline or on the executor. It counts the cost. */
export class Scheduler {
  readonly progress: ProgressMeter;
  private readonly options: ComputeOptions;
  private readonly start = performance.now();
  private readonly spent = {
    computeSeconds: 0,
    threads: 1,
    runs: 0,
    reusedRuns: 0,
    particleSteps: 0,
  };
  /** The jobs that this call has stored. A study asks for a few twice, and that is no reuse. */
  private readonly ownJobs = new Set<number>();
  /** By a planned scenario's solver settings. */
  private readonly stepped = new Map<SolverSettings, { steps: number; particleSteps: number }>();
  private pool: Executor | undefined;

  private constructor(options: ComputeOptions) {
    this.options = options;
    this.progress = new ProgressMeter(options.onProgress);
  }

  /** Runs `work` with a scheduler whose threads are stopped afterwards, come what may. */
  static async use<T>(
    options: ComputeOptions,
    work: (scheduler: Scheduler) => Promise<T>,
  ): Promise<T> {
    options.signal?.throwIfAborted();
    const scheduler = new Scheduler(options);
    try {
      const result = await work(scheduler);
      scheduler.progress.finish();
      return result;
    } catch (error) {
      options.signal?.throwIfAborted();
      throw error;
    } finally {
      await scheduler.pool?.close();
    }
  }

  /** With the planned scenario of the result, it tells how many particles that had. */
  cost(own?: Scenario): Cost {
    const stepped = own && this.stepped.get(own.solver);
    return {
      seconds: (performance.now() - this.start) / 1000,
      ...this.spent,
      ...(stepped && { particles: stepped.particleSteps / stepped.steps }),
    };
  }

  countSteps({ solver }: Scenario, steps: number, particleSteps: number): void {
    const sum = this.stepped.get(solver) ?? { steps: 0, particleSteps: 0 };
    sum.steps += steps;
    sum.particleSteps += particleSteps;
    this.stepped.set(solver, sum);
  }

  /** How many batches can run at once. Threads start now if this much work is worth them. */
  concurrencyFor(seconds: number): number {
    return this.executorFor(seconds).concurrency;
  }

  /** Yields the outcomes in the order of the jobs. Only a few batches are in memory at a time. */
  async *outcomes(workload: Workload): AsyncGenerator<JobOutcome> {
    const seconds = workload.runs * workload.secondsPerRun;
    const executor = this.executorFor(seconds);
    const abandon = new AbortController();
    const signals = this.options.signal ? [abandon.signal, this.options.signal] : [abandon.signal];
    const batchSeconds = Math.min(BATCH_SECONDS, seconds / (4 * executor.concurrency));
    const pending: Promise<JobOutcome[]>[] = [];
    this.progress.begin(workload.stage, seconds);
    try {
      for (const batch of batchesOf(workload, batchSeconds)) {
        const outcomes = this.settle(batch, executor, workload, AbortSignal.any(signals));
        // It is awaited in its turn; until then its failure is not an unhandled one.
        outcomes.catch(() => {});
        pending.push(outcomes);
        while (pending.length > 3 * executor.concurrency) yield* await this.oldest(pending);
      }
      while (pending.length > 0) yield* await this.oldest(pending);
    } finally {
      abandon.abort();
      await Promise.allSettled(pending);
    }
  }

  private async oldest(pending: Promise<JobOutcome[]>[]): Promise<JobOutcome[]> {
    const outcomes = (await pending.shift()) ?? [];
    this.options.signal?.throwIfAborted();
    for (const outcome of outcomes) {
      if ("failure" in outcome) continue;
      this.spent.runs += outcome.repetitions;
      this.spent.computeSeconds += outcome.seconds;
      this.spent.particleSteps += outcome.particleSteps;
    }
    return outcomes;
  }

  private executorFor(seconds: number): Executor {
    const { executor, threads, worker } = this.options;
    if (executor) return executor;
    if (!this.pool && seconds < INLINE_SECONDS) return inlineExecutor;
    return (this.pool ??= createPool({ threads, worker }));
  }

  /** The outcomes of one batch. Each new result is in the store before anyone sees it. */
  private async settle(
    batch: Job[],
    executor: Executor,
    workload: Workload,
    signal: AbortSignal,
  ): Promise<JobOutcome[]> {
    const { stage, secondsPerRun } = workload;
    const { store } = this.options;
    const stored = await Promise.all(batch.map(async (job) => store?.get(job)));
    const missing = batch.filter((_, i) => !stored[i]);
    const found = batch.filter((_, i) => stored[i]);
    const earlier = found.filter((job) => !this.ownJobs.has(fingerprint(stage, job)));
    this.spent.reusedRuns += runsIn(earlier);
    if (found.length > 0) this.progress.advance(runsIn(found) * secondsPerRun, { reused: true });

    const fresh = missing.length > 0 ? await this.compute(missing, executor, workload, signal) : [];
    for (const [i, outcome] of fresh.entries()) {
      if (!store || "failure" in outcome) continue;
      this.ownJobs.add(fingerprint(stage, missing[i]));
      await store.put(missing[i], outcome);
    }
    let next = 0;
    return stored.map((result) => result ?? fresh[next++]);
  }

  private async compute(
    jobs: Job[],
    executor: Executor,
    { runs, secondsPerRun }: Workload,
    signal: AbortSignal,
  ): Promise<JobOutcome[]> {
    const work = runsIn(jobs) * secondsPerRun;
    let reported = 0;
    const onProgress = (share: number): void => {
      this.progress.advance((share - reported) * work);
      reported = share;
    };
    const checkpoints =
      secondsPerRun < INLINE_SECONDS ? undefined : this.options.store?.checkpoints;
    const threads = Math.max(1, Math.floor(executor.concurrency / runs));
    const outcomes = await executor.run(jobs, { signal, onProgress, checkpoints, threads });
    onProgress(1);
    this.spent.threads = Math.max(this.spent.threads, executor.concurrency);
    return outcomes;
  }
}

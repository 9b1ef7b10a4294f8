import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import { kernelModule } from "../kernels/workspace.js";
import { addressSpaceCap, CAPPED_CODE_RANGE_MB, threadsThatFit } from "./address-space.js";
import type { Checkpoints, Executor, Job, JobOutcome } from "./job.js";
import { teamFor, type TeamOrder } from "./run-threads.js";
import { Semaphore } from "./semaphore.js";

export interface ThreadTask {
  id: number;
  jobs: Job[];
  team?: TeamOrder;
  /** Where long runs are saved, and a flag that asks the thread to save its run and stop. */
  saving?: { checkpoints: Checkpoints; stop: Int32Array };
}

export interface ThreadProgress {
  id: number;
  share: number;
}

type Pool = Piscina<ThreadTask, JobOutcome[]>;

/** How long an aborted thread may take over its present step and its checkpoint. */
const GRACE_MS = 60_000;

/** On an abort, lets the thread save its run before it is ended. */
async function runSaving(
  pool: Pool,
  task: ThreadTask,
  checkpoints: Checkpoints,
  signal: AbortSignal,
): Promise<JobOutcome[]> {
  signal.throwIfAborted();
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const end = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const onAbort = (): void => {
    Atomics.store(stop, 0, 1);
    timer = setTimeout(() => end.abort(signal.reason), GRACE_MS);
  };
  signal.addEventListener("abort", onAbort);
  try {
    const outcomes = await pool.run(
      { ...task, saving: { checkpoints, stop } },
      { signal: end.signal },
    );
    if (outcomes.length < task.jobs.length) signal.throwIfAborted();
    return outcomes;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", onAbort);
  }
}

export function defaultThreads(): number {
  return availableParallelism();
}

/** An executor on Piscina threads, which start when there is work for them. */
export function createPool(options: { threads?: number; worker?: string | URL }): Executor {
  const cap = addressSpaceCap();
  const threads = threadsThatFit(options.threads ?? defaultThreads(), cap);
  // An abort ends its thread, and Piscina starts no other for the tasks in its own queue. So
  // batches wait here, and each reaches Piscina only when it can have a thread.
  const turns = new Semaphore(threads);
  const closing = new AbortController();
  const listeners = new Map<number, ((share: number) => void) | undefined>();
  let started: Promise<Pool> | undefined;
  let nextId = 0;

  async function start(): Promise<Pool> {
    const { Piscina } = await import("piscina");
    const pool: Pool = new Piscina({
      filename: createRequire(import.meta.url).resolve("#thread"),
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: Infinity,
      workerData: kernelModule(),
      // The caller's own flags, such as --input-type or a loader, would break or slow a thread.
      execArgv: [],
      recordTiming: false,
      ...(cap < Infinity && { resourceLimits: { codeRangeSizeMb: CAPPED_CODE_RANGE_MB } }),
    });
    pool.on("message", ({ id, share }: ThreadProgress) => listeners.get(id)?.(share));
    return pool;
  }

  return {
    concurrency: threads,
    run: (jobs, { signal, onProgress, checkpoints, threads: offered = 1 }) =>
      turns.run(signal, async () => {
        closing.signal.throwIfAborted();
        const pool = await (started ??= start());
        closing.signal.throwIfAborted();
        const id = nextId++;
        // A shared memory takes all its address space at once, for which a cap may leave no room.
        const team = teamFor(jobs, cap < Infinity ? 1 : Math.min(offered, turns.fairShare));
        listeners.set(id, onProgress);
        try {
          if (checkpoints)
            return await runSaving(pool, { id, jobs, team }, checkpoints, signal ?? closing.signal);
          return await pool.run({ id, jobs, team }, { signal });
        } finally {
          listeners.delete(id);
        }
      }),
    async close() {
      closing.abort();
      await (await started)?.destroy();
    },
  };
}

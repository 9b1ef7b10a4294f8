import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import { kernelModule } from "../kernels/workspace.js";
import { addressSpaceCap, CAPPED_CODE_RANGE_MB, threadsThatFit } from "./address-space.js";
import type { Executor, Job, JobOutcome } from "./job.js";
import { Semaphore } from "./semaphore.js";

export interface ThreadTask {
  id: number;
  jobs: Job[];
}

export interface ThreadProgress {
  id: number;
  share: number;
}

type Pool = Piscina<ThreadTask, JobOutcome[]>;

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
    run: (jobs, { signal, onProgress }) =>
      turns.run(signal, async () => {
        closing.signal.throwIfAborted();
        const pool = await (started ??= start());
        closing.signal.throwIfAborted();
        const id = nextId++;
        listeners.set(id, onProgress);
        try {
          return await pool.run({ id, jobs }, { signal });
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

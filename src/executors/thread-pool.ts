import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import { kernelModule } from "../kernels/workspace.js";
import type { Executor, Job, JobOutcome } from "./job.js";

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
  const { threads = defaultThreads() } = options;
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
    });
    pool.on("message", ({ id, share }: ThreadProgress) => listeners.get(id)?.(share));
    return pool;
  }

  return {
    concurrency: threads,
    async run(jobs, { signal, onProgress }) {
      const pool = await (started ??= start());
      const id = nextId++;
      listeners.set(id, onProgress);
      try {
        return await pool.run({ id, jobs }, { signal });
      } finally {
        listeners.delete(id);
      }
    },
    async close() {
      await (await started)?.destroy();
    },
  };
}

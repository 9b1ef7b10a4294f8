import type { Executor } from "./job.js";
import { runBatch } from "./run-batch.js";

/** Runs jobs on the calling thread, which it blocks: for work that is shorter than starting one. */
export const inlineExecutor: Executor = {
  concurrency: 1,
  async run(jobs, { signal, onProgress }) {
    signal?.throwIfAborted();
    return runBatch(jobs, onProgress);
  },
  async close() {},
};

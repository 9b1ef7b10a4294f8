import { workerSource } from "../../build/worker-source.js";
import { kernelModule } from "../kernels/workspace.js";
import { inlineExecutor } from "./inline.js";
import { type Executor, type Job, type JobOutcome, NUMERICS_VERSION, RECORD_NAMES } from "./job.js";
import { teamFor } from "./run-threads.js";
import { Semaphore } from "./semaphore.js";
import { callWorker, scriptUrl } from "./web-channel.js";
import type { WorkerTask } from "./web-worker.js";

type RunOptions = Parameters<Executor["run"]>[1];

const REWRITTEN =
  "ionwave runs without workers, as a transpiler has rewritten it. Exclude it there, or pass the `worker` option.";

export function defaultThreads(): number {
  return navigator.hardwareConcurrency || 1;
}

/** Web Workers, which start when needed. Only those of a cross-origin isolated page share a run. */
class WebPool implements Executor {
  readonly concurrency: number;
  private readonly script: string | URL;
  private readonly ownsScript: boolean;
  private readonly closing = new AbortController();
  private readonly idle: Worker[] = [];
  private readonly turns: Semaphore;
  /** The inlined worker is the text of the library's functions, which a transpiler can spoil. */
  private rewritten = false;

  constructor(threads: number, script: string | URL | undefined) {
    this.concurrency = threads;
    this.turns = new Semaphore(threads);
    this.script = script ?? scriptUrl(workerSource());
    this.ownsScript = script === undefined;
  }

  async run(jobs: Job[], options: RunOptions): Promise<JobOutcome[]> {
    const signal = AbortSignal.any([this.closing.signal, options.signal ?? []].flat());
    return this.turns.run(signal, async () => {
      try {
        if (!this.rewritten) return await this.runOnWorker(jobs, { ...options, signal });
      } catch (error) {
        const lacksHelper = error instanceof Error && error.cause instanceof ReferenceError;
        if (!lacksHelper || !this.ownsScript) throw error;
        if (!this.rewritten) console.warn(REWRITTEN);
        this.rewritten = true;
      }
      // The page gets a turn between batches.
      await new Promise((resolve) => setTimeout(resolve));
      return inlineExecutor.run(jobs, { ...options, signal });
    });
  }

  async close(): Promise<void> {
    this.closing.abort();
    for (const worker of this.idle.splice(0)) worker.terminate();
    if (this.ownsScript) URL.revokeObjectURL(String(this.script));
  }

  private async runOnWorker(jobs: Job[], options: RunOptions): Promise<JobOutcome[]> {
    const worker = this.idle.pop() ?? new Worker(this.script);
    try {
      // Batches that were sent together are all in line after this.
      await Promise.resolve();
      const offered = globalThis.crossOriginIsolated ? (options.threads ?? 1) : 1;
      const task: WorkerTask = {
        numerics: NUMERICS_VERSION,
        record: RECORD_NAMES,
        kernels: kernelModule(),
        jobs,
        team: teamFor(jobs, Math.min(offered, this.turns.fairShare)),
      };
      const outcomes: JobOutcome[] = await callWorker(worker, task, options);
      options.signal?.throwIfAborted();
      this.idle.push(worker);
      return outcomes;
    } catch (error) {
      // A worker in the middle of a job reads no messages: only this stops it.
      worker.terminate();
      throw error;
    }
  }
}

/** `worker` is the address of a hosted copy of `ionwave/worker.js`, in place of the inlined one. */
export function createPool(options: { threads?: number; worker?: string | URL } = {}): Executor {
  return new WebPool(options.threads ?? defaultThreads(), options.worker);
}

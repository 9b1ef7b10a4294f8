// The entry of a Piscina thread.
import { CheckpointFile, Stopped } from "./checkpoint-file.js";
import type { Job, JobOutcome } from "./job.js";
import { parentPort } from "node:worker_threads";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { adoptKernelModule } from "../kernels/workspace.js";
import { buffersOf, runBatch } from "./run-batch.js";
import type { ThreadProgress, ThreadTask } from "./thread-pool.js";
import { withHelpers } from "./thread-team.js";

/** No outcomes if it was stopped. */
function outcomesOf({ id, jobs, saving }: ThreadTask): JobOutcome[] {
  const report = (share: number): void =>
    parentPort?.postMessage({ id, share } satisfies ThreadProgress);
  const checkpointOf =
    saving &&
    ((job: Job) =>
      new CheckpointFile(saving.checkpoints, job, () => Atomics.load(saving.stop, 0) !== 0));
  try {
    return runBatch(jobs, report, checkpointOf);
  } catch (error) {
    if (error instanceof Stopped) return [];
    throw error;
  }
}

export default async function work(task: ThreadTask): Promise<unknown> {
  adoptKernelModule(workerData as WebAssembly.Module);
  const outcomes = task.team
    ? await withHelpers(task.team, () => outcomesOf(task))
    : outcomesOf(task);
  const transfer = { [transferableSymbol]: buffersOf(outcomes), [valueSymbol]: outcomes };
  return move(transfer as unknown as Parameters<typeof move>[0]);
}

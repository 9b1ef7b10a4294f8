// The entry of a Piscina thread.
import { parentPort } from "node:worker_threads";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { adoptKernelModule } from "../kernels/workspace.js";
import { buffersOf, runBatch } from "./run-batch.js";
import type { ThreadProgress, ThreadTask } from "./thread-pool.js";

export default function work({ id, jobs }: ThreadTask): unknown {
  adoptKernelModule(workerData as WebAssembly.Module);
  const outcomes = runBatch(jobs, (share) =>
    parentPort?.postMessage({ id, share } satisfies ThreadProgress),
  );
  const transfer = { [transferableSymbol]: buffersOf(outcomes), [valueSymbol]: outcomes };
  return move(transfer as unknown as Parameters<typeof move>[0]);
}

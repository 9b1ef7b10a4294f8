// The entry of a pool's Web Worker.
import { InputError } from "../errors.js";
import { adoptKernelModule } from "../kernels/workspace.js";
import { type Job, NUMERICS_VERSION } from "./job.js";
import { runBatch } from "./run-batch.js";
import { answerCalls } from "./web-channel.js";

export interface WorkerTask {
  numerics: number;
  kernels: WebAssembly.Module;
  jobs: Job[];
}

answerCalls(({ numerics, kernels, jobs }: WorkerTask, report) => {
  if (numerics !== NUMERICS_VERSION) {
    const message = 'worker names a script of another release: copy "ionwave/worker.js" again.';
    throw new InputError(message, "worker");
  }
  adoptKernelModule(kernels);
  return runBatch(jobs, report);
});

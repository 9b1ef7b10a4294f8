// The entry of a pool's Web Worker.
import { InputError } from "../errors.js";
import { adoptKernelModule } from "../kernels/workspace.js";
import { type Job, NUMERICS_VERSION, RECORD_NAMES } from "./job.js";
import { runBatch } from "./run-batch.js";
import { answerCalls } from "./web-channel.js";

export interface WorkerTask {
  numerics: number;
  record: string;
  kernels: WebAssembly.Module;
  jobs: Job[];
}

answerCalls(({ numerics, record, kernels, jobs }: WorkerTask, report) => {
  if (numerics !== NUMERICS_VERSION || record !== RECORD_NAMES) {
    const message = 'worker names a script of another release: copy "ionwave/worker.js" again.';
    throw new InputError(message, "worker");
  }
  adoptKernelModule(kernels);
  return runBatch(jobs, report);
});

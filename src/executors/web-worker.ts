// The entry of a pool's Web Worker, and of the workers that it starts to help with a large run.
import { InputError } from "../errors.js";
import { help, type Invitation } from "../kernels/team.js";
import { adoptKernelModule, Workspace } from "../kernels/workspace.js";
import { type Job, NUMERICS_VERSION, RECORD_NAMES } from "./job.js";
import { runBatch } from "./run-batch.js";
import type { TeamOrder } from "./run-threads.js";
import { answerCalls } from "./web-channel.js";

export interface WorkerTask {
  numerics: number;
  record: string;
  kernels: WebAssembly.Module;
  jobs: Job[];
  team?: TeamOrder;
}

/** After this the run begins without the helpers that are still starting. */
const MOST_START_MS = 1000;

/** A browser starts a worker only while its parent is idle, so this settles once it has, or failed. */
function startHelper(invitation: Invitation, helpers: Worker[]): Promise<unknown> {
  return new Promise((resolve) => {
    const helper = new Worker(location.href);
    helpers.push(helper);
    helper.addEventListener("message", resolve);
    helper.addEventListener("error", (event) => resolve(event.preventDefault()));
    helper.postMessage(invitation);
    setTimeout(resolve, MOST_START_MS);
  });
}

/** The helpers also end with this worker. */
function withHelpers<T>({ module, threads }: TeamOrder, work: () => T): Promise<T> {
  return Workspace.withTeam(module, threads, async (team) => {
    const helpers: Worker[] = [];
    try {
      await Promise.allSettled(team?.invitations().map((each) => startHelper(each, helpers)) ?? []);
      return work();
    } finally {
      for (const helper of helpers) helper.terminate();
    }
  });
}

answerCalls((task: WorkerTask | Invitation, report) => {
  if ("board" in task) {
    report("started");
    return help(task);
  }
  const { numerics, record, kernels, jobs, team } = task;
  if (numerics !== NUMERICS_VERSION || record !== RECORD_NAMES) {
    const message = 'worker names a script of another release: copy "ionwave/worker.js" again.';
    throw new InputError(message, "worker");
  }
  adoptKernelModule(kernels);
  return team ? withHelpers(team, () => runBatch(jobs, report)) : runBatch(jobs, report);
});

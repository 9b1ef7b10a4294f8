import type { RunStore } from "../index.js";

type Job = Parameters<RunStore["get"]>[0];
type JobResult = Parameters<RunStore["put"]>[1];

/** The Euler model does not see ε. Other jobs have no key. */
function fluidKey(job: Job): string | undefined {
  if (job.scenario.solver.method !== "euler") return undefined;
  return JSON.stringify({ ...job, scenario: { ...job.scenario, epsilon: 0 } });
}

/**
 * Keeps the Euler runs in memory, where one serves every ε, and all others in `store`. They take
 * milliseconds each, and on disk they would be nine tenths of the store.
 */
export function withFluidCache(store: RunStore | undefined): RunStore {
  const fluidRuns = new Map<string, JobResult>();
  return {
    checkpoints: store?.checkpoints,
    async get(job) {
      const key = fluidKey(job);
      return key === undefined ? store?.get(job) : fluidRuns.get(key);
    },
    async put(job, result) {
      const key = fluidKey(job);
      if (key === undefined) await store?.put(job, result);
      else fluidRuns.set(key, result);
    },
  };
}

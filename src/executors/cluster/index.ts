// The whole public interface of `ionwave/cluster`.
export { connectCluster } from "./driver.js";
export { startWorker } from "./worker.js";

export type { ClusterOptions, ClusterWorker, ClusterWorkerOptions } from "./options.js";

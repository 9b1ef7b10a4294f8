import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { Workspace } from "../kernels/workspace.js";
import type { TeamOrder } from "./run-threads.js";

/**
 * Does `work` with the help of Node threads, which join in once they have started and are gone when
 * it ends. They also end with the calling thread. One that cannot start is done without.
 */
export function withHelpers<T>(
  { module, threads }: TeamOrder,
  work: () => T | Promise<T>,
): Promise<T> {
  return Workspace.withTeam(module, threads, async (team) => {
    const helpers: Worker[] = [];
    try {
      const script = createRequire(import.meta.url).resolve("#helper");
      for (const workerData of team?.invitations() ?? []) {
        helpers.push(new Worker(script, { workerData, execArgv: [] }).on("error", () => {}));
      }
    } catch {
      // The helpers so far will do.
    }
    try {
      return await work();
    } finally {
      await Promise.all(helpers.map((helper) => helper.terminate()));
    }
  });
}

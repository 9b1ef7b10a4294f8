import { basename, extname, join } from "node:path";
import type { Executor } from "../executors/job.js";
import { type OpenRunStore, openRunStore } from "../io/run-store.js";
import type { ComputeOptions } from "../study/options.js";
import { interruptSignal } from "./interrupt.js";
import { type ProgressDisplay, showProgress } from "./progress-bar.js";
import { printNote } from "./terminal.js";

/** The flags of every command that computes. */
export interface ComputeFlags {
  out?: string;
  threads?: number;
  redis?: string;
  wait?: number;
  set?: string[];
  json?: boolean;
}

/** `--out`, or a folder named for the scenario and the command. */
export function outputFolder(flags: ComputeFlags, file: string, command: string): string {
  return flags.out ?? join("ionwave-out", `${basename(file, extname(file))}-${command}`);
}

async function connect({ redis, wait }: ComputeFlags): Promise<Executor | undefined> {
  if (redis === undefined) return undefined;
  const { connectCluster } = await import("../executors/cluster/index.js");
  return connectCluster(redis, { waitSeconds: wait, onNotice: printNote });
}

/**
 * Runs `compute` with the folder's run store, a progress bar and Ctrl-C, and then `save`, while
 * the folder is still held against other processes.
 */
export async function computeInFolder<T>(
  folder: string,
  flags: ComputeFlags,
  compute: (options: ComputeOptions) => Promise<T>,
  save: (result: T, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const executor = await connect(flags);
  const signal = interruptSignal(
    `Interrupted. Finished runs are kept in ${folder}; the same command resumes.`,
  );
  let store: OpenRunStore | undefined;
  let display: ProgressDisplay | undefined;
  try {
    store = await openRunStore(folder);
    display = await showProgress();
    const result = await compute({
      threads: flags.threads,
      signal,
      store,
      executor,
      onProgress: display.update,
    });
    display.stop();
    await save(result, signal);
  } finally {
    display?.stop();
    await executor?.close();
    await store?.close();
  }
}

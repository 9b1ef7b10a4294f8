import { basename, extname, join } from "node:path";
import type { Executor } from "../executors/job.js";
import { openRunStore } from "../io/run-store.js";
import type { ComputeOptions } from "../study/options.js";
import { interruptSignal } from "./interrupt.js";
import { type ProgressDisplay, showProgress } from "./progress-bar.js";

/** The flags of every command that computes. */
export interface ComputeFlags {
  out?: string;
  threads?: number;
  redis?: string;
  set?: string[];
  json?: boolean;
}

/** `--out`, or a folder named for the scenario and the command. */
export function outputFolder(flags: ComputeFlags, file: string, command: string): string {
  return flags.out ?? join("ionwave-out", `${basename(file, extname(file))}-${command}`);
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
  const signal = interruptSignal(
    `Interrupted. Finished runs are kept in ${folder}; the same command resumes.`,
  );
  const store = await openRunStore(folder);
  let executor: Executor | undefined;
  let display: ProgressDisplay | undefined;
  try {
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
    await store.close();
  }
}

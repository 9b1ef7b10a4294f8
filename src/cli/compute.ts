import { basename, extname, join } from "node:path";
import type { Executor } from "../executors/job.js";
import { type OpenRunStore, openRunStore, storedSince } from "../io/run-store.js";
import type { ComputeOptions } from "../study/options.js";
import { Interrupt, interruptSignal } from "./interrupt.js";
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

/** Told from the files: workers of a cluster save no unfinished run, nor does a full disk. */
function whatIsKept(folder: string): string {
  const { finished, unfinished } = storedSince(folder, performance.timeOrigin);
  const states = unfinished === 1 ? "the unfinished run" : `${unfinished} unfinished runs`;
  if (!finished && unfinished === 0) return `Nothing new was stored in ${folder}.`;
  if (!finished) return `The state of ${states} is kept in ${folder}; the same command resumes.`;
  const also = unfinished > 0 ? `, with the state of ${states}` : "";
  return `Finished runs are kept in ${folder}${also}; the same command resumes.`;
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
  const signal = interruptSignal();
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
  } catch (error) {
    if (!(error instanceof Interrupt)) throw error;
    throw new Interrupt(`${error.message} ${whatIsKept(folder)}`, error.exitStatus);
  } finally {
    display?.stop();
    await executor?.close();
    await store?.close();
  }
}

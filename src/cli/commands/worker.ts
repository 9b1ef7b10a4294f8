import { startWorker } from "../../executors/cluster/worker.js";
import { untilInterrupted } from "../interrupt.js";
import { printNote } from "../terminal.js";

export interface WorkerFlags {
  redis: string;
  threads?: number;
}

/** `ionwave worker`. */
export async function worker({ redis, threads }: WorkerFlags): Promise<void> {
  const onNotice = (message: string): void => printNote(`${new Date().toISOString()} ${message}`);
  const running = await startWorker(redis, { threads, onNotice });
  try {
    await untilInterrupted();
  } finally {
    await running.close();
  }
}

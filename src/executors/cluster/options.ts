import { badValue } from "../../errors.js";

export interface ClusterOptions {
  /** How long to wait for a first worker. 3 by default. */
  waitSeconds?: number;
  /** How long work in hand outlasts the loss of Redis, or of every worker. 60 by default. */
  outageSeconds?: number;
  /** Hears of outages, and of their end. */
  onNotice?: (message: string) => void;
}

export interface ClusterWorkerOptions {
  /** All cores by default. */
  threads?: number;
  /** How long this worker may be silent before its jobs go to others. 30 by default. */
  lockSeconds?: number;
  /** Hears of the start, of outages, and of jobs that were refused. */
  onNotice?: (message: string) => void;
}

export interface ClusterWorker {
  /** Hands unfinished jobs back to the queue, and stops. */
  close(): Promise<void>;
}

/** Timers count milliseconds in 31 bits, which is 24 days. */
const MAX_SECONDS = 1_000_000;

export function checkSeconds(name: string, seconds: number, least: number): void {
  if (typeof seconds === "number" && seconds >= least && seconds <= MAX_SECONDS) return;
  throw badValue(name, seconds, `use a number of seconds from ${least} to ${MAX_SECONDS}.`);
}

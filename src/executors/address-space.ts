// Batch systems and login nodes often cap a process's address space (ulimit -v). V8 reserves far
// more of it than it uses, and ends the process when a new thread's reservation fails.
import { readFileSync } from "node:fs";

const MB = 1024 * 1024;

/** What a thread reserves for compiled JavaScript under a cap, in place of V8's 512 MB. */
export const CAPPED_CODE_RANGE_MB = 32;

/** Node 20 starts with 711 MB. The rest is for results and reports. */
const MAIN_THREAD_BYTES = 1200 * MB;
/** A thread's code range, stack and heap. */
const THREAD_BYTES = 160 * MB;
const LEAST_MEMORY_BYTES = 256 * MB;
/** Besides one for each thread: the main thread's, and that of the HDF5 library. */
const SPARE_MEMORIES = 2;
/** A WebAssembly memory with the guard regions that spare it bounds checks, and its thread. */
const GUARDED_THREAD_BYTES = 11 * 1024 * MB;

/** In bytes; Infinity without a cap, and outside Linux. */
export function addressSpaceCap(): number {
  try {
    const limits = readFileSync("/proc/self/limits", "latin1");
    return Number(/^Max address space\s+(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** As many of the threads wanted as the cap has room for, and at least one. */
export function threadsThatFit(wanted: number, cap: number): number {
  const room = cap - MAIN_THREAD_BYTES - SPARE_MEMORIES * LEAST_MEMORY_BYTES;
  return Math.max(1, Math.min(wanted, Math.floor(room / (THREAD_BYTES + LEAST_MEMORY_BYTES))));
}

export function hasRoomForGuards(threads: number, cap: number): boolean {
  return cap >= (threads + SPARE_MEMORIES) * GUARDED_THREAD_BYTES;
}

/** The bytes that each WebAssembly memory may reserve, so that all of them fit. */
export function memoryShare(threads: number, cap: number): number {
  const room = cap - MAIN_THREAD_BYTES - threads * THREAD_BYTES;
  return Math.max(LEAST_MEMORY_BYTES / 4, room / (threads + SPARE_MEMORIES));
}

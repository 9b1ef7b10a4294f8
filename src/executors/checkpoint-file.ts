// A run's state on disk: the length of a description, the description, the run's memory, and a
// checksum. The checksum covers the job and the kernels too, so no other run or build accepts it.
// Several threads may have the same job, as points of a sweep can, and so share one checkpoint.
import { createHash, type Hash, randomUUID } from "node:crypto";
import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { kernelBytes } from "../../build/kernel-bytes.js";
import { messageOf } from "../errors.js";
import type { SavedRun } from "../run/record-run.js";
import { jobKey } from "./job-codec.js";
import type { Checkpoints, Job } from "./job.js";
import type { TimedCheckpoint } from "./run-batch.js";

const LENGTH_BYTES = 4;
const CHECKSUM_BYTES = 32;
const PIECE_BYTES = 1 << 24;
/** A large run is saved less often than asked, so that saving takes at most this share of its time. */
const MOST_TIME_SHARE = 0.1;
/** A run that is stopped sooner than this after its start or last save has little to lose. */
const LEAST_SECONDS = 0.2;

interface Description extends Pick<SavedRun, "record"> {
  top: number;
  states: object[];
  seconds: number;
}

/** Thrown through a run that was asked to stop, once it is saved. */
export class Stopped extends Error {}

export function checkpointPath(folder: string, key: string): string {
  return join(folder, `${key}.checkpoint`);
}

/** What a checkpoint's name ends in while it is written. */
export const UNFINISHED = ".unfinished";

/** Each piece is overwritten by the next. */
function* piecesOf(file: number, from: number, to: number): Generator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(Math.min(PIECE_BYTES, to - from));
  for (let at = from; at < to;) {
    const count = readSync(file, buffer, 0, Math.min(buffer.length, to - at), at);
    if (count === 0) throw new Error("A checkpoint ends early.");
    yield buffer.subarray(0, count);
    at += count;
  }
}

function bytesIn(file: number, from: number, to: number): Buffer {
  return Buffer.concat(Array.from(piecesOf(file, from, to), (piece) => Buffer.from(piece)));
}

function* thenClose(file: number, pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  try {
    yield* pieces;
  } finally {
    closeSync(file);
  }
}

/** Saves one job's run now and then, and when `shouldStop` says so. */
export class CheckpointFile implements TimedCheckpoint {
  earlierSeconds = 0;
  private readonly start = performance.now();
  private lastSave = this.start;
  private secondsApart: number;

  constructor(
    private readonly checkpoints: Checkpoints,
    private readonly job: Job,
    private readonly shouldStop: () => boolean,
  ) {
    this.secondsApart = checkpoints.seconds;
  }

  /**
   * A file that is missing, unreadable, damaged or another's is no checkpoint. It stays open until
   * its memory has been read, as a later checkpoint may take its name meanwhile.
   */
  load(shape: string): SavedRun | undefined {
    let file: number | undefined;
    try {
      file = openSync(checkpointPath(this.checkpoints.folder, jobKey(this.job)), "r");
      return this.read(file, shape);
    } catch {
      if (file !== undefined) closeSync(file);
      return undefined;
    }
  }

  offer(shape: string, save: () => SavedRun): void {
    const stopping = this.shouldStop();
    const now = performance.now();
    if (now - this.lastSave >= 1000 * (stopping ? LEAST_SECONDS : this.secondsApart)) {
      this.write(shape, save(), this.earlierSeconds + (now - this.start) / 1000);
      this.lastSave = performance.now();
      const spent = (this.lastSave - now) / 1000;
      this.secondsApart = Math.max(this.checkpoints.seconds, spent / MOST_TIME_SHARE);
    }
    if (stopping) throw new Stopped();
  }

  private hashOf(shape: string): Hash {
    return createHash("sha256").update(jobKey(this.job)).update(kernelBytes()).update(shape);
  }

  private read(file: number, shape: string): SavedRun {
    const { size } = fstatSync(file);
    const end = Math.max(0, size - CHECKSUM_BYTES);
    const hash = this.hashOf(shape);
    for (const piece of piecesOf(file, 0, end)) hash.update(piece);
    if (!hash.digest().equals(bytesIn(file, end, size))) throw new Error("The checksum differs.");
    const memoryStart = LENGTH_BYTES + bytesIn(file, 0, LENGTH_BYTES).readUInt32LE();
    const { top, states, record, seconds } = deserialize(
      bytesIn(file, LENGTH_BYTES, memoryStart),
    ) as Description;
    this.earlierSeconds = seconds;
    const memory = thenClose(file, piecesOf(file, memoryStart, end));
    return { record, workspace: { top, states, memory } };
  }

  /** A disk without room for the state may still hold the result, so the run goes on regardless. */
  private write(shape: string, { workspace, record }: SavedRun, seconds: number): void {
    const { top, states, memory } = workspace;
    const description = serialize({ top, states, record, seconds } satisfies Description);
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32LE(description.length);
    const { folder } = this.checkpoints;
    const draft = checkpointPath(folder, randomUUID()) + UNFINISHED;
    const hash = this.hashOf(shape);
    try {
      const file = openSync(draft, "w");
      try {
        for (const piece of [length, description, ...memory]) {
          hash.update(piece);
          writeFileSync(file, piece);
        }
        writeFileSync(file, hash.digest());
        // Otherwise a power cut could take the earlier checkpoint and leave this one incomplete.
        fdatasyncSync(file);
      } finally {
        closeSync(file);
      }
      renameSync(draft, checkpointPath(folder, jobKey(this.job)));
    } catch (error) {
      rmSync(draft, { force: true });
      process.emitWarning(`The run goes on without a checkpoint: ${messageOf(error)}`);
    }
  }
}

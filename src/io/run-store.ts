import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { checkOptionNames } from "../checks.js";
import { badValue } from "../errors.js";
import { checkpointPath, UNFINISHED } from "../executors/checkpoint-file.js";
import { decodeJobResult, encodeJobResult, jobKey } from "../executors/job-codec.js";
import type { Job, JobResult, RunStore } from "../executors/job.js";
import { codeOf, diskError, draftPath, isDraft } from "./disk.js";
import { lockFolder } from "./folder-lock.js";
import { RunPacks } from "./run-packs.js";

export interface OpenRunStore extends RunStore {
  /** Lets another process use the folder. */
  close(): Promise<void>;
}

/** A larger result has a file of its own, as every result of release 0.1.0 had. */
const MOST_PACKED_BYTES = 1 << 20;

function isLeftOver(name: string): boolean {
  return isDraft(name) || name.endsWith(`.checkpoint${UNFINISHED}`);
}

/**
 * Runs are small and many, so they are read and written synchronously, which spares trips to the
 * thread pool. Nothing is flushed: a result that a power cut damages fails its checksum.
 */
class RunFolder {
  private readonly packs: RunPacks;
  /** The names of the results that have a file of their own. */
  private readonly singles: Set<string>;
  private closed = false;

  constructor(private readonly folder: string) {
    const names = readdirSync(folder);
    for (const name of names.filter(isLeftOver)) rmSync(join(folder, name));
    this.singles = new Set(names.filter((name) => name.endsWith(".run")));
    this.packs = new RunPacks(folder, names);
  }

  load(job: Job): JobResult | undefined {
    const key = jobKey(job);
    try {
      const packed = this.packs.read(key);
      const result = packed && decodeJobResult(packed, key);
      if (result || !this.singles.has(`${key}.run`)) return result;
      return decodeJobResult(readFileSync(join(this.folder, `${key}.run`)), key);
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      throw diskError("read", `a run from ${this.folder}`, error);
    } finally {
      if (this.closed) this.packs.close();
    }
  }

  save(job: Job, result: JobResult): void {
    const key = jobKey(job);
    const bytes = encodeJobResult(result, key);
    try {
      // Without the lock, a new pack would take the number that the folder's next holder counts on.
      if (!this.closed && bytes.length <= MOST_PACKED_BYTES) this.packs.append(key, bytes);
      else this.saveSingle(`${key}.run`, bytes);
      const checkpoint = checkpointPath(this.folder, key);
      if (existsSync(checkpoint)) rmSync(checkpoint);
    } catch (error) {
      throw diskError("write", `a run to ${this.folder}`, error);
    }
  }

  close(): void {
    this.closed = true;
    this.packs.close();
  }

  private saveSingle(name: string, bytes: Uint8Array): void {
    const path = join(this.folder, name);
    const draft = draftPath(path);
    try {
      writeFileSync(draft, bytes);
      renameSync(draft, path);
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
    this.singles.add(name);
  }
}

/** What has been written to the run store of `directory` since a time of `Date.now()`. */
export function storedSince(
  directory: string,
  time: number,
): { finished: boolean; unfinished: number } {
  const folder = join(directory, "runs");
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const fresh = (pattern: RegExp): string[] =>
    names.filter((name) => pattern.test(name) && statSync(join(folder, name)).mtimeMs >= time);
  return { finished: fresh(/\.(pack|run)$/).length > 0, unfinished: fresh(/\.checkpoint$/).length };
}

/**
 * The finished runs in `directory`/runs, which one process at a time may use. A long run is saved
 * there every `checkpointSeconds`, and when it is aborted.
 *
 * @example
 * const store = await openRunStore("out");
 * const study = await quantify(scenario, { store }).finally(() => store.close());
 */
export async function openRunStore(
  directory: string,
  options: { checkpointSeconds?: number } = {},
): Promise<OpenRunStore> {
  checkOptionNames(options, ["checkpointSeconds"]);
  const { checkpointSeconds: seconds = 60 } = options;
  if (typeof seconds !== "number" || !(seconds > 0))
    throw badValue("checkpointSeconds", seconds, "use a number above 0.");
  // The working directory may change while the store is open.
  const folder = resolve(directory, "runs");
  let release = (): void => {};
  try {
    mkdirSync(folder, { recursive: true });
    release = await lockFolder(folder, directory);
    const runs = new RunFolder(folder);
    return {
      checkpoints: { folder, seconds },
      get: async (job) => runs.load(job),
      put: async (job, result) => runs.save(job, result),
      async close() {
        runs.close();
        release();
      },
    };
  } catch (error) {
    release();
    throw diskError("write", join(directory, "runs"), error);
  }
}

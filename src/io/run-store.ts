import { checkOptionNames } from "../checks.js";
import { badValue } from "../errors.js";
import { checkpointPath, UNFINISHED } from "../executors/checkpoint-file.js";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { decodeJobResult, encodeJobResult, jobKey } from "../executors/job-codec.js";
import type { Job, JobResult, RunStore } from "../executors/job.js";
import { codeOf, diskError, draftPath, isDraft } from "./disk.js";
import { lockFolder } from "./folder-lock.js";

export interface OpenRunStore extends RunStore {
  /** Lets another process use the folder. */
  close(): Promise<void>;
}

// Runs are small and many, so they are read and written synchronously, which spares four trips to
// the thread pool each. Nothing is flushed: a file that a power cut damages fails its checksum.

function isLeftOver(name: string): boolean {
  return isDraft(name) || name.endsWith(`.checkpoint${UNFINISHED}`);
}

function load(folder: string, job: Job): JobResult | undefined {
  const key = jobKey(job);
  const path = join(folder, `${key}.run`);
  try {
    return decodeJobResult(readFileSync(path), key);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw diskError("read", path, error);
  }
}

function save(folder: string, job: Job, result: JobResult): void {
  const key = jobKey(job);
  const path = join(folder, `${key}.run`);
  const draft = draftPath(path);
  try {
    writeFileSync(draft, encodeJobResult(result, key));
    renameSync(draft, path);
    const checkpoint = checkpointPath(folder, key);
    if (existsSync(checkpoint)) rmSync(checkpoint);
  } catch (error) {
    rmSync(draft, { force: true });
    throw diskError("write", `a run to ${folder}`, error);
  }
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
  const folder = join(directory, "runs");
  let release = (): void => {};
  try {
    mkdirSync(folder, { recursive: true });
    release = await lockFolder(folder, directory);
    for (const name of readdirSync(folder).filter(isLeftOver)) rmSync(join(folder, name));
    return {
      checkpoints: { folder: resolve(folder), seconds },
      get: async (job) => load(folder, job),
      put: async (job, result) => save(folder, job, result),
      close: async () => release(),
    };
  } catch (error) {
    release();
    throw diskError("write", folder, error);
  }
}

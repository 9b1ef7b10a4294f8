import { createReadStream } from "node:fs";
import { mkdir, open, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError, messageOf, SolveError } from "../errors.js";

/** A file's content, whole or in pieces. */
export type Content = string | Uint8Array | Iterable<string | Uint8Array>;

const PATH_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a file is in the way of the folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program has it open",
  EROFS: "the disk is read-only",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links form a loop",
};
const SPACE_FAULTS: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than this system allows",
};

export function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

/** A failure of the file system in plain words. Other errors pass through. */
export function diskError(action: "read" | "write", path: string, error: unknown): unknown {
  if (!(error instanceof Error && "syscall" in error)) return error;
  const code = codeOf(error);
  const start = `Cannot ${action} ${path}`;
  if (code in PATH_FAULTS) return new InputError(`${start}: ${PATH_FAULTS[code]}.`);
  if (!(code in SPACE_FAULTS)) return new SolveError(`${start}: ${messageOf(error)}.`);
  return new SolveError(
    `${start}: ${SPACE_FAULTS[code]}. Make room and run again; the runs already stored are reused.`,
  );
}

function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 1024 / 1024)} MB`;
}

/** The bytes of a file or a pipe, refused as soon as they are known to pass `limit`. */
export async function readBytes(path: string, limit: number): Promise<Uint8Array> {
  const tooLarge = new InputError(`${path} is larger than the limit of ${megabytes(limit)}.`);
  try {
    if ((await stat(path)).size > limit) throw tooLarge;
    const chunks: Buffer[] = [];
    let size = 0;
    const stream: AsyncIterable<Buffer> = createReadStream(path, { highWaterMark: 1 << 20 });
    for await (const chunk of stream) {
      size += chunk.length;
      if (size > limit) throw tooLarge;
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw diskError("read", path, error);
  }
}

let drafts = 0;

/** A hidden name beside `path`, under which its content is written before it takes its place. */
export function draftPath(path: string): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}-${drafts++}.draft`);
}

export function isDraft(name: string): boolean {
  return /^\..+\.\d+-\d+\.draft$/.test(name);
}

export function piecesOf(content: Content): Iterable<string | Uint8Array> {
  return typeof content === "string" || content instanceof Uint8Array ? [content] : content;
}

async function writeDraft(draft: string, content: Content): Promise<void> {
  await mkdir(dirname(draft), { recursive: true });
  const file = await open(draft, "w");
  try {
    for (const piece of piecesOf(content)) await file.writeFile(piece);
    await file.datasync();
  } finally {
    await file.close();
  }
}

/**
 * Writes every file in full before any takes its name, so a full disk leaves the old ones.
 * `makeRoom` is called between the two stages.
 */
export async function writeFilesAtomic(
  files: [path: string, content: Content][],
  makeRoom?: () => Promise<void>,
): Promise<void> {
  const draftOf = files.map(([path]) => draftPath(path));
  let current = "";
  try {
    for (const [index, [path, content]] of files.entries()) {
      current = path;
      await writeDraft(draftOf[index], content);
    }
    await makeRoom?.();
    for (const [index, [path]] of files.entries()) {
      current = path;
      await rename(draftOf[index], path);
    }
  } catch (error) {
    await Promise.allSettled(draftOf.map((draft) => rm(draft)));
    throw diskError("write", current, error);
  }
}

/** Writes a file, and its folder if need be. Readers see the old content or the new, whole. */
export async function writeFileAtomic(path: string, content: Content): Promise<void> {
  await writeFilesAtomic([[path, content]]);
}

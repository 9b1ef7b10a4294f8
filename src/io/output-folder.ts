// Every file of results is written here, so that nothing is lost: someone else's file is never
// replaced, and a result that answers another question moves to a subfolder.
import { createHash } from "node:crypto";
import { mkdir, readdir, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import {
  type Content,
  diskError,
  isDraft,
  piecesOf,
  writeFileAtomic,
  writeFilesAtomic,
} from "./disk.js";
import {
  type FileList,
  FolderContents,
  LIST_FILE,
  listText,
  PREDICTIONS_FILE,
  REPORT_FILE,
} from "./ownership.js";
import { JSON_FILE } from "./result-binary.js";
import { type Difference, differenceOf, type Identity } from "./result-identity.js";

const EARLIER_FOLDER = "earlier";

export type Files = Map<string, Content>;
type OnNotice = (message: string) => void;

interface Replacement {
  files: Files;
  /** The files of ionwave's that the new ones supersede. */
  earlier: string[];
  /** Given the new files' checksums: undefined if the earlier files need not be kept. */
  differenceFrom(checksums: FileList): Promise<Difference | undefined>;
}

/** Refuses a folder in which any of these names belongs to a file that ionwave did not write. */
export async function checkWritable(folder: string, names: string[]): Promise<void> {
  await (await FolderContents.of(folder)).checkWritable(names);
}

function* hashed(
  content: Content,
  onEnd: (checksum: string) => void,
): Generator<string | Uint8Array> {
  const hash = createHash("sha256");
  for (const piece of piecesOf(content)) {
    hash.update(piece);
    yield piece;
  }
  onEnd(hash.digest("hex"));
}

async function ownAmong(contents: FolderContents, names: string[]): Promise<string[]> {
  const own: string[] = [];
  for (const name of names) {
    if (["ours", "recognised"].includes(await contents.ownershipOf(name))) own.push(name);
  }
  return own;
}

/** Moves files to a new subfolder, numbered after the others there, and returns its path. */
async function setAside(folder: string, files: FileList, kind: string): Promise<string> {
  const parent = join(folder, EARLIER_FOLDER);
  try {
    await mkdir(parent, { recursive: true });
    const numbers = (await readdir(parent)).map((name) => Number(/^\d{1,9}(?=-)/.exec(name) ?? 0));
    const target = join(parent, `${numbers.reduce((a, b) => Math.max(a, b), 0) + 1}-${kind}`);
    await mkdir(target);
    await writeFileAtomic(join(target, LIST_FILE), listText(files));
    for (const name of files.keys()) await rename(join(folder, name), join(target, name));
    return target;
  } catch (error) {
    throw diskError("write", parent, error);
  }
}

async function removeAll(folder: string, names: string[]): Promise<void> {
  for (const path of names.map((name) => join(folder, name))) {
    await rm(path, { force: true }).catch((error: unknown) => {
      throw diskError("write", path, error);
    });
  }
}

async function replace(
  folder: string,
  contents: FolderContents,
  replacement: Replacement,
  onNotice?: OnNotice,
): Promise<void> {
  const { files, earlier } = replacement;
  await contents.checkWritable([...files.keys()]);
  const old: FileList = new Map(earlier.map((name) => [name, contents.checksumsOf(name)]));
  const untouched = [...contents.list].filter(([name]) => !old.has(name));
  const fresh: FileList = new Map();
  const writeList = (...entries: [string, string[]][]): Promise<void> =>
    writeFileAtomic(join(folder, LIST_FILE), listText(new Map([...untouched, ...entries])));

  async function makeRoom(): Promise<void> {
    const difference = old.size > 0 ? await replacement.differenceFrom(fresh) : undefined;
    if (difference) {
      const { kind, keys } = difference;
      const target = await setAside(folder, old, kind);
      onNotice?.(`Moved the earlier ${kind}${keys && `, which differs in ${keys},`} to ${target}.`);
    } else {
      await removeAll(
        folder,
        earlier.filter((name) => !files.has(name)),
      );
    }
    // Both contents are listed for now, so that a kill leaves no file that looks like a stranger's.
    await writeList(
      ...Array.from(fresh, ([name, sums]): [string, string[]] => [
        name,
        [...(old.get(name) ?? []), ...sums],
      ]),
    );
  }

  // In reverse, so that the first file appears only when all else is in place.
  const drafts = [...files]
    .reverse()
    .map(([name, content]): [string, Content] => [
      join(folder, name),
      hashed(content, (checksum) => fresh.set(name, [checksum])),
    ]);
  await writeFilesAtomic(drafts, makeRoom);
  await writeList(...fresh);
}

/** Writes the files of a result, result.json first among them, in place of the folder's last. */
export async function replaceResult(
  folder: string,
  result: Identity,
  files: Files,
  onNotice?: OnNotice,
): Promise<void> {
  const contents = await FolderContents.of(folder);
  const names = contents.candidates.filter((name) => name !== PREDICTIONS_FILE);
  const earlier = await ownAmong(contents, names);
  const differenceFrom = async (): Promise<Difference | undefined> => {
    if (!earlier.includes(JSON_FILE)) return { kind: "result", keys: "" };
    const difference = await differenceOf(join(folder, JSON_FILE), result);
    // A file without a checksum may hold someone's edits.
    const isUnchecked = (name: string): boolean =>
      name !== REPORT_FILE && contents.checksumsOf(name).length === 0;
    return difference ?? (earlier.some(isUnchecked) ? { kind: result.kind, keys: "" } : undefined);
  };
  const abandoned = (await readdir(folder).catch((): string[] => [])).filter(isDraft);
  await replace(folder, contents, { files, earlier, differenceFrom }, onNotice);
  await removeAll(folder, abandoned);
}

/** Writes predictions.csv beside whatever result the folder holds, and returns its path. */
export async function replacePredictions(
  folder: string,
  table: Content,
  onNotice?: OnNotice,
): Promise<string> {
  const name = PREDICTIONS_FILE;
  const contents = await FolderContents.of(folder);
  const earlier = await ownAmong(contents, [name]);
  const differenceFrom = async (fresh: FileList): Promise<Difference | undefined> =>
    fresh.get(name)?.[0] === contents.checksumsOf(name)[0]
      ? undefined
      : { kind: "predictions", keys: "" };
  const files = new Map([[name, table]]);
  await replace(folder, contents, { files, earlier, differenceFrom }, onNotice);
  return join(folder, name);
}

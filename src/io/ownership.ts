// Which files of a folder ionwave wrote. No others are ever replaced, moved or removed.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { lstat, readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { codeOf, diskError } from "./disk.js";
import { JSON_FILE } from "./result-binary.js";

/** Has a line for each file, as `sha256sum` writes it. Release 0.1.0 gave the names alone. */
export const LIST_FILE = ".ionwave-files";
export const REPORT_FILE = "report.html";
export const PREDICTIONS_FILE = "predictions.csv";

/** By file name, the checksums that its content may have: two while it is being replaced. */
export type FileList = Map<string, string[]>;

/**
 * - `ours`: as ionwave wrote it.
 * - `recognised`: ionwave's by its look, with no checksum to show that nobody has edited it.
 * - `changed`: listed, but with other content.
 */
export type Ownership = "absent" | "ours" | "recognised" | "changed" | "foreign";

const HEAD_BYTES = 64 * 1024;
const ANYTHING = /^/;
const TOTALS = /^time,mass,.*,chargeSeparation\r?$/m;

/** How files without a checksum begin: those of release 0.1.0, and the page's downloads. */
const SIGNATURES = new Map(
  Object.entries({
    [JSON_FILE]: /^\{\s*"kind": ?"(run|study|reproduction|sweep)",\s*"formatVersion"/,
    [REPORT_FILE]: /<p class="kicker">ionwave · /,
    [PREDICTIONS_FILE]: /^point,.*time,x,.*density,velocity/,
    "result.bin": ANYTHING,
    "result.npz": /^PK.{28}times\.npy/s,
    "result.h5": /^.HDF\r\n/,
    "fields.csv": /^time,x,.*density,velocity.*,electricField/,
    "fields-si.csv": /^time \(s\),x \(m\),.*,electricField/,
    "conserved.csv": TOTALS,
    "history.csv": TOTALS,
    "statistics.csv": /^time,x,.*density_mean,/,
    "statistics-si.csv": /^time \(s\),x \(m\),.*density_mean /,
    "selected-points.csv": ANYTHING,
    "validation.csv": /^points,density,/,
    "quantities.csv": /^quantity,mean,std,lower,upper,/,
    "sensitivity.csv": /^field,parameter,first,/,
    "claims.csv": /^experiment,figure,claim,/,
    "curves.csv": /^experiment,figure,chart,/,
  }),
);

function unlessAbsent(path: string): (error: unknown) => undefined {
  return (error) => {
    if (["ENOENT", "ENOTDIR"].includes(codeOf(error))) return undefined;
    throw diskError("read", path, error);
  };
}

async function readList(folder: string): Promise<FileList> {
  const path = join(folder, LIST_FILE);
  const text = (await readFile(path, "utf8").catch(unlessAbsent(path))) ?? "";
  const list: FileList = new Map();
  for (const [, checksum, name] of text.matchAll(/^(?:([\da-f]{64}) {2})?(\w[\w.-]*)\r?$/gm)) {
    list.set(name, [...(list.get(name) ?? []), ...(checksum ? [checksum] : [])]);
  }
  return list;
}

export function listText(list: FileList): string {
  const lines = [...list].flatMap(([name, checksums]) =>
    checksums.length === 0 ? [name] : checksums.map((checksum) => `${checksum}  ${name}`),
  );
  return `${lines.join("\n")}\n`;
}

async function checksumOfFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  const stream: AsyncIterable<Buffer> = createReadStream(path, { highWaterMark: 1 << 20 });
  for await (const chunk of stream) hash.update(chunk);
  return hash.digest("hex");
}

export async function headOf(path: string): Promise<string> {
  const stream: AsyncIterable<Buffer> = createReadStream(path, { end: HEAD_BYTES - 1 });
  const chunks: Buffer[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

/** A folder's files, as they are now. */
export class FolderContents {
  readonly list: FileList;
  private readonly checksums = new Map<string, string>();
  private readonly folder: string;
  private readonly known = new Map<string, Ownership>();

  private constructor(folder: string, list: FileList) {
    this.folder = folder;
    this.list = list;
  }

  static async of(folder: string): Promise<FolderContents> {
    return new FolderContents(folder, await readList(folder));
  }

  /** Every name under which the folder may hold a file of ionwave's. */
  get candidates(): string[] {
    return [...new Set([...this.list.keys(), ...SIGNATURES.keys()])];
  }

  async ownershipOf(name: string): Promise<Ownership> {
    const ownership =
      this.known.get(name) ??
      (await this.examine(name).catch(unlessAbsent(join(this.folder, name)))) ??
      "absent";
    this.known.set(name, ownership);
    return ownership;
  }

  /** The checksum of a file that `ownershipOf` has found to be `ours`; otherwise none. */
  checksumsOf(name: string): string[] {
    const checksum = this.checksums.get(name);
    return checksum ? [checksum] : [];
  }

  /** Throws an InputError if writing any of these names would destroy someone else's file. */
  async checkWritable(names: string[]): Promise<void> {
    const faults: string[] = [];
    for (const name of names) {
      const ownership = await this.ownershipOf(name);
      const path = join(this.folder, name);
      if (ownership === "foreign") faults.push(`${path} was not written by ionwave`);
      if (ownership === "changed") faults.push(`${path} has changed since ionwave wrote it`);
    }
    if (faults.length === 0) return;
    const them = faults.length === 1 ? "it" : "them";
    throw new InputError(
      `${faults.join(", and ")}. The result would replace ${them}: choose another folder, or move ${them}.`,
    );
  }

  private async examine(name: string): Promise<Ownership> {
    const path = join(this.folder, name);
    if (!(await lstat(path)).isFile()) return "foreign";
    const expected = this.list.get(name) ?? [];
    if (expected.length > 0) {
      const checksum = await checksumOfFile(path);
      if (expected.includes(checksum)) this.checksums.set(name, checksum);
      if (this.checksums.has(name)) return "ours";
      // A program may write a fresh report beside the result, with `renderReport`.
      if (name !== REPORT_FILE) return "changed";
    }
    const isExpected = await this.mayLackChecksum(name);
    return isExpected && SIGNATURES.get(name)?.test(await headOf(path)) ? "recognised" : "foreign";
  }

  /** A lone table may be a copy that someone has made their own; one beside its result is not. */
  private async mayLackChecksum(name: string): Promise<boolean> {
    if (this.list.has(name) || [JSON_FILE, REPORT_FILE, PREDICTIONS_FILE].includes(name))
      return true;
    return !this.list.has(JSON_FILE) && (await this.ownershipOf(JSON_FILE)) === "recognised";
  }
}

// Small results, end to end in a few files. Each process appends to a file of its own and changes
// nothing that is written, so a kill can only cut the last entry short.
import {
  closeSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { codeOf } from "./disk.js";

const PACK_NAME = /^([1-9]\d{0,8})\.pack$/;
const PACK_BYTES = 1 << 28;

/** An entry is this mark, the start of its key, the length of its content, and the content. */
const MARK = Buffer.from("IWPK01");
const ID_BYTES = 6;
const HEAD_BYTES = MARK.length + ID_BYTES + 4;

/** Where an entry's content lies. */
interface Extent {
  pack: number;
  start: number;
  length: number;
}

interface OpenPack {
  pack: number;
  file: number;
}

/** Keys that start alike share an entry, which the content's own checksum then gives to one only. */
function idOf(key: string): number {
  return Number.parseInt(key.slice(0, 2 * ID_BYTES), 16);
}

function readAt(file: number, start: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(file, bytes, 0, length, start));
}

function hasMark(head: Buffer): boolean {
  return head.length === HEAD_BYTES && head.subarray(0, MARK.length).equals(MARK);
}

/** The packs in a folder, by the hexadecimal keys of their entries. */
export class RunPacks {
  private readonly extents = new Map<number, Extent>();
  private lastPack = 0;
  private reading: OpenPack | undefined;
  private writing: (OpenPack & { size: number }) | undefined;

  /** `names` are those of the folder's files. Of two entries with one key, the later counts. */
  constructor(
    private readonly folder: string,
    names: string[],
  ) {
    const packs = names.flatMap((name) => PACK_NAME.exec(name)?.[1] ?? []).map(Number);
    for (const pack of packs.sort((a, b) => a - b)) {
      this.lastPack = pack;
      const file = openSync(this.pathOf(pack), "r");
      try {
        this.scan({ pack, file });
      } finally {
        closeSync(file);
      }
    }
  }

  /** The content may be damaged or another key's: the caller checks it. */
  read(key: string): Uint8Array | undefined {
    const extent = this.extents.get(idOf(key));
    if (!extent) return undefined;
    const { pack, start, length } = extent;
    try {
      if (this.reading?.pack !== pack) {
        this.stopReading();
        this.reading = { pack, file: openSync(this.pathOf(pack), "r") };
      }
      return readAt(this.reading.file, start, length);
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      throw error;
    }
  }

  append(key: string, content: Uint8Array): void {
    const id = idOf(key);
    const entry = Buffer.allocUnsafe(HEAD_BYTES + content.length);
    entry.set(MARK);
    entry.writeUIntBE(id, MARK.length, ID_BYTES);
    entry.writeUInt32LE(content.length, HEAD_BYTES - 4);
    entry.set(content, HEAD_BYTES);
    if (!this.writing) {
      const pack = ++this.lastPack;
      this.writing = { pack, file: openSync(this.pathOf(pack), "ax"), size: 0 };
    }
    const { pack, file, size } = this.writing;
    try {
      writeFileSync(file, entry);
    } catch (error) {
      this.takeBack();
      throw error;
    }
    this.extents.set(id, { pack, start: size + HEAD_BYTES, length: content.length });
    this.writing.size += entry.length;
    if (this.writing.size >= PACK_BYTES) this.stopWriting();
  }

  close(): void {
    this.stopReading();
    this.stopWriting();
  }

  private pathOf(pack: number): string {
    return join(this.folder, `${pack}.pack`);
  }

  /** Reads the heads alone. A damaged entry costs no other: the search goes on from its start. */
  private scan({ pack, file }: OpenPack): void {
    const { size } = fstatSync(file);
    let whole: Buffer | undefined;
    for (let at = 0, previous = 0; at !== size;) {
      const head = readAt(file, at, HEAD_BYTES);
      if (hasMark(head)) {
        const [start, length] = [at + HEAD_BYTES, head.readUInt32LE(HEAD_BYTES - 4)];
        if (start + length <= size)
          this.extents.set(head.readUIntBE(MARK.length, ID_BYTES), { pack, start, length });
        [previous, at] = [at, start + length];
        continue;
      }
      whole ??= readAt(file, 0, Math.min(size, 2 * PACK_BYTES));
      previous = at = whole.indexOf(MARK, previous + 1);
      if (at < 0) return;
    }
  }

  /** Gives back the space of an entry that was written in part. */
  private takeBack(): void {
    if (!this.writing) return;
    const { pack, file, size } = this.writing;
    try {
      ftruncateSync(file, size);
    } catch {
      // The part stays, and is skipped like one that a kill has left.
    }
    this.stopWriting();
    if (size === 0) rmSync(this.pathOf(pack), { force: true });
  }

  private stopReading(): void {
    if (this.reading) closeSync(this.reading.file);
    this.reading = undefined;
  }

  private stopWriting(): void {
    if (this.writing) closeSync(this.writing.file);
    this.writing = undefined;
  }
}

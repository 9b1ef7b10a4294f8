import { createHash, hash } from "node:crypto";
import { type Job, type JobResult, NUMERICS_VERSION, RECORD_NAMES } from "./job.js";

/** "ionwave job result", layout 1. */
const MAGIC = Buffer.from("IWJR0001");
const CHECKSUM_BYTES = 32;
/** The magic, the checksum, and the length of the description as four bytes. */
const HEAD_BYTES = MAGIC.length + CHECKSUM_BYTES + 4;
const EMPTY_HEAD = Buffer.alloc(HEAD_BYTES);

/** Arrays this long are digested once, as bytes. Jobs never change after they are made. */
const LONG_ARRAY = 256;
const digests = new WeakMap<object, string>();

export function sha256(data: string | Uint8Array): string {
  return hash("sha256", data);
}

function digestOnce(value: object, content: () => string | Uint8Array): string {
  const digest = digests.get(value) ?? sha256(content());
  digests.set(value, digest);
  return digest;
}

export function bytesOf(array: Float64Array): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

function canonicalList(items: unknown[]): string {
  const isLong = items.length >= LONG_ARRAY;
  if (isLong && (digests.has(items) || items.every((item) => typeof item === "number"))) {
    // Adding 0 turns −0 into 0, as a trip through JSON would.
    const bytes = (): Uint8Array => bytesOf(Float64Array.from(items as number[]).map((v) => v + 0));
    return `#${digestOnce(items, bytes)}`;
  }
  return `[${items.map(canonical).join(",")}]`;
}

/** Text that is equal for equal data, whatever the order of its keys or its way here. */
function canonical(value: unknown): string {
  if (typeof value === "number") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (value instanceof Float64Array) return canonicalList(Array.from(value));
  if (Array.isArray(value)) return canonicalList(value);
  const members = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, item]) => `${JSON.stringify(key)}:${canonical(item)}`);
  return `{${members.join(",")}}`;
}

/** 64 hexadecimal digits that stand for everything on which a job's result depends. */
export function jobKey(job: Job): string {
  return digestOnce(job, () => {
    const scenario = digestOnce(job.scenario, () => canonical(job.scenario));
    return canonical({ ...job, scenario, numerics: NUMERICS_VERSION, record: RECORD_NAMES });
  });
}

function checksumOf(bytes: Uint8Array, key: string): Buffer {
  const body = bytes.subarray(MAGIC.length + CHECKSUM_BYTES);
  return createHash("sha256").update(key).update(body).digest();
}

/** The small parts of a result, with the lengths of its arrays in their place. */
type Description = Omit<JobResult, "mean" | "scatter"> & { mean: number; scatter: number };

/** A result as bytes. Given its job's `key`, they decode only with the same key. */
export function encodeJobResult(result: JobResult, key = ""): Uint8Array {
  const { mean, scatter } = result;
  const description: Description = { ...result, mean: mean.length, scatter: scatter.length };
  const text = Buffer.from(JSON.stringify(description));
  const bytes = Buffer.concat([EMPTY_HEAD, text, bytesOf(mean), bytesOf(scatter)]);
  bytes.set(MAGIC);
  bytes.writeUInt32LE(text.length, HEAD_BYTES - 4);
  bytes.set(checksumOf(bytes, key), MAGIC.length);
  return bytes;
}

/** The result in `encoded`, or undefined if the bytes are cut short, altered or another job's. */
export function decodeJobResult(encoded: Uint8Array, key = ""): JobResult | undefined {
  const bytes = Buffer.from(encoded.buffer, encoded.byteOffset, encoded.byteLength);
  const expected = Buffer.concat([MAGIC, checksumOf(bytes, key)]);
  if (!expected.equals(bytes.subarray(0, expected.length))) return undefined;
  const arrays = HEAD_BYTES + bytes.readUInt32LE(HEAD_BYTES - 4);
  const description = JSON.parse(bytes.toString("utf8", HEAD_BYTES, arrays)) as Description;
  const doubles = (first: number, count: number): Float64Array => {
    const start = bytes.byteOffset + arrays + 8 * first;
    return new Float64Array(bytes.buffer.slice(start, start + 8 * count));
  };
  const { mean, scatter } = description;
  return { ...description, mean: doubles(0, mean), scatter: doubles(mean, scatter) };
}

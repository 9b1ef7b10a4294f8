import { createHash } from "node:crypto";
import { bytesOf } from "../executors/job-codec.js";
import {
  jsonText,
  type Result,
  resultToJson,
  typedPointers,
  type TypedValue,
  typedValues,
} from "../study/result-json.js";

export const JSON_FILE = "result.json";
export const BINARY_FILE = "result.bin";

/** The most numbers that stay in the JSON. Scripts read profiles from it, so 1D has more room. */
const MAX_INLINE_NUMBERS = { line: 2_000_000, volume: 250_000 };

/** Stands in the JSON for an array in the binary file. */
interface BinaryArray {
  /** In bytes. */
  offset: number;
  /** `[length]`, or `[rows, length]`. */
  shape: number[];
}

export function checksumOf(pieces: Uint8Array[]): string {
  const hash = createHash("sha256");
  for (const piece of pieces) hash.update(piece);
  return hash.digest("hex");
}

function rowsOf(value: TypedValue): Float64Array[] {
  return Array.isArray(value) ? value : [value];
}

/** The typed values that a binary file would take: all but the axes and ragged lists. */
function movableValues(result: Result): TypedValue[] {
  const axes = new Set<unknown>(Object.values(result.axes));
  const values = new Set(Array.from(typedValues(result), ([, value]) => value));
  return [...values].filter(
    (value) =>
      !axes.has(value) && rowsOf(value).every((row, _, [top]) => row.length === top.length),
  );
}

/** The text of result.json and, for a large result, the pieces of the binary file beside it. */
export function encodeResult(result: Result): { json: string; binary?: Uint8Array[] } {
  const values = movableValues(result);
  const count = values.flatMap(rowsOf).reduce((sum, row) => sum + row.length, 0);
  if (count <= MAX_INLINE_NUMBERS[result.axes.y ? "volume" : "line"]) {
    return { json: resultToJson(result) };
  }
  const standIns = new Map<unknown, BinaryArray>();
  let offset = 0;
  for (const value of values) {
    const rows = rowsOf(value);
    const shape = Array.isArray(value) ? [rows.length, rows[0].length] : [value.length];
    standIns.set(value, { offset, shape });
    offset += rows.length * rows[0].byteLength;
  }
  const binary = values.flatMap(rowsOf).map(bytesOf);
  const stored = {
    ...result,
    float64Arrays: typedPointers(result),
    binary: { file: BINARY_FILE, sha256: checksumOf(binary) },
  };
  return { json: jsonText(stored, standIns), binary };
}

import { createHash } from "node:crypto";
import { bytesOf } from "../executors/job-codec.js";
import { isCollection } from "../study/collection.js";
import {
  type AnyResult,
  jsonPieces,
  resultPieces,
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
function movableValues(result: AnyResult): TypedValue[] {
  const typed = Array.from(typedValues(result));
  const axes = new Set(typed.filter(([path]) => path.at(-2) === "axes").map(([, value]) => value));
  return [...new Set(typed.map(([, value]) => value))].filter(
    (value) =>
      !axes.has(value) && rowsOf(value).every((row, _, [top]) => row.length === top.length),
  );
}

/** The text of result.json and, for a large result, the pieces of the binary file beside it. */
export function encodeResult(result: AnyResult): { json: Iterable<string>; binary?: Uint8Array[] } {
  const values = movableValues(result);
  const count = values.flatMap(rowsOf).reduce((sum, row) => sum + row.length, 0);
  const { axes } = isCollection(result) ? result.runs[0].result : result;
  if (count <= MAX_INLINE_NUMBERS[axes.y ? "volume" : "line"]) {
    return { json: resultPieces(result) };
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
  return { json: jsonPieces(stored, standIns), binary };
}

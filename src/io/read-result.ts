import { stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { isTable } from "../checks.js";
import { InputError } from "../errors.js";
import { withPlace } from "../scenario/text/place.js";
import type { AnyResult, Result } from "../study/result-json.js";
import { readBytes } from "./disk.js";
import { BINARY_FILE, checksumOf, JSON_FILE } from "./result-binary.js";
import { MAX_BINARY_BYTES, MAX_JSON_BYTES, parseStored, restoreResult } from "./stored-result.js";

async function readBinary(path: string, expected: unknown): Promise<Uint8Array> {
  const bytes = await readBytes(path, MAX_BINARY_BYTES);
  if (isTable(expected) && checksumOf([bytes]) === expected.sha256) return bytes;
  throw new InputError(`${path} is damaged, or belongs to another result: compute it again.`);
}

/**
 * The result that `writeResult` was given, from its folder or its result.json. In TypeScript, name
 * any kind but a run or a study: `readResult<SweepResult>("out")`.
 *
 * @example
 * const result = await readResult("out");
 * if (result.kind === "study") console.log(result.mean.density[0]);
 */
export async function readResult<Kind extends AnyResult = Result>(
  directoryOrFile: string,
): Promise<Kind> {
  const entry = await stat(directoryOrFile).catch(() => undefined);
  const path = entry?.isDirectory() ? join(directoryOrFile, JSON_FILE) : directoryOrFile;
  const json = await readBytes(path, MAX_JSON_BYTES);
  const stored = withPlace(path, undefined, () => parseStored(json));
  const bytes =
    stored.binary === undefined
      ? new Uint8Array()
      : await readBinary(join(dirname(path), BINARY_FILE), stored.binary);
  return withPlace(path, undefined, () => restoreResult(stored, bytes) as Kind);
}

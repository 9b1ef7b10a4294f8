import { join } from "node:path";
import { checkChoice, checkFunction, checkOptionNames, checkTexts } from "../checks.js";
import { badValue } from "../errors.js";
import type { Scenario } from "../scenario/types.js";
import { isCollection } from "../study/collection.js";
import type { AnyResult, Result } from "../study/result-json.js";
import type { ParticleSet } from "../study/result.js";
import { collectionTables } from "./collection-tables.js";
import { csvPieces } from "./csv.js";
import { EXPORT_FORMATS, type ExportFormat } from "./export-limits.js";
import { FIT_TABLES, fitTables } from "./fit-files.js";
import { type Files, replaceResult } from "./output-folder.js";
import { BINARY_FILE, encodeResult, JSON_FILE } from "./result-binary.js";
import { resultTables, tableNames } from "./result-tables.js";
import { needsOneRun, rustbcaFileNames, rustbcaFiles } from "./rustbca.js";

export interface WriteOptions {
  /** Written besides result.json and the CSV tables. */
  formats?: ExportFormat[];
  /** The particles at the last output time, for openPMD. */
  particles?: ParticleSet;
  /** Hears where the folder's earlier result has been moved to. */
  onNotice?: (message: string) => void;
}

const EXPORT_FILES = { npz: "result.npz", openpmd: "result.h5" };

function checkOptions(options: WriteOptions): void {
  checkOptionNames(options, ["formats", "particles", "onNotice"]);
  const { formats = [], onNotice } = options;
  checkTexts("formats", formats, ["npz"]);
  for (const format of formats) checkChoice("format", format, EXPORT_FORMATS);
  if (onNotice !== undefined) checkFunction("onNotice", onNotice);
}

/** Every name that `resultFiles` may give for this scenario. */
export function resultFileNames(
  kind: Result["kind"],
  scenario: Scenario,
  formats: ExportFormat[] = [],
): string[] {
  const tables = tableNames(kind, scenario).map((stem) => `${stem}.csv`);
  const exports = formats.flatMap((format) =>
    format === "rustbca" ? rustbcaFileNames(scenario) : EXPORT_FILES[format],
  );
  return [JSON_FILE, BINARY_FILE, ...tables, ...exports];
}

export function fitFileNames(formats: ExportFormat[] = []): string[] {
  const tables = FIT_TABLES.map((stem) => `${stem}.csv`);
  return [
    JSON_FILE,
    BINARY_FILE,
    ...tables,
    ...(formats.includes("npz") ? [EXPORT_FILES.npz] : []),
  ];
}

/** A result's files by name, result.json first. */
export async function resultFiles(result: AnyResult, options: WriteOptions): Promise<Files> {
  const { formats = [], particles } = options;
  const { json, binary } = encodeResult(result);
  const files: Files = new Map([[JSON_FILE, json]]);
  if (binary) files.set(BINARY_FILE, binary);
  const tables = isCollection(result)
    ? collectionTables(result)
    : result.kind === "fit"
      ? fitTables(result)
      : resultTables(result);
  for (const [stem, table] of Object.entries(tables)) files.set(`${stem}.csv`, csvPieces(table));
  if (isCollection(result)) {
    if (formats.length === 0) return files;
    throw badValue("formats", formats, `a ${result.kind} has none. Write its runs one by one.`);
  }
  if (formats.includes("npz")) {
    const { npzOf } = await import("./npz.js");
    files.set(EXPORT_FILES.npz, npzOf(result));
  }
  if (formats.includes("rustbca")) {
    if (result.kind !== "run") throw needsOneRun();
    for (const [name, text] of rustbcaFiles(result)) files.set(name, text);
  }
  if (formats.includes("openpmd")) {
    if (result.kind === "fit") throw badValue("formats", formats, "a fit has no fields. Use npz.");
    const { openPmdOf } = await import("./openpmd/file.js");
    files.set(EXPORT_FILES.openpmd, await openPmdOf(result, particles));
  }
  return files;
}

/**
 * Writes result.json, CSV tables and any further formats, and returns their paths, result.json
 * first. An earlier result of another scenario or kind moves to a subfolder of `earlier`. If a file
 * that ionwave did not write is in the way, it rejects and changes nothing.
 *
 * @example
 * await writeResult(await simulate(scenario), "out", { formats: ["npz"] });
 */
export async function writeResult(
  result: AnyResult,
  directory: string,
  options: WriteOptions = {},
): Promise<string[]> {
  checkOptions(options);
  const files = await resultFiles(result, options);
  await replaceResult(directory, result, files, options.onNotice);
  return Array.from(files.keys(), (name) => join(directory, name));
}

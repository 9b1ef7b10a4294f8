import { readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { checkChoice, checkOptionNames, checkTexts } from "../checks.js";
import type { Result } from "../study/result-json.js";
import type { ParticleSet } from "../study/result.js";
import { csvPieces } from "./csv.js";
import { type Content, diskError, isDraft, writeFilesAtomic } from "./disk.js";
import { BINARY_FILE, encodeResult, JSON_FILE } from "./result-binary.js";
import { resultTables } from "./result-tables.js";

const EXPORT_FORMATS = ["npz", "openpmd"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface WriteOptions {
  /** Written besides result.json and the CSV tables. */
  formats?: ExportFormat[];
  /** The particles at the last output time, for openPMD. */
  particles?: ParticleSet;
}

/** Names the files of the result in a folder, so that the next one removes these and no others. */
const LIST_FILE = ".ionwave-files";
/** The command line writes this after each result; until then it would show the earlier one. */
const REPORT_FILE = "report.html";

function checkOptions(options: WriteOptions): void {
  checkOptionNames(options, ["formats", "particles"]);
  const { formats = [] } = options;
  checkTexts("formats", formats, ["npz"]);
  for (const format of formats) checkChoice("format", format, EXPORT_FORMATS);
}

async function exportFiles(result: Result, options: WriteOptions): Promise<[string, Content][]> {
  const { formats = [], particles } = options;
  const files: [string, Content][] = [];
  if (formats.includes("npz")) {
    const { npzOf } = await import("./npz.js");
    files.push(["result.npz", npzOf(result)]);
  }
  if (formats.includes("openpmd")) {
    const { openPmdOf } = await import("./openpmd/file.js");
    files.push(["result.h5", await openPmdOf(result, particles)]);
  }
  return files;
}

/** The files of an earlier result, and the drafts of a write that was killed. */
async function earlierFiles(directory: string): Promise<string[]> {
  const present = await readdir(directory).catch((): string[] => []);
  const list = await readFile(join(directory, LIST_FILE), "utf8").catch(() => undefined);
  const listed = list === undefined ? [] : [...list.split("\n"), REPORT_FILE];
  return present.filter((name) => listed.includes(name) || isDraft(name));
}

/**
 * Writes result.json, CSV tables and any further formats, in place of the folder's earlier result.
 * Returns the paths written, result.json first.
 *
 * @example
 * await writeResult(await simulate(scenario), "out", { formats: ["npz"] });
 */
export async function writeResult(
  result: Result,
  directory: string,
  options: WriteOptions = {},
): Promise<string[]> {
  checkOptions(options);
  const { json, binary } = encodeResult(result);
  const files = new Map<string, Content>([[JSON_FILE, json]]);
  if (binary) files.set(BINARY_FILE, binary);
  for (const [stem, table] of Object.entries(resultTables(result))) {
    files.set(`${stem}.csv`, csvPieces(table));
  }
  for (const [name, content] of await exportFiles(result, options)) files.set(name, content);
  const names = [...files.keys()];
  const stale = (await earlierFiles(directory)).filter((name) => !files.has(name));
  files.set(LIST_FILE, `${names.join("\n")}\n`);
  // In reverse, so that result.json appears only when all else is in place.
  const inOrder = [...files].reverse();
  await writeFilesAtomic(inOrder.map(([name, content]) => [join(directory, name), content]));
  for (const path of stale.map((name) => join(directory, name))) {
    await rm(path, { force: true }).catch((error: unknown) => {
      throw diskError("write", path, error);
    });
  }
  return names.map((name) => join(directory, name));
}

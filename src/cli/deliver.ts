import { resolve } from "node:path";
import { COLLECTION_TABLES } from "../io/collection-tables.js";
import { checkPlannedExports, type ExportFormat } from "../io/export-limits.js";
import { checkWritable, replaceResult } from "../io/output-folder.js";
import { REPORT_FILE } from "../io/ownership.js";
import { BINARY_FILE, JSON_FILE } from "../io/result-binary.js";
import { fitFileNames, resultFileNames, resultFiles } from "../io/write-result.js";
import { shownWarnings } from "../plot/readings.js";
import type { Scenario } from "../scenario/types.js";
import type { Collection } from "../study/collection.js";
import { type AnyResult, type Result, resultPieces } from "../study/result-json.js";
import type { ParticleSet } from "../study/result.js";
import type { ComputeFlags } from "./compute.js";
import { columns, print, printNote, printWarnings } from "./terminal.js";

/** The flags of the commands that write a run or a study. */
export interface ResultFlags extends ComputeFlags {
  format?: ExportFormat[];
  report: boolean;
}

/** Refuses, before any computing, what `deliver` would refuse after it. */
export async function checkDelivery(
  kind: Result["kind"],
  scenario: Scenario,
  {
    folder,
    flags,
    plan,
  }: { folder: string; flags: ResultFlags; plan: () => { scenario: Scenario } },
): Promise<void> {
  const names = resultFileNames(kind, scenario, flags.format);
  await checkWritable(folder, flags.report ? [...names, REPORT_FILE] : names);
  if (flags.format) checkPlannedExports(kind, plan().scenario, flags.format);
}

export async function checkCollectionDelivery(
  kind: Collection["kind"],
  folder: string,
  { report }: Pick<ResultFlags, "report">,
): Promise<void> {
  const names = [JSON_FILE, BINARY_FILE, ...COLLECTION_TABLES[kind].map((stem) => `${stem}.csv`)];
  await checkWritable(folder, report ? [...names, REPORT_FILE] : names);
}

export async function checkFitDelivery(folder: string, flags: ResultFlags): Promise<void> {
  const names = fitFileNames(flags.format);
  await checkWritable(folder, flags.report ? [...names, REPORT_FILE] : names);
}

/** Writes a result's files, and prints its warnings and then its summary or its JSON. */
export async function deliver(
  result: AnyResult,
  summary: string[],
  { folder, flags, particles }: { folder: string; flags: ResultFlags; particles?: ParticleSet },
): Promise<void> {
  const files = await resultFiles(result, { formats: flags.format, particles });
  const paths = [["Result:", resolve(folder, JSON_FILE)]];
  try {
    if (flags.report) {
      const { renderReport } = await import("../plot/index.js");
      files.set(REPORT_FILE, renderReport(result));
      paths.push(["Report:", resolve(folder, REPORT_FILE)]);
    }
  } finally {
    // A report that cannot be drawn must not cost the result.
    await replaceResult(folder, result, files, printNote);
  }
  printWarnings(shownWarnings(result));
  if (flags.json) for (const piece of resultPieces(result)) process.stdout.write(piece);
  else print([...summary, ...columns(paths, "")]);
}

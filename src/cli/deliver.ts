import { join, resolve } from "node:path";
import { writeFileAtomic } from "../io/disk.js";
import { type ExportFormat, writeResult } from "../io/write-result.js";
import { resultToJson } from "../study/result-json.js";
import type { ParticleSet, RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import type { ComputeFlags } from "./compute.js";
import { columns, print, printWarnings } from "./terminal.js";

/** The flags of the commands that write a run or a study. */
export interface ResultFlags extends ComputeFlags {
  format?: ExportFormat[];
  report: boolean;
}

/** Writes a result's files, and prints its warnings and then its summary or its JSON. */
export async function deliver(
  result: RunResult | StudyResult,
  summary: string[],
  { folder, flags, particles }: { folder: string; flags: ResultFlags; particles?: ParticleSet },
): Promise<void> {
  const [resultFile] = await writeResult(result, folder, { formats: flags.format, particles });
  const files = [["Result:", resolve(resultFile)]];
  if (flags.report) {
    const { renderReport } = await import("../plot/index.js");
    const reportFile = join(folder, "report.html");
    await writeFileAtomic(reportFile, renderReport(result));
    files.push(["Report:", resolve(reportFile)]);
  }
  printWarnings(result.warnings);
  if (flags.json) process.stdout.write(resultToJson(result));
  else print([...summary, ...columns(files, "")]);
}

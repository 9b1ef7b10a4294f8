import { realpath } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../errors.js";
import { readResult } from "../../io/read-result.js";
import { JSON_FILE } from "../../io/result-binary.js";
import { type Comparison, describeValues } from "../../study/collection.js";
import { compareResults } from "../../study/compare.js";
import type { AnyResult } from "../../study/result-json.js";
import { comparisonSummary } from "../collection-summary.js";
import { checkCollectionDelivery, deliver } from "../deliver.js";

export interface CompareFlags {
  out?: string;
  json?: boolean;
  report: boolean;
}

/** As many as a figure has colours. */
const MOST_RESULTS = 8;

function placeOf(source: string): string {
  return basename(source) === JSON_FILE ? dirname(source) : source;
}

/** The last part of each path, or the paths as given where that would not tell them apart. */
function labelsOf(sources: string[]): string[] {
  const names = sources.map((source) => basename(resolve(placeOf(source))));
  return new Set(names).size === names.length ? names : sources.map(placeOf);
}

function checkCount(count: number): void {
  if (count >= 2 && count <= MOST_RESULTS) return;
  throw new InputError(
    `There ${count === 1 ? "is 1 result" : `are ${count} results`} to compare: give 2 to ${MOST_RESULTS}.`,
  );
}

async function membersOf(source: string, label: string): Promise<Comparison["runs"]> {
  const saved = await readResult<AnyResult>(source);
  if (saved.kind === "run" || saved.kind === "study") return [{ label, result: saved }];
  if (saved.kind !== "sweep")
    throw new InputError(`${source} holds a ${saved.kind}: give a run, a study or a sweep.`);
  return saved.runs.map(({ values, result }) => ({
    label: `${label}: ${describeValues(values)}`,
    result,
  }));
}

/** `ionwave compare`. */
export async function compare(sources: string[], flags: CompareFlags): Promise<void> {
  if (sources.length > MOST_RESULTS) checkCount(sources.length);
  const folder = flags.out ?? join("ionwave-out", "compare");
  const labels = labelsOf(sources);
  const members: Comparison["runs"] = [];
  const target = await realpath(folder).catch(() => undefined);
  for (const [i, source] of sources.entries()) {
    members.push(...(await membersOf(source, labels[i])));
    if ((await realpath(placeOf(source))) === target)
      throw new InputError(`${folder} holds one of the results: choose another folder with --out.`);
  }
  checkCount(members.length);
  await checkCollectionDelivery("comparison", folder, flags);
  const comparison = compareResults(members);
  await deliver(comparison, comparisonSummary(comparison), { folder, flags });
}

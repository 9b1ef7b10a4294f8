import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { badValue } from "../../errors.js";
import { sha256 } from "../../executors/job-codec.js";
import type { ComputeOptions } from "../../index.js";
import { csvPieces } from "../../io/csv.js";
import { checkWritable, type Files, replaceResult } from "../../io/output-folder.js";
import { REPORT_FILE } from "../../io/ownership.js";
import { JSON_FILE } from "../../io/result-binary.js";
import { formatNumber, formatSeconds } from "../../plot/format.js";
import { planReproduction, type ReproductionPlan } from "../../reproduce/plan.js";
import { reproduce as runPlan } from "../../reproduce/reproduce.js";
import { reproductionTables } from "../../reproduce/tables.js";
import type { Recipe, Reproduction } from "../../reproduce/types.js";
import { estimate } from "../../reproduce/workload.js";
import { jsonText } from "../../study/result-json.js";
import { type ComputeFlags, computeInFolder } from "../compute.js";
import { wrap } from "../wrap.js";
import { reproductionSummary } from "../reproduction-summary.js";
import { columns, print, printNote } from "../terminal.js";

export interface ReproduceFlags extends ComputeFlags {
  full?: boolean;
  method?: string;
  epsilon?: string[];
  testPoints?: number;
}

const FILE_NAMES = [JSON_FILE, REPORT_FILE, "claims.csv", "curves.csv"];
const MAX_NAME_PART = 60;

function epsilonsOf(lists: string[] = []): number[] {
  return lists
    .flatMap((list) => list.split(","))
    .map((text) => {
      if (text.trim() && Number.isFinite(Number(text))) return Number(text);
      throw badValue("--epsilon", text, "use one of the paper's values, such as 0.01.");
    });
}

/** A part of a folder's name. Text that had to be cut or altered gains a digest, to stay distinct. */
function namePart(text: string): string {
  const safe = text.replace(/[^\w.=,+-]+/g, "_").slice(0, MAX_NAME_PART);
  return safe === text ? text : `${safe}-${sha256(text).slice(0, 8)}`;
}

/** Names each recipe's folder differently, so that one report does not replace another. */
function defaultFolder(name: string | undefined, epsilons: number[], recipe: Recipe): string {
  const usual = planReproduction({ name }).recipe;
  const chosen = [...new Set(epsilons)].sort((a, b) => b - a);
  const parts = [
    name,
    "reproduce",
    recipe.method !== usual.method && recipe.method,
    recipe.full && "full",
    chosen.length > 0 && namePart(`epsilon=${chosen.join(",")}`),
    namePart(recipe.overrides.join(",")),
  ];
  return join("ionwave-out", parts.filter(Boolean).join("-"));
}

async function announce(plan: ReproductionPlan, options: ComputeOptions): Promise<void> {
  const { executor, signal } = options;
  const threads = executor?.concurrency ?? options.threads ?? availableParallelism();
  const { seconds, bytes, secondsPerStep } = await estimate(plan, threads, { executor, signal });
  // The progress bar already holds the line.
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  const note =
    `This will take about ${formatSeconds(seconds)} on ${threads} thread${threads > 1 ? "s" : ""}, ` +
    `at the ${formatNumber(1e9 * secondsPerStep, 2)} ns per particle-step just measured, and ` +
    `store about ${formatNumber(Math.ceil(bytes / 1e6), 2)} MB of runs. ` +
    "Runs already stored are reused. For less, name one experiment, or use --epsilon and --test-points.";
  printNote(wrap(note, "", "").join("\n"));
}

async function writeReproduction(reproduction: Reproduction, folder: string): Promise<void> {
  const { renderReproduction } = await import("../../reproduce/report.js");
  const files: Files = new Map([
    [JSON_FILE, jsonText(reproduction)],
    [REPORT_FILE, renderReproduction(reproduction)],
  ]);
  for (const [name, table] of Object.entries(reproductionTables(reproduction))) {
    files.set(name, csvPieces(table));
  }
  await replaceResult(folder, reproduction, files, printNote);
}

function summary(reproduction: Reproduction, folder: string): string[] {
  const files = [
    ["Result:", resolve(folder, JSON_FILE)],
    ["Report:", resolve(folder, REPORT_FILE)],
  ];
  return [...reproductionSummary(reproduction), ...columns(files, "")];
}

/** `ionwave reproduce`. A claim that does not hold is a result, not a failure. */
export async function reproduce(name: string | undefined, flags: ReproduceFlags): Promise<void> {
  const { full, method, testPoints, set: overrides } = flags;
  const epsilons = epsilonsOf(flags.epsilon);
  const plan = planReproduction({ name, full, method, testPoints, overrides, epsilons });
  const folder = flags.out ?? defaultFolder(name, epsilons, plan.recipe);
  await checkWritable(folder, FILE_NAMES);
  const compute = async (options: ComputeOptions): Promise<Reproduction> => {
    if (full) await announce(plan, options);
    return runPlan(plan, options);
  };
  await computeInFolder(folder, flags, compute, async (reproduction) => {
    await writeReproduction(reproduction, folder);
    if (flags.json) process.stdout.write(jsonText(reproduction));
    else print(summary(reproduction, folder));
  });
}

import { mkdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../../errors.js";
import { diskError, writeFileAtomic } from "../../io/disk.js";
import { predictionsCsv, readPoints } from "../../io/points.js";
import { readResult } from "../../io/read-result.js";
import type { ParameterValues } from "../../math/distribution.js";
import { LIMITS } from "../../scenario/limits.js";
import { distinctWarnings } from "../../run/warnings.js";
import { describeParameters } from "../../study/ensemble.js";
import { predict as predictAt, type Prediction } from "../../study/predict.js";
import type { StudyResult } from "../../study/study-result.js";
import { interruptSignal } from "../interrupt.js";
import { parametersOf } from "../parameter-flags.js";
import { rangeOf } from "../summary.js";
import { columns, formatNumber, print, printWarnings } from "../terminal.js";

export interface PredictFlags {
  at?: string[];
  points?: string;
  decimal?: "." | ",";
  delimiter?: string;
  encoding?: string;
  out?: string;
  threads?: number;
  json?: boolean;
}

/** The table has a column for each parameter that is neither fixed by `--at` nor a random field. */
async function pointsOf(study: StudyResult, flags: PredictFlags): Promise<ParameterValues[]> {
  const fixed = parametersOf(flags.at);
  if (flags.points === undefined) return [fixed];
  const names = Object.entries(study.scenario.uncertain)
    .filter(([name, { distribution }]) => distribution !== "gaussianField" && !(name in fixed))
    .map(([name]) => name);
  const { decimal, delimiter, encoding } = flags;
  const rows = await readPoints(flags.points, names, { decimal, delimiter, encoding });
  const perPoint = Object.values(study.mean)
    .flat()
    .reduce((sum, row) => sum + row.length, 0);
  const most = Math.max(1, Math.floor(LIMITS.recordedValues / perPoint));
  if (rows.length > most) {
    throw new InputError(
      `${flags.points} has ${rows.length} rows: split it into tables of at most ${most}.`,
    );
  }
  return rows.map((row) => ({ ...row, ...fixed }));
}

function summaryOf(
  { parameters, times, fields }: Prediction,
  { validation }: StudyResult,
): string[] {
  const rows = Object.keys(fields).map((field) => [
    field,
    rangeOf(fields[field]),
    validation ? `typical error ${formatNumber(validation.error[field], 2)}` : "",
  ]);
  return [
    `With ${describeParameters(parameters)}, at t = ${formatNumber(times[times.length - 1], 6)}:`,
    ...columns(rows),
  ];
}

function plainArrays(_: string, value: unknown): unknown {
  return value instanceof Float64Array ? Array.from(value) : value;
}

async function saveTable(folder: string, table: Iterable<string>): Promise<string> {
  const path = join(folder, "predictions.csv");
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw diskError("write", folder, error);
  });
  await writeFileAtomic(path, table);
  return resolve(path);
}

/** `ionwave predict`. A table of points gives a CSV table, on standard output or in `--out`. */
export async function predict(source: string, flags: PredictFlags): Promise<void> {
  const study = await readResult(source);
  if (study.kind !== "study")
    throw new InputError(`${source} holds a run: give the folder of a study from ionwave uq.`);
  const signal = interruptSignal();
  const predictions: Prediction[] = [];
  for (const point of await pointsOf(study, flags)) {
    predictions.push(await predictAt(study, point, { threads: flags.threads, signal }));
    // Short runs never leave this thread, which must still hear Ctrl-C.
    await setImmediate();
  }
  printWarnings(distinctWarnings(predictions.flatMap(({ warnings }) => warnings)));

  const points = predictions.map(({ parameters }) => parameters);
  const table = predictionsCsv(study, points, (_, index) => predictions[index].fields);
  const saved = flags.out === undefined ? [] : [`Table: ${await saveTable(flags.out, table)}`];
  const one = flags.points === undefined;
  if (flags.json) print([JSON.stringify(one ? predictions[0] : predictions, plainArrays)]);
  else if (one) print([...summaryOf(predictions[0], study), ...saved]);
  else if (saved.length > 0) print(saved);
  else for (const piece of table) process.stdout.write(piece);
}

import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError, SolveError } from "../../errors.js";
import { checkWritable, replacePredictions } from "../../io/output-folder.js";
import { PREDICTIONS_FILE } from "../../io/ownership.js";
import { predictionsCsv, readPointRows } from "../../io/points.js";
import { readResult } from "../../io/read-result.js";
import type { ParameterValues } from "../../math/distribution.js";
import { LIMITS } from "../../scenario/limits.js";
import { displayUnitOf, plainParameters } from "../../scenario/units/parameters.js";
import { distinctWarnings } from "../../errors.js";
import { formatNumber } from "../../plot/format.js";
import { formatPoint, shownWarnings } from "../../plot/readings.js";
import { asRows } from "../../plot/shown-fields.js";
import { describeWindow } from "../../plot/wall-readings.js";
import { predict as predictAt, type Prediction } from "../../study/predict.js";
import type { FieldSet } from "../../study/result.js";
import type { StudyResult } from "../../study/study-result.js";
import { outletsOf, settles, wallValueNames } from "../../study/window-outputs.js";
import { fittedTable, wrap } from "../wrap.js";
import { interruptSignal } from "../interrupt.js";
import { parametersOf } from "../parameter-flags.js";
import { describeTime, rangeOf, shownField } from "../summary-parts.js";
import { print, printNote, printWarnings } from "../terminal.js";
import { predictedWallLines } from "../wall-summary.js";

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

interface Request {
  point: ParameterValues;
  /** In the table of `--points`. */
  line?: number;
}

/** The table has a column for each parameter that is neither fixed by `--at` nor a random field. */
async function pointsOf(
  study: StudyResult,
  flags: PredictFlags,
  fixed: ParameterValues,
): Promise<Request[]> {
  if (flags.points === undefined) return [{ point: fixed }];
  const names = Object.entries(study.scenario.uncertain)
    .filter(([name, { distribution }]) => distribution !== "gaussianField" && !(name in fixed))
    .map(([name]) => name);
  const { decimal, delimiter, encoding } = flags;
  const factorOf = (name: string, unit: string): number =>
    displayUnitOf(name, study.scenario) === undefined
      ? 1
      : (plainParameters(study.scenario, { [name]: `1 ${unit}` })[name] as number);
  const rows = await readPointRows(flags.points, names, { decimal, delimiter, encoding }, factorOf);
  const perPoint = Object.values(study.mean)
    .flat()
    .reduce((sum, row) => sum + row.length, 0);
  const most = Math.max(1, Math.floor(LIMITS.recordedValues / perPoint));
  if (rows.length > most) {
    throw new InputError(
      `${flags.points} has ${rows.length} rows: split it into tables of at most ${most}.`,
    );
  }
  return rows.map(({ point, line }) => ({ point: { ...point, ...fixed }, line }));
}

/** A prediction whose errors and warnings about its point name the point's line. */
async function predictRequest(
  study: StudyResult,
  { point, line }: Request,
  flags: PredictFlags,
  fixed: ParameterValues,
  signal: AbortSignal,
): Promise<Prediction> {
  const options = { threads: flags.threads, signal };
  if (line === undefined) return predictAt(study, point, options);
  const place = `${flags.points}, line ${line}`;
  try {
    const prediction = await predictAt(study, point, options);
    const warnings = prediction.warnings.map(({ code, message }) => ({
      code,
      message: code === "extrapolation" ? `${place}: ${message}` : message,
    }));
    return { ...prediction, warnings };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SolveError)) throw error;
    // A fault of the study or of --at shows without the row too, and is not blamed on it.
    await predictAt(study, fixed, options);
    const message = `${place}: ${error.message}`;
    throw error instanceof InputError
      ? new InputError(message, error.key, line)
      : new SolveError(message);
  }
}

function summaryOf(prediction: Prediction, study: StudyResult): string[] {
  const { parameters, times, average } = prediction;
  const { validation, scenario, scales } = study;
  const window = settles(scenario) && study.average;
  const fields = window && average ? asRows(average.fields) : prediction.fields;
  const rows = Object.keys(fields).map((field) => {
    const { label, factor } = shownField(field, scales);
    const error = validation?.error[field];
    const typical = error === undefined ? "" : `typical error ${formatNumber(error * factor, 2)}`;
    return [label, rangeOf(fields[field], factor), typical];
  });
  const when = window
    ? `averaged over ${describeWindow(window, scales)}`
    : `at ${describeTime(times[times.length - 1], { scales })}`;
  return [
    ...wrap(`With ${formatPoint(parameters, scenario)}, ${when}:`),
    ...fittedTable(rows),
    ...predictedWallLines(prediction, study),
  ];
}

/** The columns of a table of predictions. Averages repeat at every time, and walls in every cell. */
function columnsOf({ fields, average, walls }: Prediction, { scenario }: StudyResult): FieldSet {
  const columns = { ...fields };
  for (const [name, row] of Object.entries(average?.fields ?? {}))
    columns[`average_${name}`] = fields.density.map(() => row);
  for (const side of outletsOf(scenario)) {
    for (const name of wallValueNames(scenario)) {
      const row = fields.density[0].map(() => walls?.[side]?.[name] ?? 0);
      columns[`${side}_${name}`] = fields.density.map(() => row);
    }
  }
  return columns;
}

function plainArrays(_: string, value: unknown): unknown {
  return value instanceof Float64Array ? Array.from(value) : value;
}

/** `ionwave predict`. A table of points gives a CSV table, on standard output or in `--out`. */
export async function predict(source: string, flags: PredictFlags): Promise<void> {
  const study = await readResult(source);
  if (study.kind !== "study")
    throw new InputError(
      `${source} holds a ${study.kind}: give the folder of a study from ionwave uq.`,
    );
  if (flags.out !== undefined) await checkWritable(flags.out, [PREDICTIONS_FILE]);
  const signal = interruptSignal();
  const predictions: Prediction[] = [];
  const fixed = parametersOf(study.scenario, flags.at);
  for (const request of await pointsOf(study, flags, fixed)) {
    predictions.push(await predictRequest(study, request, flags, fixed, signal));
    // Short runs never leave this thread, which must still hear Ctrl-C.
    await setImmediate();
  }
  const warnings = distinctWarnings(predictions.flatMap((each) => each.warnings));
  printWarnings(shownWarnings({ warnings, scales: study.scales }));

  const points = predictions.map(({ parameters }) => parameters);
  const table = predictionsCsv(
    { ...study, mean: columnsOf(predictions[0], study) },
    points,
    (_, index) => columnsOf(predictions[index], study),
  );
  const saved =
    flags.out === undefined
      ? []
      : [`Table: ${resolve(await replacePredictions(flags.out, table, printNote))}`];
  const one = flags.points === undefined;
  if (flags.json) print([JSON.stringify(one ? predictions[0] : predictions, plainArrays)]);
  else if (one) print([...summaryOf(predictions[0], study), ...saved]);
  else if (saved.length > 0) print(saved);
  else for (const piece of table) process.stdout.write(piece);
}

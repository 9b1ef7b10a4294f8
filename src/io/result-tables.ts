import { allSeries } from "../study/result.js";
import type { ParameterValues } from "../math/distribution.js";
import type { Scenario } from "../scenario/types.js";
import type { Scales } from "../scenario/units.js";
import type { Result } from "../study/result-json.js";
import type { History, ResultBase, Rows, RunResult } from "../study/result.js";
import type { Interval, StudyResult, Validation } from "../study/study-result.js";
import type { Cell, CsvTable } from "./csv.js";
import { axesOf, namedFields, quantileName } from "./named-fields.js";
import { traceTableNames, traceTables } from "./trace-tables.js";
import { windowTableNames, windowTables } from "./window-columns.js";

/** Past this many numbers, a table of fields is slow to write and too long for a spreadsheet. */
const MAX_TABLE_NUMBERS = 2_000_000;

const SI_UNITS: Record<Exclude<keyof Scales, "debyeLength">, string> = {
  length: "m",
  time: "s",
  density: "m^-3",
  velocity: "m/s",
  potential: "V",
  temperature: "eV",
  electricField: "V/m",
};

const SUMMARY_COLUMNS = ["quantity", "mean", "std", "lower", "upper", "std_lower", "std_upper"];
const EXCEEDANCE_COLUMNS = ["threshold", "exceedance", "exceedance_lower", "exceedance_upper"];

/** One row per time and cell: the time, the cell's centre, and each field's value. */
export function* gridRows(
  grid: Pick<ResultBase, "axes" | "times">,
  fields: Rows[],
): Generator<number[]> {
  let centres: number[][] = [[]];
  for (const [, axis] of axesOf(grid)) {
    centres = centres.flatMap((point) => Array.from(axis, (position) => [...point, position]));
  }
  for (const [index, time] of grid.times.entries()) {
    for (const [cell, centre] of centres.entries()) {
      yield [time, ...centre, ...fields.map((rows) => rows[index][cell])];
    }
  }
}

function* scaledRows(rows: Iterable<number[]>, factors: number[]): Generator<number[]> {
  for (const row of rows) yield row.map((value, column) => value * factors[column]);
}

function fieldTables(result: Result, stem: string): Record<string, CsvTable> {
  const fields = namedFields(result);
  const columns = [
    { name: "time", quantity: "time" as const },
    ...axesOf(result).map(([name]) => ({ name, quantity: "length" as const })),
    ...fields,
  ];
  const rowCount = result.times.length * fields[0].rows[0].length;
  if (rowCount * columns.length > MAX_TABLE_NUMBERS) return {};
  const values = fields.map(({ rows }) => rows);
  const plain = { header: columns.map(({ name }) => name), rows: gridRows(result, values) };
  const { scales } = result;
  if (!scales) return { [stem]: plain };
  const factors = columns.map(({ quantity }) => scales[quantity]);
  const inSi = {
    header: columns.map(({ name, quantity }) => `${name} (${SI_UNITS[quantity]})`),
    rows: scaledRows(gridRows(result, values), factors),
  };
  return { [stem]: plain, [`${stem}-si`]: inSi };
}

function tableOf(columns: Record<string, Cell[]>): CsvTable {
  const values = Object.values(columns);
  const rows = values[0].map((_, row) => values.map((column) => column[row]));
  return { header: Object.keys(columns), rows };
}

function seriesTable(source: History | RunResult): CsvTable {
  return tableOf({ time: source.times, ...allSeries(source) });
}

/** A point's values by column name; a random field has one column per coefficient. */
export function flatPoint(point: ParameterValues): [name: string, value: number][] {
  return Object.entries(point).flatMap(([name, value]): [string, number][] =>
    typeof value === "number" ? [[name, value]] : value.map((v, term) => [`${name}[${term}]`, v]),
  );
}

function pointsTable(points: ParameterValues[]): CsvTable {
  return {
    header: flatPoint(points[0] ?? {}).map(([name]) => name),
    rows: points.map((point) => flatPoint(point).map(([, value]) => value)),
  };
}

function validationTable({ errorByRank }: Validation): CsvTable {
  const [errors = []] = Object.values(errorByRank);
  return tableOf({ points: errors.map((_, index) => index + 1), ...errorByRank });
}

function ends(interval: Interval | undefined): Cell[] {
  return [interval?.lower, interval?.upper];
}

function quantitiesTable({ quantities }: StudyResult): CsvTable {
  const levels = Object.values(quantities)[0]?.quantiles ?? [];
  return {
    header: [
      ...SUMMARY_COLUMNS,
      ...levels.map(({ probability }) => quantileName(probability)),
      ...EXCEEDANCE_COLUMNS,
      "t",
    ],
    rows: Object.entries(quantities).map(([name, quantity]) => {
      const { mean, std, meanInterval, stdInterval, quantiles, exceedance } = quantity;
      const { threshold, probability, interval } = exceedance ?? {};
      const summary = [name, mean, std, ...ends(meanInterval), ...ends(stdInterval)];
      const tail = [threshold, probability, ...ends(interval), quantity.time];
      return [...summary, ...quantiles.map(({ value }) => value), ...tail];
    }),
  };
}

function sensitivityTable({ sensitivity = {}, quantities }: StudyResult): CsvTable {
  const ofQuantities = Object.entries(quantities).map(
    ([name, quantity]) => [`quantities.${name}`, quantity.sensitivity] as const,
  );
  const columnsOf = (index: string): string[] => [index, `${index}_lower`, `${index}_upper`];
  return {
    header: ["field", "parameter", ...columnsOf("first"), ...columnsOf("total")],
    rows: [...Object.entries(sensitivity), ...ofQuantities].flatMap(([field, indices]) =>
      Object.entries(indices ?? {}).map(([parameter, index]) => {
        const first = [index.first, ...ends(index.firstInterval)];
        const total = [index.total, ...ends(index.totalInterval)];
        return [field, parameter, ...first, ...total];
      }),
    ),
  };
}

function studyTables(study: StudyResult): Record<string, CsvTable> {
  const tables = fieldTables(study, "statistics");
  if (study.selectedPoints.length > 0)
    tables["selected-points"] = pointsTable(study.selectedPoints);
  if (study.validation) tables.validation = validationTable(study.validation);
  if (Object.keys(study.quantities).length > 0) tables.quantities = quantitiesTable(study);
  if (study.sensitivity) tables.sensitivity = sensitivityTable(study);
  return tables;
}

/** A result's tables, by file name without ".csv". */
export function resultTables(result: Result): Record<string, CsvTable> {
  if (result.kind === "study") return { ...studyTables(result), ...windowTables(result) };
  return {
    ...fieldTables(result, "fields"),
    conserved: seriesTable(result),
    history: seriesTable(result.history),
    ...traceTables(result),
    ...windowTables(result),
  };
}

/** The names of the tables that a scenario's result may have, known before it is computed. */
export function tableNames(kind: Result["kind"], scenario: Scenario): string[] {
  const { plasma, quantities, uq } = scenario;
  const stem = kind === "run" ? "fields" : "statistics";
  const ofFields = [stem, ...(plasma ? [`${stem}-si`] : []), ...windowTableNames(kind, scenario)];
  if (kind === "run") return [...ofFields, "conserved", "history", ...traceTableNames(scenario)];
  return [
    ...ofFields,
    ...(uq.method === "sampling" ? [] : ["selected-points", "validation"]),
    ...(Object.keys(quantities).length > 0 ? ["quantities"] : []),
    ...(uq.sensitivity ? ["sensitivity"] : []),
  ];
}

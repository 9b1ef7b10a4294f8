import { kindOfOutput, KINDS, scaleOf } from "../scenario/units/kinds.js";
import {
  type Collection,
  type Comparison,
  numericValues,
  pointsOf,
  type SweepResult,
  type SweepValues,
  valueText,
} from "../study/collection.js";
import type { Result } from "../study/result-json.js";
import { type Reading, readingColumns } from "../study/run-readings.js";
import type { Cell, CsvTable } from "./csv.js";

export const COLLECTION_TABLES = {
  sweep: ["sweep", "sweep-si"],
  comparison: ["differences", "readings"],
};

/** The SI unit of a reading and its factor. Integrals over the box have none here. */
function inSi(
  { scenario, scales }: Result,
  { name, source, wall }: Reading,
): { unit: string; factor: number } | undefined {
  const quantity = source === "quantity" ? scenario.quantities[name] : undefined;
  const output = wall?.value ?? quantity?.value ?? quantity?.field ?? name;
  if (output === "meanAngle") return { unit: "deg", factor: 1 };
  const kind = quantity?.reduce === "integral" ? undefined : kindOfOutput(output);
  return kind && scales && { unit: KINDS[kind].si, factor: scaleOf(kind, scales) };
}

/** A column for each reading, and one for its error and its theory where a result has that. */
function readingCells(results: Result[], si = false): [name: string, cells: Cell[]][] {
  return [...readingColumns(results)].flatMap(([name, readings]) => {
    const measures = readings.map(
      (reading, i) => reading && (si ? inSi(results[i], reading) : { unit: "", factor: 1 }),
    );
    const unit = measures.find(Boolean)?.unit;
    const columns = (["value", "error", "theory"] as const).map((part): [string, Cell[]] => [
      (part === "value" ? name : `${name}_${part}`) + (unit ? ` (${unit})` : ""),
      measures.map((measure, i) => {
        const value = readings[i]?.[part];
        return measure && value !== undefined ? measure.factor * value : undefined;
      }),
    ]);
    return columns.filter(([, cells]) => cells.some((cell) => cell !== undefined));
  });
}

/** A row for every point, in the order of the grid. One that failed has only its reason. */
function sweepTable({ vary, runs, failures }: SweepResult, si = false): CsvTable {
  const keys = Object.keys(vary);
  const numeric = keys.map((key) => numericValues(vary[key]));
  const idOf = (values: SweepValues): string => JSON.stringify(keys.map((key) => values[key]));
  const solved = new Map(runs.map(({ values }, row) => [idOf(values), row]));
  const reasons = new Map(failures.map(({ values, message }) => [idOf(values), message]));
  const columns = readingCells(
    runs.map(({ result }) => result),
    si,
  );
  return {
    header: [
      ...keys.map((key, i) => (numeric[i]?.unit ? `${key} (${numeric[i].unit})` : key)),
      ...columns.map(([name]) => name),
      "warnings",
      "failure",
    ],
    rows: pointsOf(vary).map((values) => {
      const row = solved.get(idOf(values));
      const warnings = row === undefined ? [] : runs[row].result.warnings;
      return [
        ...Object.values(values).map(
          (value, i) =>
            numeric[i]?.numberOf(value) ?? (typeof value === "number" ? value : valueText(value)),
        ),
        ...columns.map(([, cells]) => (row === undefined ? undefined : cells[row])),
        warnings.map(({ code }) => code).join(" "),
        reasons.get(idOf(values)),
      ];
    }),
  };
}

function comparisonTables({ runs, differences }: Comparison): Record<string, CsvTable> {
  const columns = readingCells(runs.map(({ result }) => result));
  return {
    differences: {
      header: ["result", "field", "time", "rootMeanSquare", "largest", "noise"],
      rows: differences.map(({ run, field, time = "average", rootMeanSquare, largest, noise }) => [
        runs[run].label,
        field,
        time,
        rootMeanSquare,
        largest,
        noise,
      ]),
    },
    readings: {
      header: ["result", ...columns.map(([name]) => name)],
      rows: runs.map(({ label }, row) => [label, ...columns.map(([, cells]) => cells[row])]),
    },
  };
}

/** By file name without ".csv". */
export function collectionTables(result: Collection): Record<string, CsvTable> {
  if (result.kind === "comparison") return comparisonTables(result);
  const hasUnits = result.runs.every((run) => run.result.scales);
  return { sweep: sweepTable(result), ...(hasUnits && { "sweep-si": sweepTable(result, true) }) };
}

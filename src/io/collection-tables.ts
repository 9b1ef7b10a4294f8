import {
  type Collection,
  type Comparison,
  pointsOf,
  type SweepResult,
  type SweepValues,
  valueText,
} from "../study/collection.js";
import type { Result } from "../study/result-json.js";
import { readingColumns } from "../study/run-readings.js";
import type { Cell, CsvTable } from "./csv.js";

export const COLLECTION_TABLES = { sweep: ["sweep"], comparison: ["differences", "readings"] };

/** A column for each reading, and one for its standard error and its theory where a result has that. */
function readingCells(results: Result[]): [name: string, cells: Cell[]][] {
  return [...readingColumns(results)].flatMap(([name, readings]) => {
    const columns: [string, Cell[]][] = [
      [name, readings.map((reading) => reading?.value)],
      [`${name}_error`, readings.map((reading) => reading?.error)],
      [`${name}_theory`, readings.map((reading) => reading?.theory)],
    ];
    return columns.filter(([, cells]) => cells.some((cell) => cell !== undefined));
  });
}

/** A row for every point, in the order of the grid. One that failed has only its reason. */
function sweepTable({ vary, runs, failures }: SweepResult): CsvTable {
  const keys = Object.keys(vary);
  const idOf = (values: SweepValues): string => JSON.stringify(keys.map((key) => values[key]));
  const solved = new Map(runs.map(({ values }, row) => [idOf(values), row]));
  const reasons = new Map(failures.map(({ values, message }) => [idOf(values), message]));
  const columns = readingCells(runs.map(({ result }) => result));
  return {
    header: [...keys, ...columns.map(([name]) => name), "warnings", "failure"],
    rows: pointsOf(vary).map((values) => {
      const row = solved.get(idOf(values));
      const warnings = row === undefined ? [] : runs[row].result.warnings;
      return [
        ...Object.values(values).map((value) =>
          typeof value === "number" ? value : valueText(value),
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
  return result.kind === "sweep" ? { sweep: sweepTable(result) } : comparisonTables(result);
}

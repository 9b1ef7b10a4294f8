import { InputError, show } from "../errors.js";
import { checkChoice, checkOptionNames, checkTexts } from "../checks.js";
import type { ParameterValues } from "../math/distribution.js";
import type { TableFormat } from "../scenario/table/table.js";
import { withPlace } from "../scenario/text/place.js";
import type { FieldSet, ResultBase } from "../study/result.js";
import { csvPieces } from "./csv.js";
import { readBytes } from "./disk.js";
import { axesOf } from "./named-fields.js";
import { flatPoint, gridRows } from "./result-tables.js";

const MAX_POINTS = 100_000;

/** The points of a table, each with its line. A column with a unit is scaled by `factorOf`. */
export async function readPointRows(
  path: string,
  names: string[],
  format: TableFormat,
  factorOf: (name: string, unit: string) => number = () => 1,
): Promise<{ point: Record<string, number>; line: number }[]> {
  checkTexts("names", names, ["amplitude"]);
  checkOptionNames(format, ["decimal", "delimiter", "encoding"]);
  if (format.decimal !== undefined) checkChoice("decimal", format.decimal, [".", ","]);
  if (names.length === 0) throw new InputError(`There is no parameter to read from ${path}.`);
  const { columnIndex, MAX_TABLE_BYTES, openTable, readColumns } =
    await import("../scenario/table/table.js");
  const { parseLabel } = await import("../scenario/table/labels.js");
  const bytes = await readBytes(path, MAX_TABLE_BYTES);
  const { columns, lines } = withPlace(path, undefined, () => {
    const table = openTable(bytes, { names }, format);
    const indices = names.map((name) => columnIndex(table, name));
    const twin = names.find(
      (_, at) => indices.indexOf(indices[at]) !== indices.lastIndexOf(indices[at]),
    );
    if (twin !== undefined) {
      throw new InputError(`${show(twin)} shares its column: give each parameter one of its own.`);
    }
    const read = readColumns(table, indices, MAX_POINTS);
    const scaled = read.columns.map((column, at) => {
      const { unit } = parseLabel(table.header?.cells[indices[at]] ?? "");
      const factor = unit === undefined || unit === "parameter" ? 1 : factorOf(names[at], unit);
      return column.map((value) => value * factor);
    });
    return { ...read, columns: scaled };
  });
  return lines.map((line, row) => ({
    point: Object.fromEntries(names.map((name, at) => [name, columns[at][row]])),
    line,
  }));
}

/** The rows of a table with a column for each of `names`. Other columns are ignored. */
export async function readPoints(
  path: string,
  names: string[],
  format: TableFormat = {},
): Promise<Record<string, number>[]> {
  return (await readPointRows(path, names, format)).map(({ point }) => point);
}

/**
 * A CSV table with a row per point, time and cell, in pieces for a file or a stream.
 * Points are predicted one at a time, as the text is taken.
 */
export function predictionsCsv(
  study: Pick<ResultBase, "axes" | "times"> & { mean: FieldSet },
  points: ParameterValues[],
  predict: (point: ParameterValues, index: number) => FieldSet,
): Iterable<string> {
  const fields = Object.keys(study.mean);
  function* rows(): Generator<number[]> {
    for (const [index, point] of points.entries()) {
      const start = [index + 1, ...flatPoint(point).map(([, value]) => value)];
      const prediction = predict(point, index);
      const values = fields.map((name) => prediction[name]);
      for (const row of gridRows(study, values)) yield [...start, ...row];
    }
  }
  const results = ["time", ...axesOf(study).map(([name]) => name), ...fields];
  const parameters = flatPoint(points[0] ?? {}).map(([name]) =>
    name === "point" || results.includes(name) ? `${name} (parameter)` : name,
  );
  return csvPieces({ header: ["point", ...parameters, ...results], rows: rows() });
}

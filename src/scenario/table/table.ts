import { badValue, InputError, show } from "../../errors.js";
import { decodeText, withPlainLineEnds } from "./decode.js";
import { findDelimiter, sampleRows } from "./delimiter.js";
import { columnsNamed } from "./labels.js";
import { findLayout, type Layout, type Wanted } from "./layout.js";
import { type DecimalMark, isNumeric, notationOf, numberIn } from "./numbers.js";
import { lineError, type Row, splitRows, WHITESPACE } from "./rows.js";

export const MAX_TABLE_BYTES = 128 * 1024 * 1024;

const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt):?$/i;
const STATISTIC = /^(?:mean|average|avg|median|std|stdev|min|max|count):?$/i;

/** What a table's text may leave open. */
export interface TableFormat {
  decimal?: DecimalMark;
  delimiter?: string;
  encoding?: string;
}

/** A table whose layout is known, and whose numbers are yet to be read. */
export interface Table extends Layout {
  text: string;
  delimiter: string;
  decimal: DecimalMark | undefined;
}

/** In a table of one column, a comma can only be a decimal mark. */
function hasOnlyColumn(text: string, name: string): boolean {
  const rows = sampleRows(text, "\t").filter((row) => !row.comment);
  const start = rows.findIndex((row) => columnsNamed(row.cells, name).length > 0);
  const isOneNumber = ({ cells, text: line }: Row): boolean =>
    cells.length === 1 && isNumeric(cells[0]) && !/"\s+\S/.test(line);
  return rows[start]?.cells.length === 1 && rows.slice(start + 1, start + 3).some(isOneNumber);
}

/** Counts the rows from a line on, reading the whole text at most once. */
function rowCounter(text: string, delimiter: string): (line: number) => number {
  let lines: number[] | undefined;
  return (from) => {
    lines ??= Array.from(splitRows(text, delimiter), (row) => (row.comment ? 0 : row.line));
    return lines.reduce((count, line) => count + Number(line >= from), 0);
  };
}

/** Finds the layout of a table whose header has all the names that are wanted. */
export function openTable(bytes: Uint8Array, wanted: Wanted, format: TableFormat): Table {
  const { names } = wanted;
  if (bytes.length > MAX_TABLE_BYTES) {
    throw new InputError(
      `its ${bytes.length} bytes are more than the limit of ${MAX_TABLE_BYTES}.`,
    );
  }
  if (format.delimiter !== undefined && !/^[^\d"\r\n]$/.test(format.delimiter)) {
    throw badValue("delimiter", format.delimiter, 'use one character, such as ";", "\\t" or " ".');
  }
  const text = withPlainLineEnds(decodeText(bytes, format.encoding));
  const single = names.length === 1 && hasOnlyColumn(text, names[0]);
  const delimiter = format.delimiter ?? (single ? "\t" : findDelimiter(text));
  const layout = findLayout(
    sampleRows(text, delimiter),
    wanted,
    delimiter,
    rowCounter(text, delimiter),
  );
  return { ...layout, text, delimiter, decimal: format.decimal };
}

/** The index of a column given by name, or by its number counted from 1. */
export function columnIndex({ header, first, width }: Table, column: string | number): number {
  if (typeof column === "number") {
    if (column <= width) return column - 1;
    throw lineError(first.line, `there is no column ${column}: the table has ${width}.`);
  }
  const matches = header ? columnsNamed(header.cells, column) : [];
  if (matches.length === 1) return matches[0];
  const numbers = matches.map((index) => index + 1).join(" and ");
  throw lineError(
    (header ?? first).line,
    `columns ${numbers} are both called ${show(column)}: rename one, or choose by number.`,
  );
}

/** A row of another width has lost or gained a cell, and would give a neighbour's number. */
function checkWidth({ cells, line }: Row, { delimiter, width, header }: Table): void {
  const shifted = delimiter === WHITESPACE ? cells.length !== width : cells.length > width;
  if (!shifted) return;
  const model = header ? `the header on line ${header.line} has` : "most rows have";
  const remedy =
    cells.length < width
      ? "fill the gap, or start the line with # to skip it."
      : `put quotes around any cell that holds ${show(delimiter)}, or name every column.`;
  throw lineError(line, `the row has ${cells.length} cells where ${model} ${width}: ${remedy}`);
}

/** A spreadsheet's last row may sum up the others, under a label in a column that is not read. */
function checkNotSummary({ cells, line }: Row, { first }: Table): void {
  const label = cells.find((cell, at) => {
    // Among words, "mean" may be the name of a point.
    const above = first.cells[at] ?? "";
    return cell !== above && (TOTAL.test(cell) || (STATISTIC.test(cell) && /^\d*$/.test(above)));
  });
  if (label === undefined) return;
  throw lineError(
    line,
    `the row ${show(label)} seems to sum up the others: remove it, or change its label if it is data.`,
  );
}

/** The numbers in some columns, and the line of each row. */
export function readColumns(
  table: Table,
  indices: number[],
  maxRows: number,
): { columns: number[][]; lines: number[] } {
  const lines: number[] = [];
  const cells = indices.map((): string[] => []);
  let last = table.first;
  for (const row of splitRows(table.text, table.delimiter)) {
    if (row.comment || row.line < table.first.line) continue;
    checkWidth(row, table);
    last = row;
    if (lines.push(row.line) > maxRows) {
      throw lineError(row.line, `the table has more rows than the limit of ${maxRows}.`);
    }
    indices.forEach((index, column) => cells[column].push(row.cells[index] ?? ""));
  }
  checkNotSummary(last, table);
  // Semicolons come from the locales in which 1.234 may be more than a thousand.
  const notation = table.decimal
    ? { mark: table.decimal, grouped: true }
    : notationOf(cells, table.delimiter === ";" ? undefined : ".");
  const columns = indices.map((index, column) => {
    const label = show(table.header?.cells[index] || index + 1);
    return cells[column].map((cell, row) => numberIn(cell, notation, lines[row], label));
  });
  return { columns, lines };
}

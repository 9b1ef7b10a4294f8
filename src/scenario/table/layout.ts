// Where a table's header, units and numbers are, below whatever title and comments it has.
import { InputError, show } from "../../errors.js";
import { UNREADABLE } from "./decode.js";
import {
  apparentLabels,
  type Body,
  columnOf,
  evenlySpaced,
  holdsOnlyUnits,
  holdsUnits,
  inOrder,
  labelsOf,
} from "./header.js";
import { columnsNamed, namesPosition } from "./labels.js";
import { isNumeric, looseNumber } from "./numbers.js";
import { lineError, type Row, WHITESPACE } from "./rows.js";

export interface Layout {
  /** Its cells are the labels of the columns. */
  header: Row | undefined;
  /** A row of units, as it is written. */
  units: Row | undefined;
  /** All that lies above the numbers. */
  preamble: Row[];
  body: Body;
  /** The first row of data. */
  first: Row;
  /** How many cells a row may have. */
  width: number;
}

/** What is looked for in a header. */
export interface Wanted {
  /** Labels that it must have. */
  names: string[];
  /** Labels that tell it from a title, if it has them. */
  hints?: string[];
}

/** Counts the rows of the whole table from a line on, but for comments. */
type CountRows = (line: number) => number;

export const MISSING_VALUE = /^(?:nan|n\/a|na|null|none|[+-]?inf(?:inity)?|#.*|\*+|\?+)$/i;
const RULE = /^[-_=:+|\s]+$/;
/** Origin writes up to this many rows below the long names: units, comments and parameters. */
const MOST_SUBHEADINGS = 6;
/** How many lines above the numbers are tried as a header that no name identifies. */
const MOST_CANDIDATES = 200;

export function listColumns(header: Row): string {
  const names = header.cells.slice(0, 20).map(show).join(", ");
  const hint = names.includes(UNREADABLE)
    ? ' The file is not in UTF-8: save it so, or name its code page, as in encoding = "windows-1251".'
    : "";
  return `the columns are ${names}${header.cells.length > 20 ? ", ..." : "."}${hint}`;
}

function countNumbers(row: Row): number {
  return row.comment ? 0 : row.cells.filter(isNumeric).length;
}

/** The rows that have as many numbers as the last ones. */
function bodyOf(rows: Row[], delimiter: string): Body | undefined {
  const content = rows.filter((row) => countNumbers(row) > 0);
  if (content.length === 0) return undefined;
  const counts = content.slice(-5).map(countNumbers);
  // One row with a cell too many must not set the standard.
  const usual = Math.max(counts[counts.length - 1], counts.toSorted((a, b) => b - a)[1] ?? 0);
  const full = content.filter((row) => countNumbers(row) >= usual);
  const widths = full.map((row) => row.cells.length).sort((a, b) => a - b);
  return { rows: full, width: widths[Math.floor((widths.length - 1) / 2)], delimiter };
}

function integersIn({ cells }: Row): number[] {
  const numbers = cells.filter(isNumeric);
  return numbers.every((cell) => /^\d+$/.test(cell)) ? numbers.map(Number) : [];
}

/** A first row that looks like data, but gives the table's size or numbers its columns. */
function isFalseRow(body: Body, above: Row | undefined, countRows: CountRows): boolean {
  const [top, ...rows] = body.rows;
  if (rows.length < 2 || body.width < 2) return false;
  const integers = integersIn(top);
  const x = columnOf(body, 0);
  if (integers.length > 1 && integers.every((number, at) => number === at)) {
    // pandas numbers the columns of a frame that has no names, and writes every float with a point.
    if (top.cells[0] === "") return !above && rows.every(({ cells }) => cells[0] !== "");
    if (above || !rows.every(({ cells }) => cells.every((cell) => /[.e]/.test(cell)))) return false;
    if (x[1] <= 0) return true;
    if (rows.length < 3 || !evenlySpaced(x.slice(1)) || evenlySpaced(x)) return false;
    throw lineError(
      top.line,
      "this row may be data, or pandas' numbers for the columns: name the columns in a header.",
    );
  }
  if (body.delimiter !== WHITESPACE || !/^\d+$/.test(top.cells[0])) return false;
  const count = countRows(rows[0].line);
  const isSize = integers.length === 2 && integers.includes(count) && integers.includes(body.width);
  if (inOrder(x) && (evenlySpaced(x) || !isSize)) return false;
  if (!inOrder(x.slice(1)) || (x[0] !== count && !isSize)) return false;
  if (!inOrder(x) && (isSize || rows.every(({ cells }) => cells[0].includes(".")))) return true;
  throw lineError(
    top.line,
    "this row may be data, or count the rows below it: start it with # if it counts them, or else sort the rows.",
  );
}

/** Whether a row above the numbers counts them, as Fortran programs write: "101" or "n = 101". */
function isCountLine(row: Row, body: Body, countRows: CountRows): boolean {
  const integers = row.comment || body.width < 2 ? [] : integersIn(row);
  if (integers.length === 0 || (body.delimiter !== WHITESPACE && row.cells.length > 1))
    return false;
  return integers.includes(countRows(body.rows[0].line));
}

/** Units, remarks or a rule of dashes below the header. Damaged data must not pass for one. */
function isSubheading(row: Row, body: Body): boolean {
  const { cells } = row;
  if (holdsOnlyUnits(row, body) || RULE.test(cells.join(""))) return true;
  if (body.width === 1) return false;
  const isValue = (cell: string): boolean => isNumeric(cell) || MISSING_VALUE.test(cell);
  const words =
    body.delimiter === WHITESPACE && cells.length !== body.width ? cells.slice(0, 1) : cells;
  return !words.some(isValue) && cells.some((cell) => /[\p{L}([]/u.test(cell));
}

/** The first row of the block of numbers, damaged rows at its top included. */
function firstDataRow(rows: Row[], body: Body): Row {
  const content = rows.filter((row) => !row.comment);
  const isData = (row: Row): boolean =>
    !holdsOnlyUnits(row, body) &&
    (isNumeric(row.cells[0]) ||
      row.cells.every((cell) => MISSING_VALUE.test(cell)) ||
      (countNumbers(row) > 0 && row.cells.length === body.width));
  let start = content.indexOf(body.rows[0]);
  while (start > 0 && isData(content[start - 1])) start--;
  return content[start];
}

function hasNames(labels: string[], names: string[]): boolean {
  return names.every((name) => columnsNamed(labels, name).length > 0);
}

/** The last row with all the names before the numbers begin. A comment is the second choice. */
function headerWith(names: string[], rows: Row[], body: Body): Row | undefined {
  let found: Row | undefined;
  for (const row of rows) {
    const isNumbers =
      countNumbers(row) >= Math.min(2, body.width) && row.cells.length >= body.width;
    const cells =
      isNumbers && row.cells.every(isNumeric) && !names.every(isNumeric)
        ? undefined
        : labelsOf(row, body, names);
    if (cells && hasNames(cells, names)) {
      if (!found || found.comment || !row.comment) found = { ...row, cells };
    } else if (found && isNumbers) break;
  }
  return found;
}

/** The row above the numbers that is likeliest to name their columns. */
function headerAbove(first: Row, rows: Row[], body: Body, hints: string[]): Row | undefined {
  const above = rows.filter((row) => row.line < first.line).slice(-MOST_CANDIDATES);
  const candidates: Row[] = [];
  let passed = 0;
  for (const row of above.toReversed()) {
    if (!row.comment && (!isSubheading(row, body) || passed++ > MOST_SUBHEADINGS)) {
      // A header may have a number among its labels; details such as "Shot,4711" lie above it.
      if (candidates.length > 0 || countNumbers(row) > 0) break;
    }
    if (holdsOnlyUnits(row, body) || RULE.test(row.cells.join(""))) continue;
    const cells = labelsOf(row, body, []);
    if (!cells || (row.comment && (cells.some(isNumeric) || cells[0].endsWith(":")))) continue;
    const hidden =
      row.comment && candidates.some((below) => !below.comment && !holdsUnits(below, body));
    if (!hidden) candidates.push({ ...row, cells });
  }
  const merit = (row: Row): number =>
    8 * Number(row.cells.some(namesPosition)) +
    4 * Number(hints.some((hint) => hasNames(row.cells, [hint]))) +
    2 * Number(!holdsUnits(row, body)) +
    Number(!row.comment);
  return candidates.sort((a, b) => merit(b) - merit(a)).at(0);
}

/** Whether each quantity seems to fill a row: there are few rows, and one of them runs in order. */
export function liesOnSide({ rows }: Body): boolean {
  return rows.some(({ cells }) => {
    const numbers = cells.map(looseNumber).filter((number) => !Number.isNaN(number));
    return numbers.length > Math.max(2, rows.length) && inOrder(numbers);
  });
}

export function onSideError({ rows, width }: Body): InputError {
  const shape = `${rows.length === 1 ? "1 row" : `${rows.length} rows`} of ${width} cells`;
  return lineError(
    rows[0].line,
    `the table seems to lie on its side, with ${shape}: transpose it, so that each quantity fills a column.`,
  );
}

/** The error for a line that has one of `names`, but not a label for each column. */
export function misfitError(
  rows: Row[],
  body: Body,
  names: string[],
  otherRemedy = "",
): InputError | undefined {
  const row = rows.findLast(
    (one) =>
      one.line < body.rows[0].line &&
      names.some((name) => hasNames(apparentLabels(one, body), [name])),
  );
  if (!row || labelsOf(row, body, names)) return undefined;
  const count = apparentLabels(row, body).length;
  const remedy =
    count < body.width
      ? "name every column"
      : body.delimiter === WHITESPACE
        ? "put quotes around names of several words"
        : `put quotes around names that hold ${show(body.delimiter)}`;
  return lineError(
    row.line,
    `the header has ${count} ${count === 1 ? "name" : "names"} where the rows have ${body.width} cells, ` +
      `so it is unclear which is which: ${remedy}${otherRemedy}.`,
  );
}

function missingColumn(names: string[], rows: Row[], body: Body): InputError {
  const startsRow = ({ cells }: Row): boolean => names.some((name) => hasNames([cells[0]], [name]));
  if (body.rows.some(startsRow)) return onSideError(body);
  const first = firstDataRow(rows, body);
  const partial = names
    .map((name) => headerWith([name], rows, body))
    .find((row) => row !== undefined);
  const misfit = partial ? undefined : misfitError(rows, body, names);
  if (misfit)
    return body.rows.length < 4 && liesOnSide(body) && body.width > 4 ? onSideError(body) : misfit;
  const header = partial ?? headerAbove(first, rows, body, []);
  if (!header) {
    if (liesOnSide(body) && body.width > names.length) return onSideError(body);
    const problem = `there is no header with a column ${show(names[0])}: add one above the numbers.`;
    return lineError(first.line, problem);
  }
  const missing = names.find((name) => !hasNames(header.cells, [name])) ?? names[0];
  return lineError(header.line, `there is no column ${show(missing)}: ${listColumns(header)}`);
}

/** The first row below a header that is not a subheading. */
function firstBelow(header: Row, rows: Row[], body: Body): Row {
  const below = rows.filter((row) => row.line > header.line && !row.comment);
  const first = below.find((row, at) => at >= MOST_SUBHEADINGS || !isSubheading(row, body));
  if (!first) throw lineError(header.line, "there are no rows of numbers below the header.");
  return first;
}

/** The rows without those that only give the table's size, and the numbers among them. */
function withoutCounts(
  sample: Row[],
  delimiter: string,
  names: string[],
  countRows: CountRows,
): [Row[], Body] {
  const found = bodyOf(sample, delimiter);
  if (!found) throw lineError(sample[0].line, "there are no rows of numbers from here on.");
  const [top] = found.rows;
  const above = sample.findLast((row) => row.line < top.line);
  const labels = above && labelsOf(above, found, names);
  const belowNames =
    labels !== undefined &&
    names.length > 0 &&
    hasNames(labels, names) &&
    !labels.some(namesPosition);
  const isFalse = !belowNames && isFalseRow(found, above, countRows);
  const body = isFalse ? { ...found, rows: found.rows.slice(1) } : found;
  const counts = (row: Row): boolean =>
    row === top ? isFalse : row.line < body.rows[0].line && isCountLine(row, body, countRows);
  return [sample.filter((row) => !counts(row)), body];
}

/** Finds the header by the names that it must have or, without any, by where the numbers begin. */
export function findLayout(
  sample: Row[],
  { names, hints = [] }: Wanted,
  delimiter: string,
  countRows: CountRows,
): Layout {
  if (sample.length === 0) throw new InputError("the file is empty.");
  const [rows, all] = withoutCounts(sample, delimiter, names, countRows);
  const top = firstDataRow(rows, all);
  const header =
    names.length > 0 ? headerWith(names, rows, all) : headerAbove(top, rows, all, hints);
  if (!header && names.length > 0) throw missingColumn(names, rows, all);
  const first = header ? firstBelow(header, rows, all) : top;
  if (all.width > 1 && first.cells.length === 1 && integersIn(first).length === 1) {
    const count = countRows(all.rows[0].line);
    throw lineError(
      first.line,
      `${first.cells[0]} stands alone above ${count} rows: if it counts them, the table is cut short or too long. Mend it, or start the line with # to skip it.`,
    );
  }
  const preamble = rows.filter((row) => row.line < first.line);
  const units =
    preamble.find((row) => header && row.line > header.line && holdsUnits(row, all)) ??
    preamble.findLast(
      (row) => row.line !== header?.line && row.cells.length > 1 && holdsOnlyUnits(row, all),
    );
  const numbers = all.rows.filter((row) => row.line >= first.line);
  const body = { ...all, rows: numbers.length > 0 ? numbers : [first] };
  return { header, units, preamble, body, first, width: header?.cells.length ?? body.width };
}

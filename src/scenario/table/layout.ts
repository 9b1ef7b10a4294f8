import { InputError, show } from "../../errors.js";
import { UNREADABLE } from "./decode.js";
import { isNumeric } from "./numbers.js";
import { lineError, type Row, WHITESPACE } from "./rows.js";

/** Where a table's header and data are, below whatever title and comments it has. */
export interface Layout {
  header: Row | undefined;
  /** The first row of data. */
  first: Row;
  /** How many cells a row may have. */
  width: number;
}

const MISSING_VALUE = /^(?:nan|n\/a|na|null|none|[+-]?inf(?:inity)?|#.*)$/i;
const IN_BRACKETS = /^[([].*[)\]]$/;

function plainName(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s/g, "");
}

function withoutUnit(name: string): string {
  return name.replace(/[([][^([]*[)\]]$/, "");
}

/** The columns called `name`: exactly, or ignoring case and spaces, or also a unit in brackets. */
export function columnsNamed(header: Row, name: string): number[] {
  const spellings = [
    (text: string) => text,
    plainName,
    (text: string) => plainName(text).replace(/^'(?=[=+\-@])/, ""),
  ];
  const tests = spellings.map((spell) => (cell: string) => spell(cell) === spell(name));
  tests.push((cell) => withoutUnit(plainName(cell)) === plainName(name));
  const matches = tests.map((test) => header.cells.flatMap((cell, at) => (test(cell) ? [at] : [])));
  return matches.find((columns) => columns.length > 0) ?? [];
}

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

/** A row read as column names. Between spaces, a unit in brackets belongs to the name before it. */
function asHeader(row: Row, delimiter: string): Row {
  const looseComment = row.comment && row.cells.length === 1;
  if (delimiter !== WHITESPACE && !looseComment) return row;
  const cells: string[] = [];
  let open = false;
  for (const word of looseComment ? row.cells[0].split(/[\s,;]+/) : row.cells) {
    const isUnit: boolean = cells.length > 0 && (open || /^[([]/.test(word));
    if (isUnit) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
    open = isUnit && !/[)\]]$/.test(word);
  }
  const hasLabel = row.comment && cells[0].endsWith(":"); // As in "# columns: x density".
  return { ...row, cells: hasLabel ? cells.slice(1) : cells };
}

/** Units, or a rule of dashes, below the header. A row of damaged data must not pass for one. */
function isSubheading({ cells }: Row): boolean {
  if (cells.length === 1) return IN_BRACKETS.test(cells[0]) && !isNumeric(cells[0].slice(1, -1));
  if (cells.some((cell) => isNumeric(cell) || MISSING_VALUE.test(cell))) return false;
  return cells.some((cell) => /[\p{L}([=-]/u.test(cell));
}

function layoutBelow(header: Row, rows: Row[]): Layout {
  const below = rows.filter((row) => row.line > header.line && !row.comment);
  const first = below.find((row, index) => index >= 2 || !isSubheading(row));
  if (!first) throw lineError(header.line, "there are no rows of numbers below the header.");
  return { header, first, width: header.cells.length };
}

/** The first row of the block of numbers, damaged rows at its top included. */
function firstDataRow(rows: Row[]): Row | undefined {
  const content = rows.filter((row) => !row.comment);
  const usual = Math.max(1, ...content.slice(-5).map(countNumbers));
  let start = content.findIndex((row) => countNumbers(row) >= usual);
  const isData = (row: Row): boolean =>
    isNumeric(row.cells[0]) ||
    row.cells.every((cell) => MISSING_VALUE.test(cell)) ||
    (countNumbers(row) > 0 && row.cells.length === content[start].cells.length);
  while (start > 0 && isData(content[start - 1])) start--;
  return content[start];
}

/** The last row with all the names before the numbers begin. A comment is the second choice. */
function headerWith(names: string[], rows: Row[], delimiter: string): Row | undefined {
  let found: Row | undefined;
  for (const row of rows) {
    const header = asHeader(row, delimiter);
    if (names.every((name) => columnsNamed(header, name).length > 0)) {
      if (!found || found.comment || !row.comment) found = header;
    } else if (found && row.cells.length >= found.cells.length) {
      if (countNumbers(row) >= Math.min(2, found.cells.length)) break;
    }
  }
  return found;
}

/** The nearest row above the data that could name its columns. */
function headerAbove(first: Row, rows: Row[], delimiter: string): Row | undefined {
  const above = rows.filter((row) => row.line < first.line).map((row) => asHeader(row, delimiter));
  const fitting = above.filter(({ cells, comment }) => {
    const fits = comment ? cells.length === first.cells.length : cells.length >= first.cells.length;
    return fits && !cells.every((cell) => IN_BRACKETS.test(cell) || /^[-=:]*$/.test(cell));
  });
  return fitting.findLast((row) => !row.comment) ?? fitting.at(-1);
}

function missingColumn(names: string[], rows: Row[], delimiter: string): InputError {
  const first = firstDataRow(rows);
  const header =
    names.map((name) => headerWith([name], rows, delimiter)).find((row) => row !== undefined) ??
    (first && headerAbove(first, rows, delimiter));
  if (!header) {
    const problem = `there is no header with a column ${show(names[0])}: add one above the numbers.`;
    return lineError((first ?? rows[0]).line, problem);
  }
  const missing = names.find((name) => columnsNamed(header, name).length === 0);
  return lineError(header.line, `there is no column ${show(missing)}: ${listColumns(header)}`);
}

/** Finds the header by the `names` that it must have or, without any, by where the numbers begin. */
export function findLayout(rows: Row[], names: string[], delimiter: string): Layout {
  if (rows.length === 0) throw new InputError("the file is empty.");
  if (names.length > 0) {
    const header = headerWith(names, rows, delimiter);
    if (!header) throw missingColumn(names, rows, delimiter);
    return layoutBelow(header, rows);
  }
  const first = firstDataRow(rows);
  if (!first) throw lineError(rows[0].line, "there are no rows of numbers from here on.");
  const header = headerAbove(first, rows, delimiter);
  // Between spaces, a name of two words or a title would pass for two columns.
  if (header && (delimiter !== WHITESPACE || header.cells.length === first.cells.length)) {
    return { header, first, width: header.cells.length };
  }
  const body = rows.filter((row) => row.line >= first.line && !row.comment);
  const widths = body.map((row) => row.cells.length).sort((a, b) => a - b);
  return { header: undefined, first, width: widths[Math.floor(widths.length / 2)] };
}

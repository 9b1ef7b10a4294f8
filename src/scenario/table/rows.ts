import { type InputError, LineError } from "../../errors.js";

/** As a delimiter, this stands for any run of spaces and tabs. */
export const WHITESPACE = " ";

const MAX_LINE_LENGTH = 1_000_000;

export interface Row {
  /** Where the row starts, counted from 1. */
  line: number;
  /** Trimmed, unquoted, and without the empty ones at the end. */
  cells: string[];
  /** A comment has cells too, since NumPy and gnuplot users keep the column names in one. */
  comment: boolean;
  /** The line itself, with spaces for the mark of a comment. */
  text: string;
}

const COMMENT_MARK = /^\s*(?:"?#+|%+|!|\/\/|```)/;
/** `#N/A`, `#DIV/0!` and their translations are damaged data, which must not pass for comments. */
const SPREADSHEET_ERROR =
  /^\s*"?#(?:N\/?[AVDB]|[\p{Lu}¡¿/0]+[!?]|#{3,}(?="?[,;\t]))"?(?:[,;|\s]|$)/u;

export function lineError(line: number, problem: string): InputError {
  return new LineError(line, problem);
}

function lineEnd(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

function splitPlain(line: string, delimiter: string): string[] {
  if (delimiter !== WHITESPACE) return line.split(delimiter).map((cell) => cell.trim());
  return line.trim().split(/[ \t]+/);
}

/** The quote that closes the one at `open`, or -1. A doubled quote stands for itself. */
function closingQuote(text: string, open: number): number {
  let close = text.indexOf('"', open + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close;
}

/** Splits a row that has quotes, in which a cell may hold delimiters and line breaks. */
function splitQuoted(text: string, start: number, delimiter: string): [string[], end: number] {
  const isBlank = (at: number): boolean => text[at] === " " || text[at] === "\t";
  const isDelimiter = (at: number): boolean =>
    delimiter === WHITESPACE ? isBlank(at) : text[at] === delimiter;
  const endsRow = (at: number): boolean => at >= text.length || text[at] === "\n";
  const endsCell = (at: number): boolean => endsRow(at) || isDelimiter(at);
  const cells: string[] = [];
  for (let at = start; ; at++) {
    while (isBlank(at) && (delimiter === WHITESPACE || !isDelimiter(at))) at++;
    const first = at;
    const close = text[at] === '"' ? closingQuote(text, at) : -1;
    // A stray quote is an ordinary character, and must not swallow the rows after it.
    const quoted = close >= 0 && (endsCell(close + 1) || isBlank(close + 1));
    if (quoted) at = close + 1;
    while (!endsCell(at)) at++;
    const cell = quoted
      ? text.slice(first + 1, close).replaceAll('""', '"') + text.slice(close + 1, at)
      : text.slice(first, at);
    cells.push(cell.trim());
    if (endsRow(at)) return [cells, at];
  }
}

/** All the cells of one line, with the empty ones at its end. */
export function cellsOf(line: string, delimiter: string): string[] {
  return line.includes('"') ? splitQuoted(line, 0, delimiter)[0] : splitPlain(line, delimiter);
}

function splitRow(text: string, start: number, delimiter: string): [Omit<Row, "line">, number] {
  const end = lineEnd(text, start);
  const line = text.slice(start, end);
  if (COMMENT_MARK.test(line) && !SPREADSHEET_ERROR.test(line)) {
    const words = line.replace(COMMENT_MARK, (mark) => " ".repeat(mark.length));
    // A spreadsheet puts the mark inside the quotes of the first cell.
    const cells = cellsOf(/^\s*"/.test(line) ? `"${words.trimStart()}` : words, delimiter);
    return [{ cells, comment: true, text: words }, end];
  }
  if (!line.includes('"')) {
    return [{ cells: splitPlain(line, delimiter), comment: false, text: line }, end];
  }
  const [cells, quotedEnd] = splitQuoted(text, start, delimiter);
  return [{ cells, comment: false, text: line }, quotedEnd];
}

function dropTail(cells: string[], delimiter: string): void {
  if (delimiter === WHITESPACE) {
    const remark = cells.findIndex((cell, index) => index > 0 && /^[#!](?!\p{Lu})/u.test(cell));
    if (remark > 0) cells.length = remark;
  }
  while (cells.at(-1) === "") cells.pop();
}

/** The rows that are not empty, from text whose lines end in "\n". */
export function* splitRows(text: string, delimiter: string): Generator<Row> {
  let line = 1;
  for (let start = 0; start < text.length; line++) {
    if (text[start] === "\n") {
      start++;
      continue;
    }
    if (lineEnd(text, start) - start > MAX_LINE_LENGTH) {
      throw lineError(line, `it is longer than the limit of ${MAX_LINE_LENGTH} characters.`);
    }
    const [{ cells, comment, text: own }, end] = splitRow(text, start, delimiter);
    dropTail(cells, delimiter);
    if (cells.length > 0) yield { line, cells, comment, text: own };
    for (let at = lineEnd(text, start); at < end; at = lineEnd(text, at + 1)) line++;
    start = end + 1;
  }
}

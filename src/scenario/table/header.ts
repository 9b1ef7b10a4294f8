// How a line above the numbers is cut into one label for each column.
import { isDimensionless, namesPosition, unitOf } from "./labels.js";
import { isNumeric, looseNumber } from "./numbers.js";
import { cellsOf, type Row, WHITESPACE } from "./rows.js";

/** The first rows of numbers, which a header has to fit. */
export interface Body {
  rows: Row[];
  /** How many cells most of them have. */
  width: number;
  delimiter: string;
}

const IN_BRACKETS = /^[([].*[)\]]$/;
/** A word that says what a line is, as in "# columns: x density". */
const LINE_LABEL = /^\s*(?:[^\s,;]+:(?=\s)|(?:column \w+|variables|units)\s*[:=])/i;
const LONGEST_HEADER = 100_000;

export function columnOf({ rows }: Body, index: number): number[] {
  return rows.map(({ cells }) => looseNumber(cells[index] ?? ""));
}

function stepsOf(numbers: number[]): number[] {
  return numbers.slice(1).map((number, at) => number - numbers[at]);
}

/** Whether numbers only rise, or only fall. */
export function inOrder(numbers: number[]): boolean {
  const steps = stepsOf(numbers);
  return steps.every((step) => step > 0) || steps.every((step) => step < 0);
}

export function evenlySpaced(numbers: number[]): boolean {
  const steps = stepsOf(numbers);
  return steps.every((step) => Math.abs(step - steps[0]) < 0.02 * Math.abs(steps[0]));
}

/** Whether a column holds only whole numbers that are written as such. */
export function holdsIntegers({ rows }: Body, index: number): boolean {
  return rows.every(({ cells }) => /^\d+$/.test(cells[index] ?? ""));
}

/** Whether the first column holds row names, for which R and pandas may write no label. */
function hasRowNames(body: Body, labels: string[]): boolean {
  const quotedAlone = ({ text }: Row): boolean => /^\s*"[^"]*"[^"]*\d/.test(text) && !/^\s*"[^"]*"\W*"[\d.,-]+"/.test(text);
  if (body.rows.every((row) => quotedAlone(row) || /^\p{L}/u.test(row.cells[0]))) return true;
  if (!holdsIntegers(body, 0)) return false;
  // Whole numbers may also be positions, under a header that leaves out its last column.
  const [counter, next] = [columnOf(body, 0), columnOf(body, 1)];
  if (!inOrder(counter) || counter[0] > 1) return false;
  if (!namesPosition(labels[0])) return counter[0] === 1;
  return inOrder(next) && (counter[0] === 1 || evenlySpaced(next));
}

/** Splits at a mark that is not in brackets or quotes. */
function splitOutside(text: string, marks: RegExp): string[] {
  const cells = [""];
  for (const [piece] of text.matchAll(/"[^"]*"|\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\]|./g)) {
    if (marks.test(piece)) cells.push("");
    else cells[cells.length - 1] += piece;
  }
  return cells.map((cell) => cell.trim().replace(/^(["'])(.*)\1$/, "$2"));
}

function wordsOf(text: string): string[] {
  return splitOutside(text, /^\s$/).filter((word) => word !== "");
}

/** Joins to each label the pieces after it that are its unit, or COMSOL's "@ t=1". */
function withUnitsJoined(pieces: string[], belongs: (piece: string) => boolean): string[] {
  const labels: string[] = [];
  for (const piece of pieces) {
    const before = labels.at(-1);
    const inSolution = before?.includes("@") && /=|^\d+:$/.test(piece);
    const joins = before && !/^\(\d+\)$/.test(piece) && (belongs(piece) || inSolution || /\s(?:\/|in)$|^\(\d+\)$/.test(before));
    if (joins) labels[labels.length - 1] += ` ${piece}`;
    else labels.push(piece);
  }
  return labels;
}

/** Labels that end where the numbers below them do, as pandas and Fortran print them. */
function alignedLabels(text: string, { rows, width }: Body): string[] {
  const ends = Array.from(rows[0].text.matchAll(/\S+/g), (cell) => cell.index + cell[0].length);
  const labels = ends.map((end, at) => text.slice(ends[at - 1] ?? 0, end));
  const aligned =
    ends.length === width &&
    text.trimEnd().length === ends.at(-1) &&
    labels.slice(1).every((label) => /^\s.*\S$/.test(label));
  return aligned ? labels.map((label) => label.trim()) : [];
}

/** The ways to read a line whose labels are not between the table's own delimiters, surest first. */
function looseReadings({ text: line, comment }: Row, body: Body, names: string[]): string[][] {
  const text = comment ? line.replace(LINE_LABEL, (label) => " ".repeat(label.length)) : line;
  const isBracket = (piece: string): boolean => /^[([@]|^\/$/.test(piece);
  const isUnit = (piece: string): boolean => isBracket(piece) || unitOf(piece) !== undefined;
  const atMarks = splitOutside(text.trim(), /^[,;|]$/);
  const atGaps = text.trim().split(/\s*\t\s*|\s{2,}/);
  const words = wordsOf(text);
  // The words of a name that the user has given belong together.
  const quoted = names.reduce((all, name) => (name.includes(" ") ? all.replace(name, () => `"${name}"`) : all), text);
  const readings = [
    atMarks,
    withUnitsJoined(atMarks, isUnit),
    body.delimiter === WHITESPACE ? alignedLabels(text, body) : [],
    withUnitsJoined(atGaps, isBracket),
    withUnitsJoined(words, isBracket),
    withUnitsJoined(wordsOf(quoted), isBracket),
    withUnitsJoined(words, isUnit),
    text.trim().split(/(?<=[)\]])\s+(?![([@])/),
  ];
  const unquoted = (label: string): string => label.replace(/^"([^"]*)"$/, "$1");
  // Commas that part the labels are no part of them.
  const isCut = (labels: string[]): boolean => !labels.some((label) => /[,;|]$|" "/.test(label));
  return readings.filter(isCut).map((labels) => labels.map(unquoted));
}

/** Labels between the table's delimiters, of which the last may be over columns left empty. */
function delimitedLabels(row: Row, body: Body): string[] | undefined {
  const { cells } = row;
  const { width, delimiter, rows } = body;
  if (delimiter === WHITESPACE || cells.length < width) return undefined;
  if (cells.length === width) return cells;
  const isRoomy = ({ text }: Row): boolean => cellsOf(text, delimiter).length >= cells.length;
  if (rows.some(isRoomy)) return cells;
  const onlyRemarks = cells.slice(width).every((cell) => /note|comment|remark/i.test(cell));
  return onlyRemarks && !row.comment ? cells : undefined;
}

/** A label for each column, or nothing if the row cannot be cut so. */
export function labelsOf(row: Row, body: Body, names: string[]): string[] | undefined {
  const delimited = delimitedLabels(row, body);
  if (delimited) return [delimited[0].replace(row.comment ? LINE_LABEL : /^$/, "").trim(), ...delimited.slice(1)];
  if (row.text.length > LONGEST_HEADER) return undefined;
  const isShortRow = body.delimiter !== WHITESPACE && row.cells.length > 1 && row.cells.length < body.width;
  const readings = isShortRow ? [row.cells] : looseReadings(row, body, names);
  const fitting = readings.find((labels) => labels.length === body.width);
  if (fitting || row.comment) return fitting;
  const short = readings.findLast((labels) => labels.length === body.width - 1 && labels.length > 0 && (labels.length > 1 || wordsOf(row.text).length === 1));
  return short && hasRowNames(body, short) ? ["", ...short] : undefined;
}

/** The labels that a row seems to have, whether or not they fit the numbers. */
export function apparentLabels(row: Row, body: Body): string[] {
  if (body.delimiter !== WHITESPACE && row.cells.length > 1) return row.cells;
  const words = splitOutside(row.text.replace(row.comment ? LINE_LABEL : /^$/, ""), /^[\s,;]$/);
  return withUnitsJoined(words.filter((word) => word !== ""), (word) => /^[([@]/.test(word));
}

function isUnitCell(cell: string): boolean {
  return unitOf(cell) !== undefined || (IN_BRACKETS.test(cell) && !isNumeric(cell.slice(1, -1)));
}

function unitCells(row: Row, { delimiter }: Body): string[][] {
  const blank = (cell: string): string => cell.replace(/^units?\b:?\s*/i, "");
  if (delimiter !== WHITESPACE && (row.cells.length > 1 || !row.comment)) return [row.cells.map(blank)];
  const text = blank(row.text.slice(0, LONGEST_HEADER).trim());
  return [splitOutside(text, /^[,;]$/), text.split(/\s*\t\s*|\s{2,}/), wordsOf(text)];
}

/** Whether a row holds units: all its cells, or with `partly` at least one. */
export function holdsUnits(row: Row, body: Body, partly = false): boolean {
  const isPlain = (cell: string): boolean => isUnitCell(cell) || isDimensionless(cell);
  const isShort = (cell: string): boolean => isPlain(cell) || (!isNumeric(cell) && !/\p{L}{5}|:/u.test(cell));
  return unitCells(row, body).some(
    (cells) => cells.some(isUnitCell) && cells.every(partly && (!row.comment || cells.length === body.width) ? (row.comment || body.delimiter === WHITESPACE ? isShort : (cell) => isPlain(cell) || !isNumeric(cell)) : isPlain),
  );
}

/** The unit of each column in a row of units, or nothing if it cannot be told which is whose. */
export function unitsOf(row: Row, body: Body, header: Row | undefined): string[] | undefined {
  const readings = unitCells(row, body);
  const skipped = header?.cells[0] === "" && !/^\s*(?:""|[,;|\t])/.test(header.text) ? [""] : [];
  const fitting = [...readings, ...readings.map((cells) => [...skipped, ...cells])].find(
    (cells) => cells.length === body.width,
  );
  return fitting ?? (readings.length === 1 && row.cells.length + skipped.length > 0 && skipped.length === 0 ? readings[0] : undefined);
}

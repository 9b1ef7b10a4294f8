// How a line above the numbers is cut into one label for each column.
import { isDimensionless, LONGEST_LABEL, namesCounter, namesPosition, unitOf } from "./labels.js";
import { isNumeric, looseNumber } from "./numbers.js";
import { cellsOf, type Row, WHITESPACE } from "./rows.js";

/** The first rows of numbers, which a header has to fit. */
export interface Body {
  rows: Row[];
  /** How many cells most of them have. */
  width: number;
  delimiter: string;
}

const IN_BRACKETS = /^(?:\((?:[^(),]|\([^()]*\))*\)|\[[^[\],]*\])$/;
/** A word that says what a line is, as in "# columns: x density". */
const LINE_LABEL = /^\s*(?:[^\s,;]+:(?=\s)|(?:column \w+|variables|units)\s*[:=])/i;
const PYTHON_LIST = /^\s*(?:\[([^[\],]*,[^[\]]*)\]|\(([^(),]*,[^()]*)\))\s*$/;
const COLUMN_NUMBER = /^\(\d+\)$/;
/** More than the space between two words. */
const GAP = /[ \t]{2,}|\t/;
const LINKING_WORD = /(?:^| )(?:from|of|the|vs\.?|versus|against|along)$/;
const QUALIFIER =
  /(?:^| )(?:electron|ion|plasma|number|gas|neutral|drift|flow|axial|radial|probe)$/i;
const QUANTITY = /^(?:density|temp(?:erature|\.)?|velocity|speed|potential|position)(?!\p{L})/iu;
const TECPLOT_LABEL = /^\s*variables\s*=/i;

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

/** Whether a row starts with a word, or with a quoted cell among numbers that are not quoted. */
function startsWithName({ text, cells }: Row): boolean {
  if (/^\p{L}/u.test(cells[0])) return true;
  return (
    /^\s*"/.test(text) &&
    cells.some(
      (cell, at) => at > 0 && isNumeric(cell) && !text.includes(`"${cell}"`, 1 + text.indexOf('"')),
    )
  );
}

/** Whether the first column holds row names, for which R and pandas may write no label. */
function hasRowNames(body: Body, header: Row, labels: string[]): boolean {
  if (body.rows.every(startsWithName)) return true;
  if (!holdsIntegers(body, 0)) return false;
  // Whole numbers may also be positions, under a header that leaves out its last column.
  const [counter, next] = [columnOf(body, 0), columnOf(body, 1)];
  if (!inOrder(counter) || counter[0] > 1 || namesCounter(labels[0])) return false;
  const leavesRoom = !header.comment && /^\s/.test(header.text) && /^\S/.test(body.rows[0].text);
  if (leavesRoom) return true;
  if (!namesPosition(labels[0])) return counter[0] === 1 || labels.some(namesPosition);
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

/** Whether a piece of a header continues the label before it. */
type Continues = (piece: string, before: string) => boolean;

/** A unit in brackets or after a slash, COMSOL's "@ t=1", or the name after a column's number. */
const isMarkedPart: Continues = (piece, before) =>
  !COLUMN_NUMBER.test(piece) &&
  (/^[([@]|^\/$/.test(piece) ||
    before.endsWith(" /") ||
    COLUMN_NUMBER.test(before) ||
    (before.includes("@") && /=|^\d+:$/.test(piece)));

const isUnitPart: Continues = (piece, before) =>
  isMarkedPart(piece, before) || unitOf(piece) !== undefined;

/** The second word of "Electron density", or one on either side of "from" and its kind. */
const isNextWord: Continues = (piece, before) =>
  isMarkedPart(piece, before) ||
  LINKING_WORD.test(piece) ||
  LINKING_WORD.test(before) ||
  (QUALIFIER.test(before) && QUANTITY.test(piece));

function joined(pieces: string[], continues: Continues): string[] {
  const labels: string[] = [];
  for (const piece of pieces) {
    const before = labels.at(-1);
    const isPart = before && before.length < LONGEST_LABEL && continues(piece, before);
    if (isPart) labels[labels.length - 1] += ` ${piece}`;
    else labels.push(piece);
  }
  return labels;
}

/** Labels that end where the numbers below them do, as pandas and Fortran print them. */
function alignedLabels(text: string, row: Row, { rows, width }: Body): string[] {
  const ends = Array.from(rows[0].text.matchAll(/\S+/g), (cell) => cell.index + cell[0].length);
  const labels = ends.map((end, at) => text.slice(ends[at - 1] ?? 0, end));
  const aligned =
    ends.length === width &&
    (!row.comment || labels[0].trim() !== "") &&
    text.trimEnd().length === ends.at(-1) &&
    labels.slice(1).every((label) => /^\s.*\S$/.test(label));
  return aligned ? labels.map((label) => label.trim()) : [];
}

/** Two labels, of which the first or the last is a single name for x. */
function aroundPosition(words: string[]): string[] {
  if (words.length < 3) return [];
  if (namesPosition(words[0])) return [words[0], words.slice(1).join(" ")];
  const last = words[words.length - 1];
  return namesPosition(last) ? [words.slice(0, -1).join(" "), last] : [];
}

/** Whether a line is too long to be worth cutting in several ways. */
function isOverlong({ text }: Row, { width }: Body): boolean {
  return text.length > LONGEST_LABEL * (width + 2);
}

/** A row's text without what introduces or encloses its labels. */
function labelText({ text, comment }: Row): string {
  const blank = (mark: string): string => " ".repeat(mark.length);
  const labels = text.replace(comment ? LINE_LABEL : TECPLOT_LABEL, blank);
  return labels.replace(PYTHON_LIST, "$1$2");
}

/** The ways to read a line whose labels are not between the table's own delimiters, surest first. */
function looseReadings(row: Row, body: Body, names: string[]): string[][] {
  const text = labelText(row);
  const atMarks = text.includes(" @ ") ? [] : splitOutside(text, /^[,;|]$/);
  const atGaps = joined(text.trim().split(GAP), isMarkedPart);
  const readings = [
    atMarks,
    joined(atMarks, isUnitPart),
    body.delimiter === WHITESPACE ? alignedLabels(text, row, body) : [],
    atGaps,
  ];
  // Below a header that leaves out the row names, a label of two words would fill their place.
  if (atGaps.length < 2 || atGaps.length !== body.width - 1 || !hasRowNames(body, row, atGaps)) {
    const words = joined(wordsOf(text), isNextWord);
    const quote = (all: string, name: string): string =>
      name.includes(" ") && !text.includes('"') ? all.replace(name, () => `"${name}"`) : all;
    readings.push(
      words,
      joined(wordsOf(names.reduce(quote, text)), isNextWord),
      joined(words, isUnitPart),
      text.trim().split(/(?<=[)\]])\s+(?![([@])/),
      body.width === 2 ? aroundPosition(joined(words, isUnitPart)) : [],
    );
  }
  // What parts the labels is no part of them.
  const isCut = (label: string): boolean =>
    !/[,;|]$|"\s+"|\t/.test(label) && !LINKING_WORD.test(label.split(" ")[0]);
  return readings
    .filter((labels) => labels.length > 0 && labels.every(isCut))
    .map((labels) => labels.map((label) => label.replace(/^"([^"]*)"$/, "$1")));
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
  if (isOverlong(row, body)) return delimited;
  if (delimited) return delimited.with(0, labelText({ ...row, text: delimited[0] }).trim());
  const { width, delimiter } = body;
  const isShort = delimiter !== WHITESPACE && row.cells.length > 1 && row.cells.length < width;
  const readings = isShort ? [row.cells] : looseReadings(row, body, names);
  const fitting = readings.find((labels) => labels.length === width);
  if (fitting || row.comment) return fitting;
  // Any title would pass for a single label.
  if (width === 2 && wordsOf(row.text).length > 1) return undefined;
  const short = readings.find((labels) => labels.length === width - 1);
  return short && hasRowNames(body, row, short) ? ["", ...short] : undefined;
}

/** The labels that a row seems to have, whether or not they fit the numbers. */
export function apparentLabels(row: Row, body: Body): string[] {
  if (isOverlong(row, body) || (body.delimiter !== WHITESPACE && row.cells.length > 1))
    return row.cells;
  const words = splitOutside(labelText(row), /^[\s,;]$/);
  return joined(words.filter(Boolean), isNextWord);
}

function isUnitCell(cell: string): boolean {
  return unitOf(cell) !== undefined || (IN_BRACKETS.test(cell) && !isNumeric(cell.slice(1, -1)));
}

/** The ways to cut a row of units into cells. */
function unitReadings(row: Row, body: Body): string[][] {
  if (isOverlong(row, body)) return [];
  const unlabelled = (cell: string): string => cell.replace(/^units?\b:?\s*/i, "");
  const isDelimited = body.delimiter !== WHITESPACE && (row.cells.length > 1 || !row.comment);
  if (isDelimited) return [row.cells.map(unlabelled)];
  const text = unlabelled(row.text.trim());
  return [splitOutside(text, /^[,;]$/), text.split(GAP), wordsOf(text)];
}

function isUnitOrNone(cell: string): boolean {
  return isUnitCell(cell) || isDimensionless(cell);
}

/** Brackets alone may hold a remark, unless every column has them. */
function showsUnits(cells: string[], { width }: Body): boolean {
  return cells.some(cells.length >= width ? isUnitCell : unitOf);
}

/** Whether a row holds units and nothing else. */
export function holdsOnlyUnits(row: Row, body: Body): boolean {
  return unitReadings(row, body).some(
    (cells) => showsUnits(cells, body) && cells.every(isUnitOrNone),
  );
}

/** Whether a row holds units, of which some may be unknown. A sentence with a unit in it does not. */
export function holdsUnits(row: Row, body: Body): boolean {
  const isLoose = row.comment || body.delimiter === WHITESPACE;
  const mayBeUnit = (cell: string): boolean =>
    isUnitOrNone(cell) || (!isNumeric(cell) && !(isLoose && /\p{L}{5}|:/u.test(cell)));
  const fits = (cells: string[]): boolean =>
    showsUnits(cells, body) &&
    cells.every(row.comment && cells.length !== body.width ? isUnitOrNone : mayBeUnit);
  return unitReadings(row, body).some(fits);
}

/** The unit of each column in a row of units, or nothing if it cannot be told which is whose. */
export function unitsOf(row: Row, body: Body, header: Row | undefined): string[] | undefined {
  const readings = unitReadings(row, body);
  const skipsRowNames = header?.cells[0] === "" && !/^\s*(?:""|[,;|\t])/.test(header.text);
  // Delimiters keep each unit in its column, even where the last are left out.
  if (readings.length === 1 && !skipsRowNames) return readings[0];
  const shifted = skipsRowNames ? readings.map((cells) => ["", ...cells]) : [];
  return [...readings, ...shifted].find((cells) => cells.length === body.width);
}

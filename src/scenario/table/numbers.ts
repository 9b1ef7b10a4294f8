import { show } from "../../errors.js";
import { lineError } from "./rows.js";

export type DecimalMark = "." | ",";

const LONGEST_NUMBER = 400;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** Fortran writes D for E, and leaves the letter out before an exponent of three digits. */
const PARTS = /^([+-]?)([\d.,' ]*[\d.])(?:[eEdD]([+-]?\d+)|(?<=[.,]\d+)([+-]\d{3}))?$/;
const DIGITS: Record<DecimalMark, RegExp> = {
  ".": /^(?:(?:\d+|[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*)(?:\.\d*)?|\.\d+)$/,
  ",": /^(?:\d+|[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*)(?:,\d+)?$/,
};
/** A thousand and more, or a number with three decimals: the cell alone cannot tell. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

/** Typographic signs, spaces and full-width digits in their ASCII forms. */
function inAscii(cell: string): string {
  if (!/[\u0080-\uffff]/.test(cell)) return cell;
  return cell
    .replace(/[\uFF0B-\uFF19]/g, (character) => character.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace(/[\u00A0\u2009\u202F]/g, " ")
    .replaceAll("’", "'");
}

/** The number that a cell holds if `mark` is the decimal mark, or else NaN. */
function readNumber(cell: string, mark: DecimalMark): number {
  if (cell.length > LONGEST_NUMBER) return NaN;
  if (mark === "." && PLAIN.test(cell)) return Number(cell);
  const parts = PARTS.exec(inAscii(cell));
  if (!parts || !DIGITS[mark].test(parts[2])) return NaN;
  const digits = parts[2].replace(mark === "." ? /[,' ]/g : /[.' ]/g, "").replace(",", ".");
  const exponent = parts[3] ?? parts[4];
  // Nobody groups thousands before an exponent.
  if (exponent !== undefined && digits.length < parts[2].length) return NaN;
  return Number(`${parts[1]}${digits}e${exponent ?? 0}`);
}

/** A cell's number with either decimal mark, or NaN: good enough to tell a table's layout by. */
export function looseNumber(cell: string): number {
  const withPoint = cell.includes(",") && !cell.includes(".") ? NaN : readNumber(cell, ".");
  const number = Number.isNaN(withPoint) ? readNumber(cell, ",") : withPoint;
  return Number.isNaN(number) ? readNumber(cell, ".") : number;
}

export function isNumeric(cell: string): boolean {
  return !Number.isNaN(looseNumber(cell));
}

/** How a table writes its numbers, as far as it shows or its user says. */
export interface Notation {
  mark: DecimalMark | undefined;
  /** Whether the other of point and comma is known to separate thousands. */
  grouped: boolean;
}

/** The decimal mark that a cell proves, if it proves one. */
function markShownBy(cell: string): DecimalMark | undefined {
  const withPoint = !Number.isNaN(readNumber(cell, "."));
  const withComma = !Number.isNaN(readNumber(cell, ","));
  if (withPoint === withComma) return undefined;
  return withPoint ? "." : ",";
}

/** The notation that the first telling cell shows. `usualMark` serves when no cell tells. */
export function notationOf(columns: string[][], usualMark: DecimalMark | undefined): Notation {
  for (const cells of columns) {
    const telling = cells.find((cell) => markShownBy(cell) !== undefined);
    if (telling === undefined) continue;
    const mark = markShownBy(telling);
    const other = mark === "." ? "," : ".";
    const provesGrouping = (cell: string): boolean =>
      cell.includes(other) && markShownBy(cell) === mark;
    return { mark, grouped: columns.some((column) => column.some(provesGrouping)) };
  }
  return { mark: usualMark, grouped: false };
}

function whyUnreadable(cell: string, mark: DecimalMark): string {
  if (cell === "") return "has a gap: fill the cell, or remove the row.";
  if (!isNumeric(cell)) {
    return `holds ${show(cell)}, which is not a number: mend it, or start the line with # to skip it.`;
  }
  if (!Number.isNaN(readNumber(cell, mark))) return `holds ${show(cell)}, which is too large.`;
  return `holds ${show(cell)}, but the table's decimal mark is "${mark}": use one mark throughout.`;
}

/** A finite number, or an error that names the line, the column and the cause. */
export function numberIn(cell: string, notation: Notation, line: number, column: string): number {
  const doubtfulMark = notation.grouped ? undefined : AMBIGUOUS.exec(inAscii(cell))?.[1];
  if (doubtfulMark !== undefined && doubtfulMark !== notation.mark) {
    const readings = `${readNumber(cell, ".")} or ${readNumber(cell, ",")}`;
    throw lineError(
      line,
      `column ${column} holds ${show(cell)}, which is ambiguous (${readings}): ` +
        'name the decimal mark, as in decimal = "," for a profile or --decimal , for points.',
    );
  }
  const mark = notation.mark ?? ".";
  const number = readNumber(cell, mark);
  if (Number.isFinite(number)) return number;
  throw lineError(line, `column ${column} ${whyUnreadable(cell, mark)}`);
}

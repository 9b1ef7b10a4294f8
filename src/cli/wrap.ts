// Prose and tables that fit a terminal of 80 columns.
import { withPlainNumbers } from "../plot/format.js";

const WIDTH = 80;
const THEORY = "theory";
const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\u30fc\uff01-\uff60]/u;

/** The columns that a text takes: none for an accent, and two for an East Asian character. */
function widthOf(text: string): number {
  let width = 0;
  for (const character of text)
    width += /\p{M}/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}

/** A word in pieces of at most `width` columns. */
function piecesOf(word: string, width: number): string[] {
  const pieces = [""];
  for (const character of word) {
    if (widthOf(pieces[pieces.length - 1] + character) > width) pieces.push("");
    pieces[pieces.length - 1] += character;
  }
  return pieces;
}

/** Text broken at its spaces. The first line begins with `lead`, and the others with `indent`. */
export function wrap(text: string, lead = "", indent = "  "): string[] {
  const room = WIDTH - Math.max(widthOf(lead), indent.length);
  const words = withPlainNumbers(text)
    .replaceAll(" = ", unbroken(" = "))
    .split(/[ \t\r\n]+/)
    .filter(Boolean)
    .flatMap((group) => (widthOf(group) > room ? group.split("\u00a0") : group));
  const [first = "", ...rest] = words.flatMap((word) => piecesOf(word, room));
  const lines = [lead + first];
  for (const word of rest) {
    const longer = `${lines[lines.length - 1]} ${word}`;
    if (widthOf(longer) <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(indent + word);
  }
  // A no-break space has kept its two sides on one line.
  return lines.map((line) => line.replaceAll("\u00a0", " "));
}

/** Joins words that `wrap` is to keep on one line. */
export function unbroken(text: string): string {
  return text.replaceAll(" ", "\u00a0");
}

/**
 * Rows as aligned columns. Those that do not fit go to a further table, under the same first one.
 * A column of theory stays beside the one that it belongs to.
 */
export function fittedTable(given: string[][]): string[] {
  const rows = given.map((row) => row.map(withPlainNumbers));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => widthOf(row[column]))));
  const widthWith = (columns: number[]): number =>
    columns.reduce((sum, column) => sum + 2 + widths[column], 0);
  const tables = [[0]];
  for (let column = 1; column < widths.length; column++) {
    if (widths[column] === 0) continue;
    const last = tables[tables.length - 1];
    const group = rows[0][column + 1] === THEORY ? [column, ++column] : [column];
    if (last.length > 1 && widthWith([...last, ...group]) > WIDTH) tables.push([0, ...group]);
    else last.push(...group);
  }
  const cell = (row: string[], column: number): string =>
    `  ${row[column]}${" ".repeat(widths[column] - widthOf(row[column]))}`;
  return tables
    .flatMap((columns) =>
      rows.map((row) =>
        columns
          .map((at) => cell(row, at))
          .join("")
          .trimEnd(),
      ),
    )
    .filter(Boolean);
}

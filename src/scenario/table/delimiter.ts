import { isNumeric } from "./numbers.js";
import { type Row, splitRows, WHITESPACE } from "./rows.js";

/** The comma comes late, since it may be a decimal mark; spaces may be part of any cell. */
const DELIMITERS = ["\t", ";", "|", ",", WHITESPACE];

/** How far into a table its layout is looked for. */
const SAMPLE_ROWS = 2000;
const SAMPLE_CHARACTERS = 2_000_000;

/** The first rows of a table. */
export function sampleRows(text: string, delimiter: string): Row[] {
  const end = text.indexOf("\n", SAMPLE_CHARACTERS);
  const rows: Row[] = [];
  for (const row of splitRows(end < 0 ? text : text.slice(0, end), delimiter)) {
    if (rows.push(row) === SAMPLE_ROWS) break;
  }
  return rows;
}

/** Numbers with a delimiter still among them: the sign of a split in the wrong place. */
function isUnsplit(cell: string): boolean {
  return /^[\d.+\-eEdD,;|\s]+$/.test(cell) && /[,;|\s]/.test(cell) && !isNumeric(cell);
}

function splitsWell({ cells, comment }: Row): boolean {
  return !comment && cells.length > 1 && cells.some(isNumeric) && !cells.some(isUnsplit);
}

/** The delimiter that Excel's `sep=` line names, or else the first that splits most rows well. */
export function findDelimiter(text: string): string {
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  if (declared) return declared[1];
  // Only the last rows of the sample count, since a preamble may outnumber the data.
  const scores = DELIMITERS.map(
    (delimiter) =>
      sampleRows(text, delimiter)
        .filter((row) => !row.comment)
        .slice(-20)
        .filter(splitsWell).length,
  );
  const best = Math.max(...scores);
  if (best > 0) return DELIMITERS[scores.findIndex((score) => 2 * score > best)];
  return DELIMITERS.find((delimiter) => text.includes(delimiter)) ?? WHITESPACE;
}

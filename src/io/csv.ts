export type Cell = string | number | null | undefined;

/** A table on its way to a file. Its rows are made as they are written. */
export interface CsvTable {
  header: string[];
  rows: Iterable<Cell[]>;
}

const PIECE_LENGTH = 1 << 18;

/** An apostrophe keeps a spreadsheet from taking text for a formula. */
function cellText(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  // Spreadsheets in many locales split at semicolons, whatever the quotes.
  const text = cell.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: Cell[]): string {
  return `${cells.map(cellText).join(",")}\n`;
}

/** The text of a table, in pieces, so that a long one is never whole in memory. */
export function* csvPieces({ header, rows }: CsvTable): Generator<string> {
  yield csvLine(header);
  yield* csvRowPieces(rows);
}

export function* csvRowPieces(rows: Iterable<Cell[]>): Generator<string> {
  let piece = "";
  for (const row of rows) {
    piece += csvLine(row);
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

import type { Warning } from "../errors.js";
import { wrap } from "./wrap.js";

/** Text with its control characters made harmless: titles and keys come from files. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, "\ufffd");
}

export function print(lines: string[]): void {
  process.stdout.write(`${printable(lines.join("\n"))}\n`);
}

/** To standard error, which carries all that is not the result. */
export function printNote(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printError(message: string): void {
  printNote(`ionwave: ${message}`);
}

export function printWarnings(warnings: Warning[]): void {
  for (const { code, message } of warnings) {
    printNote(wrap(`warning (${code}): ${message}`).join("\n"));
  }
}

/** Rows of cells as lines with aligned columns. */
export function columns(rows: string[][], indent = "  "): string[] {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    (indent + row.map((cell, column) => cell.padEnd(width(column))).join("  ")).trimEnd(),
  );
}

import { LineError } from "../../errors.js";
import { UNREADABLE } from "../table/decode.js";

export const MAX_DEPTH = 32;
export const TOO_DEEP = `tables and arrays are nested deeper than the limit of ${MAX_DEPTH}`;
export const NOT_UTF8 = "the file is in a code page that cannot be told: save it as UTF-8.";

/** What a line that fails to parse may hold, and the remedy. */
const HINTS: [RegExp, string][] = [
  [new RegExp(UNREADABLE), `It seems that ${NOT_UTF8}`],
  [/[“”„‘’]/, 'Use straight quotes (") in place of curly ones.'],
  [/[=:[,]\s*[−–]/, "Outside quotes, write a minus sign as -."],
  [/"[A-Za-z]:\\|\\[^"\\/bfnrtu]/, "Write a path with / in place of \\."],
  [/[=:]\s*-?\d+,\d+\s*$/, "Write numbers with a decimal point."],
  [/[=:[,]\s*-?\.\d|\d\.(?:[\s,\]eE]|$)/, "Write a digit on each side of a decimal point."],
  [/=\s*[^\s"'[{]/, "Text and formulas go in quotes."],
];

/** The line and column of an offset, counted from 1. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", start)) {
    line++;
    start = at + 1;
  }
  return { line, column: offset - start + 1 };
}

/** The remedy that the text near a fault suggests, after a space; or nothing. */
export function hintAt(text: string, line: number, column: number): string {
  const source = text.split("\n", line).at(-1) ?? "";
  const near = source.slice(Math.max(0, column - 100), column + 100);
  const hint = HINTS.find(([pattern]) => pattern.test(near));
  return hint ? ` ${hint[1]}` : "";
}

export function syntaxError(line: number, column: number, problem: string): LineError {
  return new LineError(line, problem, column);
}

/** The input is wrong, and the message says how to mend it. The command line exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The dotted path of the key at fault, such as `ions[0].density`, where there is one. */
  readonly key: string | undefined;
  /** The line at fault, counted from 1, in the first file or text that the message names. */
  readonly line: number | undefined;

  constructor(message: string, key?: string, line?: number) {
    super(message);
    this.key = key;
    this.line = line;
  }
}

/** A fault in the syntax of a text. Its message starts with the place. */
export class LineError extends InputError {
  /** The message without the line's number. */
  readonly detail: string;

  constructor(line: number, problem: string, column?: number) {
    const detail = column === undefined ? problem : `column ${column}: ${problem}`;
    super(`line ${line}${column === undefined ? ":" : ","} ${detail}`, undefined, line);
    this.detail = detail;
  }
}

/** A computation failed, and the message says what to try. The command line exits with 1. */
export class SolveError extends Error {
  override readonly name = "SolveError";
}

/** Something about a result that its reader should know, with the remedy. */
export interface Warning {
  code: string;
  message: string;
}

/** The first warning of each code. */
export function distinctWarnings(warnings: Warning[]): Warning[] {
  return warnings.filter(({ code }, i) => warnings.findIndex((other) => other.code === code) === i);
}

/** An InputError in the usual form: the key, the value received, and what to do. */
export function badValue(key: string, value: unknown, remedy: string): InputError {
  return badInput(key, value, remedy, key);
}

/** As `badValue`, where the message calls the value by a phrase instead of its key. */
export function badInput(phrase: string, value: unknown, remedy: string, key?: string): InputError {
  return new InputError(`${phrase} is ${show(value)}: ${remedy}`, key);
}

/** A value as a message quotes it: on one line, and cut short when it is long. */
export function show(value: unknown): string {
  let text: string;
  try {
    text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? typeof value);
  } catch {
    text = `a ${typeof value} that cannot be shown`;
  }
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

/** A measured number as a message quotes it. */
export function rounded(value: number, digits = 3): string {
  return String(Number(value.toPrecision(digits)));
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The input is wrong, and the message says how to mend it. The command line exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The dotted path of the key at fault, such as `ions[0].density`, where there is one. */
  readonly key: string | undefined;

  constructor(message: string, key?: string) {
    super(message);
    this.key = key;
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

/** An InputError in the usual form: the key, the value received, and what to do. */
export function badValue(key: string, value: unknown, remedy: string): InputError {
  return new InputError(`${key} is ${show(value)}: ${remedy}`, key);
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

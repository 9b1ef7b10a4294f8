import { InputError, LineError } from "../../errors.js";

/** Runs `read`, and puts `place` before the message of any InputError from it. */
export function withPlace<T>(place: string, key: string | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const separator = error instanceof LineError ? ", " : ": ";
    // With a key, the fault is at that key, and the inner line is another file's.
    const line = key === undefined ? error.line : undefined;
    throw new InputError(place + separator + error.message, key ?? error.key, line);
  }
}

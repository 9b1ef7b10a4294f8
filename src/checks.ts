// Checks of values that no schema has seen: options, parameter points, files and messages.
import { badValue, InputError, show } from "./errors.js";
import { suggest } from "./suggest.js";

export function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Refuses anything but an object whose keys are all known. */
export function checkKeys(key: string, value: unknown, known: readonly string[]): void {
  if (!isTable(value)) throw badValue(key, value, "give an object.");
  const unknown = Object.keys(value).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const path = `${key}.${unknown}`;
  throw new InputError(`${path} is not known. ${suggest(unknown, known)}`, path);
}

/** As `checkKeys`, for a function's options, which messages name without a path. */
export function checkOptionNames(options: unknown, known: readonly string[]): void {
  if (!isTable(options)) throw badValue("options", options, "give an object.");
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new InputError(`Unknown option ${show(unknown)}. ${suggest(unknown, known)}`, unknown);
}

export function checkCount(
  key: string,
  value: unknown,
  min: number,
  max: number,
  why = "",
): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max)
    return value;
  throw badValue(key, value, `use a whole number from ${min} to ${max}.${why}`);
}

export function checkChoice(key: string, value: unknown, choices: readonly unknown[]): void {
  if (choices.includes(value)) return;
  throw badValue(key, value, `use ${choices.map((each) => JSON.stringify(each)).join(" or ")}.`);
}

export function checkFunction(key: string, value: unknown): void {
  if (typeof value !== "function") throw badValue(key, value, "give a function.");
}

export function checkTexts(key: string, value: unknown, example: string[]): void {
  if (Array.isArray(value) && value.every((item) => typeof item === "string")) return;
  throw badValue(key, value, `give a list such as ${JSON.stringify(example)}.`);
}

export const MAX_THREADS = 1024;

export function checkThreads(threads: number | undefined): void {
  if (threads !== undefined) checkCount("threads", threads, 1, MAX_THREADS);
}

/** Drops keys that are set to undefined, which would hide a default when spread over it. */
export function given<T extends object>(settings: T | undefined): Partial<T> {
  const entries = Object.entries(settings ?? {}).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<T>;
}

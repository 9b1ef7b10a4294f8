import { SolveError } from "../errors.js";
import type { KeyPath } from "../scenario/text/key-path.js";
import type { Collection } from "./collection.js";
import type { FitResult } from "./fit.js";
import type { RunResult } from "./result.js";
import type { StudyResult } from "./study-result.js";

export type Result = RunResult | StudyResult;

/** All that a result.json may hold. */
export type AnyResult = Result | Collection | FitResult;

/** What a result holds its bulk in: one array, or a list of them. */
export type TypedValue = Float64Array | Float64Array[];

function isTyped(value: unknown): value is TypedValue {
  if (value instanceof Float64Array) return true;
  return Array.isArray(value) && value.length > 0 && value.every((v) => v instanceof Float64Array);
}

/** Every typed value inside `value`, with the way to it. */
export function* typedValues(value: unknown, path: KeyPath = []): Generator<[KeyPath, TypedValue]> {
  if (isTyped(value)) yield [path, value];
  else if (typeof value === "object" && value !== null) {
    const entries = Array.isArray(value) ? value.entries() : Object.entries(value);
    for (const [key, item] of entries) {
      if (typeof item === "object") yield* typedValues(item, [...path, key]);
    }
  }
}

/** JSON.stringify would turn −0 into 0, and NaN and the infinities into null. */
function numberText(value: number, key: string): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0.0" : String(value);
  if (Number.isNaN(value)) throw new SolveError(`The result's ${key} is not a number.`);
  return value > 0 ? "1e999" : "-1e999";
}

function isNumbers(value: object): value is Iterable<number> {
  if (value instanceof Float64Array) return true;
  return Array.isArray(value) && value.every((item) => typeof item === "number");
}

/** Indented JSON with each array of numbers on one line. `standIns` replace the values they key. */
export function jsonText(root: object, standIns = new Map<unknown, object>()): string {
  const write = (given: unknown, key: string, indent: string): string => {
    const value = standIns.get(given) ?? given;
    if (typeof value === "number") return numberText(value, key);
    if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
    if (isNumbers(value)) return `[${Array.from(value, (v) => numberText(v, key)).join(",")}]`;
    if (ArrayBuffer.isView(value)) throw new TypeError(`${key} must be a Float64Array.`);
    const inner = `${indent}  `;
    const block = (open: string, lines: string[], close: string): string =>
      lines.length === 0
        ? open + close
        : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
    if (Array.isArray(value)) {
      const items = value.map((item) => write(item, key, inner));
      return block("[", items, "]");
    }
    const members = Object.entries(value)
      .filter(([, item]) => item !== undefined)
      .map(([name, item]) => {
        return `${JSON.stringify(name)}: ${write(item, key ? `${key}.${name}` : name, inner)}`;
      });
    return block("{", members, "}");
  };
  return `${write(root, "", "")}\n`;
}

/** As `jsonText`, with a piece for each of `runs`: a long sweep's text is never whole in memory. */
export function* jsonPieces(root: object, standIns?: Map<unknown, object>): Generator<string> {
  const { runs, ...rest } = root as { runs?: object[] };
  const head = jsonText(rest, standIns);
  if (!runs) {
    yield head;
    return;
  }
  yield `${head.slice(0, head.lastIndexOf("\n}"))},\n"runs": [\n`;
  for (const [i, run] of runs.entries()) yield (i > 0 ? "," : "") + jsonText(run, standIns);
  yield "]}\n";
}

/** The paths of a result's typed values, as JSON Pointers: `/fields/density`. */
export function typedPointers(result: object): string[] {
  const escape = (step: string | number): string =>
    `/${String(step).replaceAll("~", "~0").replaceAll("/", "~1")}`;
  return Array.from(typedValues(result), ([path]) => path.map(escape).join(""));
}

/**
 * A result as JSON, exact to the bit. Typed arrays become plain ones, and the added key
 * `float64Arrays` lists them, so that a reader restores them without knowing the result's layout.
 */
export function resultToJson(result: AnyResult): string {
  return [...resultPieces(result)].join("");
}

export function resultPieces(result: AnyResult): Generator<string> {
  return jsonPieces({ ...result, float64Arrays: typedPointers(result) });
}

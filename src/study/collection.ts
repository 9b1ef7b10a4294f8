// Results that hold several others: a sweep, and a comparison.
import type { Warning } from "../errors.js";
import { plainText } from "../scenario/formula.js";
import type { Scenario } from "../scenario/types.js";
import { tidy, unitNamed } from "../scenario/units/symbols.js";
import type { Cost, RunResult } from "./result.js";
import type { StudyResult } from "./study-result.js";

/** What a key of a scenario may be set to: a number, a formula, a number with its unit, a list... */
export type SweepValue = number | string | boolean | object;

/** One point of a sweep: the value of each varied key. */
export type SweepValues = Record<string, SweepValue>;

export interface SweepRun {
  values: SweepValues;
  result: RunResult;
}

export interface SweepResult {
  kind: "sweep";
  formatVersion: number;
  /** The scenario before any key was varied. */
  scenario: Scenario;
  vary: Record<string, SweepValue[]>;
  /** The points that were solved, with the last key of `vary` changing fastest. */
  runs: SweepRun[];
  /** The points that were not. */
  failures: { values: SweepValues; message: string }[];
  /** The parts that runs lack, because a long sweep has no room for them. */
  omitted: string[];
  warnings: Warning[];
  cost: Cost;
}

/** How far one field of a result lies from that of the first. */
export interface FieldDifference {
  /** The result's place in `runs`. */
  run: number;
  field: string;
  /** In the first result; absent for time averages. */
  time?: number;
  rootMeanSquare: number;
  largest: number;
  /** The root mean square that the two results' standard errors would explain. */
  noise?: number;
  /** Per axis: the fewer of the two results' cells. */
  cells: number[];
  /** This result less the first, in the units of the first. Only for the last time, and averages. */
  values?: Float64Array;
}

export interface Comparison {
  kind: "comparison";
  formatVersion: number;
  runs: { label: string; result: RunResult | StudyResult }[];
  differences: FieldDifference[];
  warnings: Warning[];
}

export type Collection = SweepResult | Comparison;

export function isCollection(result: { kind: string }): result is Collection {
  return result.kind === "sweep" || result.kind === "comparison";
}

/** A value as it is written after `--vary`. */
export function valueText(value: SweepValue): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** A key without the table that every constant shares. */
export function shortKey(key: string): string {
  return key.replace(/^constants\./, "");
}

export function describeValues(values: SweepValues): string {
  return Object.entries(values)
    .map(([key, value]) => `${shortKey(key)} = ${valueText(value)}`)
    .join(", ");
}

/** Every combination of the values, with the last key changing fastest. */
export function pointsOf(vary: SweepResult["vary"]): SweepValues[] {
  return Object.entries(vary).reduce<SweepValues[]>(
    (points, [key, values]) =>
      points.flatMap((point) => values.map((value) => ({ ...point, [key]: value }))),
    [{}],
  );
}

/** A number and the unit after it, if that is all the text holds. */
export function splitNumber(text: string): { number: number; unit: string } | undefined {
  const parts =
    /^([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*([\p{L}°](?:[\p{L}/ ]|\^-?\d|[⁻²³])*)?$/u.exec(
      text,
    );
  return parts ? { number: Number(parts[1]), unit: parts[2] ?? "" } : undefined;
}

/** A key's values as numbers in one unit, which is "" for bare numbers. */
export interface NumericValues {
  unit: string;
  numberOf: (value: SweepValue) => number;
}

/** In the first unit among them; undefined unless all are numbers of one kind. A 0 needs no unit. */
export function numericValues(values: SweepValue[]): NumericValues | undefined {
  const split = (value: SweepValue): ReturnType<typeof splitNumber> =>
    splitNumber(valueText(value));
  const unit = values.map((value) => split(value)?.unit).find(Boolean) ?? "";
  const common = unitNamed(plainText(unit));
  const numberOf = (value: SweepValue): number => {
    const parts = split(value);
    if (!parts) return NaN;
    if (parts.unit === unit || parts.number === 0) return parts.number;
    const own = unitNamed(plainText(parts.unit));
    return own && own.kind === common?.kind
      ? tidy((parts.number * own.factor) / common.factor)
      : NaN;
  };
  return values.map(numberOf).some(Number.isNaN) ? undefined : { unit, numberOf };
}

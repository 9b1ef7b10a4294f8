// The single numbers of one run or of several, in the units that a reader sees.
import { gridOf } from "../grid/grid.js";
import { type Side, SIDES } from "../scenario/laboratory-types.js";
import type { Result } from "../study/result-json.js";
import { type Reading, readingColumns } from "../study/run-readings.js";
import { digitsToTellApart, formatNumber, formatVarying, isRoundOff } from "./format.js";
import { factorInto, type Measure, outputMeasure, wallMeasure } from "./measures.js";
import { quantityMeasure } from "./quantity-measure.js";

/** One reading of several results, in one unit. NaN stands where a result lacks the number. */
export interface ReadingSeries {
  name: string;
  source: Reading["source"];
  measure: Measure;
  values: number[];
  errors: number[];
  theory: number[];
  /** Which of the values come from a poor fit of a wave. */
  poor: boolean[];
}

/** What is shown of results that name no quantity. */
const USUAL = ["peakDensity", "chargeSeparation", "energy"];
const MAIN_VALUES = ["ionFlux", "potential", "meanEnergy", "energySpread", "meanAngle"];
const MOST_DIGITS = 8;

function measureOf(result: Result, { name, source, wall }: Reading): Measure {
  if (wall) return wallMeasure(wall.value, result.scales);
  if (source === "quantity") return quantityMeasure(result, name);
  return outputMeasure(name, gridOf(result.scenario.domain).dimension, result.scales);
}

/** The results, without SI scales unless all have them. */
export function inCommonUnits<Each extends Result>(results: Each[]): Each[] {
  if (results.every(({ scales }) => scales)) return results;
  return results.map((result) => (result.scales ? { ...result, scales: undefined } : result));
}

/** The ends that a reader cares for: the walls, or failing those the open ends. */
export function shownSides({ scenario: { boundaries } }: Result): Side[] {
  const of = (kind: string): Side[] => SIDES.filter((side) => boundaries?.[side].kind === kind);
  return of("wall").length > 0 ? of("wall") : of("open");
}

/** The tables that a person reads have the main values at an end; the CSV has all. */
function isShown(result: Result, { source, wall }: Reading, values: number[]): boolean {
  if (!wall) return source === "quantity";
  const isAsked = Object.values(result.scenario.quantities).some(
    (asked) =>
      asked.wall === wall.side && asked.value === wall.value && asked.species === wall.species,
  );
  if (isAsked) return false;
  const wanted = wall.species ? ["ionFlux", "meanEnergy"] : MAIN_VALUES;
  return (
    wanted.includes(wall.value) && shownSides(result).includes(wall.side) && values.some(Boolean)
  );
}

export function readingSeries(given: Result[]): ReadingSeries[] {
  const results = inCommonUnits(given);
  const all = Array.from(readingColumns(results), ([name, readings]) => {
    const first = readings.findIndex(Boolean);
    const sample = readings[first] as Reading;
    const measure = measureOf(results[first], sample);
    const factors = readings.map((reading, i) =>
      reading ? factorInto(measureOf(results[i], reading), measure) : NaN,
    );
    const part = (key: "value" | "error" | "theory"): number[] =>
      readings.map((reading, i) => factors[i] * (reading?.[key] ?? NaN));
    return {
      name,
      source: sample.source,
      measure: { ...measure, factor: 1 },
      values: part("value"),
      errors: part("error"),
      theory: part("theory"),
      poor: readings.map((reading) => reading?.isPoor ?? false),
      isShown: isShown(results[first], sample, part("value")),
    };
  });
  const asked = all.filter((series) => series.isShown);
  return asked.length > 0 ? asked : all.filter(({ name }) => USUAL.includes(name));
}

/** A value with the digits that its error calls for, and that error. */
export function withError(value: number, error: number, digits = 4): string {
  if (Number.isNaN(value)) return "";
  if (isRoundOff(error, value)) return formatNumber(value, digits);
  return `${formatVarying(value, Math.max(error, 1e-3 * Math.abs(value)), 2)} ± ${formatNumber(error, 2)}`;
}

/** One value of a series. A poor fit's error means nothing, so a word takes its place. */
export function readingText(
  { values, errors, poor }: ReadingSeries,
  i: number,
  digits: number,
): string {
  return poor[i]
    ? `${formatNumber(values[i], 3)} (poor fit)`
    : withError(values[i], errors[i], digits);
}

/** A header, and then a row for each result. */
export function readingRows(results: Result[]): string[][] {
  const hasUnits = results.every(({ scales }) => scales);
  const columns = readingSeries(results).flatMap((series) => {
    const { name, measure, values, theory } = series;
    const digits = Math.min(MOST_DIGITS, digitsToTellApart(values));
    const own = [
      hasUnits ? `${name} (${measure.unit})` : name,
      ...values.map((_, i) => readingText(series, i, digits)),
    ];
    const roots = ["theory", ...theory.map((value) => withError(value, 0))];
    return theory.every(Number.isNaN) ? [own] : [own, roots];
  });
  return Array.from({ length: results.length + 1 }, (_, row) => columns.map((cells) => cells[row]));
}

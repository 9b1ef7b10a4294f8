// The lines that the summaries of runs, studies and predictions share.
import { perAxis } from "../grid/grid.js";
import { rangeOf as extremesOf } from "../plot/axis.js";
import {
  formatNumber,
  formatPercent,
  formatRange,
  formatSeconds,
  withPlainNumbers,
} from "../plot/format.js";
import { formatTime, formatValue, measureOf, UNIT_KINDS } from "../plot/measures.js";
import { describeParticles, surroundingsOf } from "../plot/readings.js";
import { Clock } from "../run/clock.js";
import type { Scales } from "../scenario/units.js";
import type { FitResult } from "../study/fit.js";
import type { Cost, ResultBase, Rows, RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { unbroken, wrap } from "./wrap.js";

/** A field's name in a table, and the factor for its numbers: SI where there are scales. */
export function shownField(field: string, scales?: Scales): { label: string; factor: number } {
  const { unit, factor } = measureOf(field.slice(field.indexOf(".") + 1), scales);
  return { label: scales || field.endsWith("meanAngle") ? `${field} (${unit})` : field, factor };
}

/** The range of a field at the last time. */
export function rangeOf(rows: Rows, factor = 1): string {
  const [low, high] = extremesOf(rows.slice(-1));
  return withPlainNumbers(formatRange(low * factor, high * factor));
}

/** The largest value of a spread or an error at the last time. */
export function largestOf(rows: Rows, factor = 1): string {
  return formatNumber(extremesOf(rows.slice(-1))[1] * factor, 2);
}

/** A time, in seconds where the scenario has a plasma. */
export function describeTime(time: number, { scales }: Pick<ResultBase, "scales">): string {
  return unbroken(formatTime(time, scales, scales ? 4 : 6));
}

export function lastTimeLines(result: ResultBase): string[] {
  return wrap(`At ${describeTime(result.times[result.times.length - 1], result)}:`);
}

function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Shows at once a length or a time that was written in SI, and read as dimensionless. */
function siLines({ scenario, scales }: ResultBase): string[] {
  if (!scales) return [];
  const inSi = (value: number, kind: string): string => unbroken(formatValue(value, kind, scales));
  const box = perAxis(scenario.domain.length).map((length) => inSi(length, "length"));
  const units = UNIT_KINDS.map((kind) => unbroken(`${kind} ${inSi(1, kind)}`));
  return [
    ...wrap(
      `In SI: a box of ${box.join(" × ")}, run for ${inSi(scenario.endTime, "time")}. ` +
        `The Debye length is ${inSi(scales.debyeLength / scales.length, "length")}.`,
    ),
    ...wrap(`Bare numbers and result.json count in: ${units.join(", ")}.`),
  ];
}

export function heading(result: RunResult | StudyResult | FitResult): string[] {
  const { title, solver, domain } = result.scenario;
  const particles = describeParticles(result, String);
  const parts = [solver.method, `${perAxis(domain.cells).join(" × ")} cells`];
  if (particles) parts.push(`${particles} particles`);
  parts.push(plural(new Clock(result.scenario).steps, "step"));
  if (solver.repetitions > 1) parts.push(`${solver.repetitions} repetitions`);
  const truncations = Object.entries(result.randomFields).flatMap(
    ([name, { terms, varianceCaptured }]) =>
      wrap(
        `${name}: ${plural(terms, "term")}, with ${formatPercent(varianceCaptured)} of the variance`,
      ),
  );
  return [
    ...(title ? wrap(title, "", "") : []),
    ...wrap(parts.map(unbroken).join(", ")),
    ...truncations,
    ...surroundingsOf(result).flatMap(([name, value]) => wrap(`${name}: ${value}`)),
    ...siLines(result),
  ];
}

export function timeSpent({ runs, reusedRuns, seconds, threads }: Cost): string {
  const reused = reusedRuns > 0 ? ` (${reusedRuns} reused)` : "";
  return `${plural(runs, "run")}${reused} in ${formatSeconds(seconds)} on ${plural(threads, "thread")}`;
}

export const FIT_NOTE = "The ± of a wave is its fit's error, without the grid's.";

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
import { formatValue, UNIT_KINDS } from "../plot/measures.js";
import { describeParticles } from "../plot/readings.js";
import { Clock } from "../run/clock.js";
import type { Cost, ResultBase, Rows, RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { unbroken, wrap } from "./fit.js";

/** The range of a field at the last time. */
export function rangeOf(rows: Rows): string {
  return withPlainNumbers(formatRange(...extremesOf(rows.slice(-1))));
}

/** The largest value of a spread or an error at the last time. */
export function largestOf(rows: Rows): string {
  return formatNumber(extremesOf(rows.slice(-1))[1], 2);
}

/** A time in the model's unit, and in seconds too where the scenario has a plasma. */
export function describeTime(time: number, { scales }: Pick<ResultBase, "scales">): string {
  const inSeconds = scales ? ` (${formatValue(time, "time", scales)})` : "";
  return unbroken(`t = ${formatNumber(time, 6)}${inSeconds}`);
}

export function lastTimeLines(result: ResultBase): string[] {
  const units = result.scales ? ", in those units" : "";
  return wrap(`At ${describeTime(result.times[result.times.length - 1], result)}${units}:`);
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
    ...wrap(`In SI: a box of ${box.join(" × ")}, run for ${inSi(scenario.endTime, "time")}.`),
    ...wrap(`The scenario's units: ${units.join(", ")}.`),
  ];
}

export function heading(result: RunResult | StudyResult): string[] {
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
    ...siLines(result),
  ];
}

export function timeSpent({ runs, reusedRuns, seconds, threads }: Cost): string {
  const reused = reusedRuns > 0 ? ` (${reusedRuns} reused)` : "";
  return `${plural(runs, "run")}${reused} in ${formatSeconds(seconds)} on ${plural(threads, "thread")}`;
}

// Differences between saved results, which may lie on different grids and count in different units.
import { InputError, rounded, type Warning } from "../errors.js";
import { type Grid, gridOf } from "../grid/grid.js";
import { resampler } from "../grid/resample.js";
import { largestMagnitude, rootMeanSquare } from "../math/vectors.js";
import { Clock } from "../run/clock.js";
import { type Kind, kindOfOutput, scaleOf } from "../scenario/units/kinds.js";
import type { Comparison, FieldDifference } from "./collection.js";
import type { Result } from "./result-json.js";
import { type FieldSet, FORMAT_VERSION } from "./result.js";
import type { Interval } from "./study-result.js";

type Member = Comparison["runs"][number];

/** Fields by name at one time, or averaged over time, with their standard errors if known. */
export interface Profiles {
  fields: Record<string, Float64Array>;
  errors?: Record<string, Float64Array>;
}

/** The standard error that a 95% interval stands for. */
export function errorOf(lower: number, upper: number): number {
  return (upper - lower) / (2 * 1.96);
}

function meanProfiles(
  fields: Profiles["fields"],
  { lower, upper }: Interval<Profiles["fields"]>,
): Profiles {
  const errors = Object.entries(upper).map(([name, row]): [string, Float64Array] => [
    name,
    row.map((value, j) => errorOf(lower[name][j], value)),
  ]);
  return { fields, errors: Object.fromEntries(errors) };
}

function rowsAt(set: FieldSet, time: number): Profiles["fields"] {
  return Object.fromEntries(Object.entries(set).map(([name, rows]) => [name, rows[time]]));
}

/** A run's fields, or a study's means, at one of its output times. */
export function profilesAt(result: Result, time: number): Profiles {
  if (result.kind === "run") {
    const { fields, standardError } = result;
    return { fields: rowsAt(fields, time), errors: standardError && rowsAt(standardError, time) };
  }
  const { lower, upper } = result.meanInterval;
  return meanProfiles(rowsAt(result.mean, time), {
    lower: rowsAt(lower, time),
    upper: rowsAt(upper, time),
  });
}

/** A result's time averages, if it has them. */
export function averageProfiles(result: Result): Profiles | undefined {
  if (result.kind === "study")
    return result.average && meanProfiles(result.average.mean, result.average.meanInterval);
  const { average } = result;
  return average && { fields: average.fields, errors: average.standardError };
}

/** What takes a field, a length or a time of one result to the units of another. */
export function unitRatio(name: string, from: Result, to: Result): number {
  if (!from.scales || !to.scales) return 1;
  const kind = kindOfOutput(name) ?? (name as Kind);
  return scaleOf(kind, from.scales) / scaleOf(kind, to.scales);
}

/** In the units of the first result. */
function longerStep(first: Result, other: Result): number {
  const own = unitRatio("time", other, first) * new Clock(other.scenario).timeStep;
  return Math.max(new Clock(first.scenario).timeStep, own);
}

/** Pairs of output times, by index, that agree to half of the longer time step. */
export function sharedTimes(first: Result, other: Result): [number, number][] {
  const ratio = unitRatio("time", other, first);
  const step = longerStep(first, other);
  const nearest = (times: number[], time: number): number =>
    times.reduce((best, t, i) => (Math.abs(t - time) < Math.abs(times[best] - time) ? i : best), 0);
  const own = other.times.map((time) => ratio * time);
  return first.times.flatMap((time, i): [number, number][] => {
    const j = nearest(own, time);
    const isClose = Math.abs(own[j] - time) <= 0.5 * step * (1 + 1e-9);
    return isClose && nearest(first.times, own[j]) === i ? [[i, j]] : [];
  });
}

function differencesOf(
  results: [Result, Result],
  profiles: [Profiles, Profiles],
): Omit<FieldDifference, "run">[] {
  const grids: Grid[] = results.map(({ scenario }) => gridOf(scenario.domain, scenario.boundaries));
  const cells = grids[0].cells.map((count, axis) => Math.min(count, grids[1].cells[axis]));
  const coarsen = grids.map((grid) => resampler(grid, cells, "cubic"));
  const shared = Object.keys(profiles[0].fields).filter((field) => field in profiles[1].fields);
  return shared.map((field) => {
    const factors = [1, unitRatio(field, results[1], results[0])];
    const [a, b] = profiles.map(({ fields }, i) => coarsen[i](fields[field]));
    const values = b.map((value, j) => factors[1] * value - a[j]);
    const [first, second] = profiles.map(({ errors }, i) =>
      errors?.[field] ? factors[i] * rootMeanSquare(errors[field]) : 0,
    );
    const noise = Math.sqrt(first * first + second * second);
    return {
      field,
      rootMeanSquare: rootMeanSquare(values),
      largest: largestMagnitude(values),
      ...(noise > 0 && { noise }),
      cells,
      values,
    };
  });
}

function comparePair(
  first: Member,
  other: Member,
  warn: (code: string, message: string) => void,
): Omit<FieldDifference, "run">[] {
  const results: [Result, Result] = [first.result, other.result];
  const [a, b] = results;
  const both = `${first.label} and ${other.label}`;
  const ratio = unitRatio("length", b, a);
  const [lengths, others] = results.map(({ scenario }) => gridOf(scenario.domain).lengths);
  if (lengths.some((length, axis) => Math.abs((ratio * others[axis]) / length - 1) > 1e-9)) {
    warn("different-boxes", `${both} have different boxes, so they are drawn but not subtracted.`);
    return [];
  }
  const pairs = sharedTimes(a, b);
  if (pairs.length === 0) {
    const message = `${both} share no output time, so their fields are drawn but not subtracted. Give both the same output.times.`;
    warn("different-times", message);
  }
  const timesOf = ([i, j]: [number, number]): number[] => [
    a.times[i],
    unitRatio("time", b, a) * b.times[j],
  ];
  const timeText = (time: number, digits: number): string =>
    a.scales
      ? `${Number(rounded(time * a.scales.time, digits)).toExponential()} s`
      : rounded(time, digits);
  const apart = pairs.map(timesOf).findLast(([t, own]) => Math.abs(t - own) > 1e-9 * t);
  if (apart) {
    const times = apart.map((time) => timeText(time, 6)).join(" against ");
    const message = `${both} have outputs on different steps (t = ${times}), which adds to their difference. Use times that fall on the steps of both.`;
    warn("different-steps", message);
  }
  if (a.average && b.average) {
    const toFirst = unitRatio("time", b, a);
    const [own, its] = [
      [a.average.from, a.average.to],
      [toFirst * b.average.from, toFirst * b.average.to],
    ];
    const slack = longerStep(a, b) * (1 + 1e-9);
    if (own.some((time, end) => Math.abs(time - its[end]) > slack)) {
      const windows = [own, its].map((ends) => ends.map((time) => timeText(time, 4)).join(" to "));
      const message = `${both} are averaged over different times (t = ${windows.join(" against ")}), which adds to their difference unless both are steady.`;
      warn("different-windows", message);
    }
  }
  const [mean, otherMean] = results.map(averageProfiles);
  const ofAverages = mean && otherMean ? differencesOf(results, [mean, otherMean]) : [];
  const ofTimes = pairs.flatMap(([i, j], pair) =>
    differencesOf(results, [profilesAt(a, i), profilesAt(b, j)]).map(({ values, ...sizes }) => ({
      ...sizes,
      time: a.times[i],
      ...(pair === pairs.length - 1 && { values }),
    })),
  );
  return [...ofAverages, ...ofTimes];
}

/** Compares each result with the first. A finer grid is interpolated onto the coarser, by cubics. */
export function compareResults(runs: Member[]): Comparison {
  const [first, ...others] = runs;
  const dimensionOf = ({ result }: Member): number => gridOf(result.scenario.domain).dimension;
  const misfit = others.find((other) => dimensionOf(other) !== dimensionOf(first));
  if (misfit) {
    throw new InputError(
      `${first.label} is in ${dimensionOf(first)}D, and ${misfit.label} in ${dimensionOf(misfit)}D: compare results of one dimension.`,
    );
  }
  const warnings: Warning[] = [];
  const warn = (code: string, message: string): void => void warnings.push({ code, message });
  const bare = runs.find(({ result }) => !result.scales);
  const members = runs.map(({ label, result }) => ({
    label,
    result: bare ? { ...result, scales: undefined } : result,
  }));
  if (bare && runs.some(({ result }) => result.scales)) {
    warn("no-units", `${bare.label} has no [plasma], so all are compared in the model's units.`);
  }
  const differences = members
    .slice(1)
    .flatMap((other, i) =>
      comparePair(members[0], other, warn).map((difference) => ({ run: i + 1, ...difference })),
    );
  for (const { label, result } of runs)
    for (const { code, message } of result.warnings) warn(code, `${label}: ${message}`);
  return { kind: "comparison", formatVersion: FORMAT_VERSION, runs, differences, warnings };
}

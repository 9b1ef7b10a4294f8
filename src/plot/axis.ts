import { InputError, rounded } from "../errors.js";
import { formatFixed, formatNumber, powerOfTen } from "./format.js";

export type Range = [low: number, high: number];

export interface Axis {
  label: string;
  unit?: string;
  /** Values are multiplied by this before they are drawn. */
  factor?: number;
  log?: boolean;
  /** Before `factor`. By default the axis spans the data. */
  range?: Range;
  /** Ticks fall on whole numbers only. */
  whole?: boolean;
  /** Labels for ticks at 0, 1, 2 and so on, in place of numbers. */
  names?: string[];
  /** Exact ends, after `factor`, that take the place of the axis's own. */
  limits?: [low?: number, high?: number];
}

/** An axis ready to draw. `range` and `ticks` are in the units of the data. */
export interface Ruler {
  label: string;
  log: boolean;
  range: Range;
  ticks: number[];
  tickLabels: string[];
}

const TICKS = 5;
/** A variation smaller than this share of the values is round-off, and is drawn flat. */
const FLAT = 1e-9;

/** The least and greatest of the finite values that exceed `above`. */
export function rangeOf(arrays: ArrayLike<number>[], above = -Infinity): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value < low && value > above) low = value;
      if (value > high && value < Infinity) high = value;
    }
  }
  return low <= high ? [low, high] : [0, 0];
}

/** The outer edges of evenly spaced cells with these centres. */
export function edgesOf(centres: ArrayLike<number>): Range {
  const last = centres.length - 1;
  const half = (centres[last] - centres[0]) / (2 * Math.max(1, last));
  return [centres[0] - half, centres[last] + half];
}

/** A range that has a width, and `margin` of that width to spare at each end. */
export function widened([low, high]: Range, margin = 0): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < 1e-290) return [-1, 1];
  const spare = high - low > FLAT * size ? margin * (high - low) : 0.05 * size;
  return [low - spare, high + spare];
}

function roundStep(least: number): number {
  const decade = Number(`1e${Math.floor(Math.log10(least))}`);
  return decade * ([1, 2, 5].find((step) => step * decade >= 0.8 * least) ?? 10);
}

export function titleOf({ label, unit }: Axis, exponent = 0): string {
  const units = [exponent === 0 ? "" : powerOfTen(exponent), unit ?? ""].join(" ").trim();
  return units ? `${label} (${units})` : label;
}

function linearRuler(axis: Axis, range: Range): Ruler {
  const { factor = 1 } = axis;
  const [low, high] = [range[0] * factor, range[1] * factor];
  const step = Math.max(roundStep((high - low) / TICKS), axis.whole ? 1 : 0);
  const values: number[] = [];
  for (let i = Math.ceil(low / step - 1e-6); i <= high / step + 1e-6; i++) values.push(i * step);

  const magnitude = Math.floor(Math.log10(Math.max(-low, high)));
  const exponent = magnitude < -2 || magnitude > 3 ? magnitude : 0;
  const decimals = Math.max(0, exponent - Math.floor(Math.log10(step) + 1e-6));
  return {
    label: titleOf(axis, exponent),
    log: false,
    range,
    ticks: values.map((value) => value / factor),
    tickLabels: values.map((value) => formatFixed(value / 10 ** exponent, decimals)),
  };
}

/** The exponents of evenly spaced powers of ten that enclose the range. */
function decadeTicks([low, high]: Range): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const stride = Math.ceil((last - first) / (TICKS + 1));
  const count = 1 + Math.ceil((last - first) / stride);
  return Array.from({ length: count }, (_, i) => last - (count - 1 - i) * stride);
}

/** The numbers 1, 2 and 5 times a power of ten that enclose a short range. */
function fineTicks([low, high]: Range): number[] {
  const first = Math.floor(Math.log10(low)) - 1;
  const all = [0, 1, 2, 3, 4].flatMap((i) => [1, 2, 5].map((m) => Number(`${m}e${first + i}`)));
  const start = all.findLastIndex((tick) => tick <= low);
  const end = all.findIndex((tick) => tick >= high);
  return all.slice(start, Math.max(start + 1, end) + 1);
}

function logRuler(axis: Axis, range: Range): Ruler {
  const { factor = 1 } = axis;
  const shown: Range = range[0] > 0 ? [range[0] * factor, range[1] * factor] : [0.1, 1];
  const exponents = shown[1] > 20 * shown[0] ? decadeTicks(shown) : undefined;
  const values = exponents?.map((exponent) => 10 ** exponent) ?? fineTicks(shown);
  const ticks = values.map((value) => value / factor);
  return {
    label: titleOf(axis),
    log: true,
    range: [ticks[0], ticks[ticks.length - 1]],
    ticks,
    tickLabels: exponents?.map(powerOfTen) ?? values.map((value) => formatNumber(value)),
  };
}

function namedRuler(axis: Axis, names: string[]): Ruler {
  const range: Range = [-0.5, names.length - 0.5];
  const ticks = names.map((_, i) => i);
  return { label: titleOf(axis), log: false, range, ticks, tickLabels: names };
}

/** The ruler that runs exactly between the axis's limits. An end without one stays that of `own`. */
function limitedRuler(axis: Axis, own: Ruler): Ruler {
  const { factor = 1, limits = [] } = axis;
  const [low, high] = own.range.map((end, i) => limits[i] ?? end * factor);
  const span = `${titleOf(axis)} would run from ${formatNumber(low)} to ${formatNumber(high)}`;
  if (axis.log && low <= 0) throw new InputError(`${span}: a log axis needs limits above 0.`);
  if (!(high - low > 10 * FLAT * Math.max(-low, high))) {
    throw new InputError(`${span}: give an upper limit above the lower one.`);
  }
  const range: Range = [low / factor, high / factor];
  const rulers = axis.log ? [logRuler(axis, range), linearRuler(axis, range)] : [];
  const isInside = (tick: number): boolean =>
    tick > 0.999999 * range[0] && tick < 1.000001 * range[1];
  // A short stretch of a log axis holds too few round powers to be read by them.
  const ruler = rulers.find(({ ticks }) => ticks.filter(isInside).length > 1);
  if (!ruler) return { ...linearRuler(axis, range), log: own.log };
  const { label, ticks, tickLabels } = ruler;
  return {
    label,
    log: true,
    range,
    ticks: ticks.filter(isInside),
    tickLabels: tickLabels.filter((_, i) => isInside(ticks[i])),
  };
}

/** The range of the data within the limits, so that an open end's margin ignores what is cut off. */
function shownRange({ factor = 1, limits = [] }: Axis, data: ArrayLike<number>[]): Range {
  const [low = -Infinity, high = Infinity] = limits;
  const [least, most] = rangeOf(data);
  const shown: Range = [Math.max(least, low / factor), Math.min(most, high / factor)];
  return shown[0] < shown[1] ? shown : [least, most];
}

/** Chooses an axis's range and ticks. Very large or small values put a power of ten in the label. */
export function rulerOf(axis: Axis, data: ArrayLike<number>[] = [], margin = 0): Ruler {
  if (axis.names) return namedRuler(axis, axis.names);
  const { range } = axis;
  const own = axis.log
    ? logRuler(axis, range && range[0] > 0 ? range : rangeOf(data, 0))
    : linearRuler(axis, range ? widened(range) : widened(shownRange(axis, data), margin));
  return axis.limits ? limitedRuler(axis, own) : own;
}

/** `axis` with a reader's changes. Those that would show nothing of `data` are refused. */
export function viewedAxis<Own extends Axis>(
  axis: Own,
  change: Pick<Axis, "log" | "limits"> | undefined,
  data: ArrayLike<number>[],
): Own {
  if (change?.log && rangeOf(data)[1] <= 0) {
    throw new InputError(`${titleOf(axis)} has no value above 0: leave its axis linear.`);
  }
  if (change?.limits) {
    const [low = -Infinity, high = Infinity] = change.limits;
    const [least, most] = rangeOf(data).map((end) => end * (axis.factor ?? 1));
    if (low < high && (low > most || high < least)) {
      throw new InputError(
        `${titleOf(axis)} runs from ${rounded(least)} to ${rounded(most)}, and the limits leave all of that out.`,
      );
    }
  }
  return { ...axis, ...change };
}

/** The place of a value on a ruler: 0 at its low end and 1 at its high end. */
export function shareOf({ log, range: [low, high] }: Ruler, value: number): number {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** The inverse of `shareOf`. */
export function valueAt({ log, range: [low, high] }: Ruler, share: number): number {
  return log ? low * (high / low) ** share : low + share * (high - low);
}

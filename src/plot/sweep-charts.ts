// Each reading of a sweep against each varied key.
import {
  describeValues,
  numericValues,
  shortKey,
  type SweepResult,
  type SweepValue,
  valueText,
} from "../study/collection.js";
import type { Axis } from "./axis.js";
import type { Content, Html } from "./html.js";
import { figureGrid, paragraph, section } from "./layout.js";
import { type Line, lineChart } from "./line-chart.js";
import { readingSeries, type ReadingSeries } from "./reading-table.js";
import { spreadIndices } from "./thin.js";

export const MOST_CURVES = 8;
const MOST_CHARTS = 36;
const MOST_DOTS = 40;

interface Scale {
  axis: Axis;
  place(value: SweepValue): number;
  /** Whether anything lies between its values. */
  isNumeric: boolean;
}

/** Whether the values span a factor of 8 or more, in steps that are more alike as ratios. */
function isLogarithmic(numbers: number[]): boolean {
  const sorted = numbers.toSorted((a, b) => a - b);
  const [low, middle, high] = [sorted[0], sorted[sorted.length >> 1], sorted[sorted.length - 1]];
  if (!(low > 0 && high >= 8 * low)) return false;
  return sorted.length > 2 && middle - low < 0.35 * (high - low);
}

function scaleOf(key: string, values: SweepValue[]): Scale {
  const numeric = numericValues(values);
  if (numeric) {
    const { unit, numberOf } = numeric;
    const axis = { label: shortKey(key), unit, log: isLogarithmic(values.map(numberOf)) };
    return { axis, place: numberOf, isNumeric: true };
  }
  const names = values.map(valueText);
  return {
    axis: { label: shortKey(key), names, range: [-0.5, names.length - 0.5] },
    place: (value) => names.indexOf(valueText(value)),
    isNumeric: false,
  };
}

/** The places in `runs` of the points that differ only in `key`, by the values of the other keys. */
function curvesAlong(
  { runs }: SweepResult,
  key: string,
  scale: Scale,
  most: number,
): [string, number[]][] {
  const groups = new Map<string, number[]>();
  runs.forEach(({ values }, i) => {
    const others = Object.entries(values).filter(([other]) => other !== key);
    const label = describeValues(Object.fromEntries(others));
    groups.set(label, [...(groups.get(label) ?? []), i]);
  });
  const place = (i: number): number => scale.place(runs[i].values[key]);
  const all = [...groups];
  return spreadIndices(all.length, most).map((i) => [
    all[i][0],
    all[i][1].toSorted((a, b) => place(a) - place(b)),
  ]);
}

function readingChart(sweep: SweepResult, key: string, series: ReadingSeries): Html {
  const { name, measure, errors, theory, poor } = series;
  const values = series.values.map((value, i) => (poor[i] ? NaN : value));
  const scale = scaleOf(key, sweep.vary[key]);
  // Poor fits need a colour that no curve has.
  const curves = curvesAlong(sweep, key, scale, MOST_CURVES - (poor.includes(true) ? 1 : 0));
  const lines = curves.flatMap(([label, points], colour): Line[] => {
    const x = points.map((i) => scale.place(sweep.runs[i].values[key]));
    const [lower, upper] = [-1, 1].map((sign) => points.map((i) => values[i] + sign * errors[i]));
    const dots = x.length <= MOST_DOTS;
    const bars = dots && points.some((i) => errors[i] > 0) ? { lower, upper } : undefined;
    const y = points.map((i) => values[i]);
    const own = { label: label || undefined, colour, x, y, bars, dots, unjoined: !scale.isNumeric };
    if (points.every((i) => Number.isNaN(theory[i]))) return [own];
    const root = { x, y: points.map((i) => theory[i]), dashed: true };
    return [
      { ...own, label: label || "measured", unjoined: dots },
      { ...root, colour: label ? colour : 1, label: colour === 0 ? "kinetic theory" : undefined },
    ];
  });
  // A saved figure has no warnings beside it, so poor fits are a series of their own.
  const doubted = curves.flatMap(([, points]) => points.filter((i) => poor[i]));
  if (doubted.length > 0) {
    const x = doubted.map((i) => scale.place(sweep.runs[i].values[key]));
    const y = doubted.map((i) => series.values[i]);
    lines.push({ label: "poor fit", colour: Math.max(2, curves.length), x, y, unjoined: true });
  }
  const all = series.values;
  const log = isLogarithmic(all) && Math.max(...all) > 100 * Math.min(...all);
  return lineChart({
    title: `${name} against ${shortKey(key)}`,
    x: scale.axis,
    y: { ...measure, log },
    lines,
  });
}

export function readingCharts(sweep: SweepResult): Content {
  const varied = Object.keys(sweep.vary).filter((key) => sweep.vary[key].length > 1);
  const series = readingSeries(sweep.runs.map(({ result }) => result));
  const pairs = series.flatMap((each) => varied.map((key) => ({ key, each })));
  if (pairs.length === 0) return undefined;
  return section(
    "Quantities",
    series.some(({ errors }) => errors.some((error) => error > 0)) &&
      paragraph(
        "Bars show the error of a fit, or one standard error. Many are smaller than their dots.",
      ),
    pairs.length > MOST_CHARTS && paragraph(`${MOST_CHARTS} of ${pairs.length} figures are shown.`),
    figureGrid(pairs.slice(0, MOST_CHARTS).map(({ key, each }) => readingChart(sweep, key, each))),
  );
}

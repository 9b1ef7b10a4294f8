import * as Plot from "@observablehq/plot";
import type { Cell } from "../io/csv.js";
import { type Axis, type Range, type Ruler, rulerOf, viewedAxis } from "./axis.js";
import { cellOf, figureOf, headingOf } from "./figure.js";
import { boxFor, drawFrame } from "./frame.js";
import type { Content, Html, View } from "./html.js";
import { DASHES, type Key, legend, seriesColour } from "./legend.js";
import { outlineIndices } from "./thin.js";

export interface Line {
  /** Lines without a label stay out of the legend. */
  label?: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** The number of a series colour; by default the line's place in the list. */
  colour?: number;
  dashed?: boolean;
  /** Marks each point. */
  dots?: boolean;
  /** Draws only the marks: nothing is known of what lies between the points. */
  unjoined?: boolean;
  /** The ends of an error bar at each point. */
  bars?: { lower: ArrayLike<number>; upper: ArrayLike<number> };
}

export interface Band {
  label?: string;
  x: ArrayLike<number>;
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
  colour?: number;
  opacity?: number;
}

export interface LineChart {
  title: string;
  x: Axis;
  y: Axis;
  lines: Line[];
  bands?: Band[];
}

const BAND_OPACITY = 0.2;

/** A page holds a chart's data whole up to this many numbers. */
const MOST_NUMBERS = 5000;

/** The rulers that marks are drawn against. */
export interface Plane {
  x: Ruler;
  y: Ruler;
  /** Cuts the marks at the frame, for rulers that may not span them. */
  clip: boolean;
  /** Into how many stretches a long curve is thinned. */
  stretches?: number;
}

/** Reads an array by index. What a log axis cannot show becomes a gap. */
function reader(values: ArrayLike<number>, ruler: Ruler): (i: number) => number {
  return (i) => (ruler.log && values[i] <= 0 ? NaN : values[i]);
}

/** Reads the lower ends of bands and bars, which go down to the frame on a log axis. */
function floorReader(values: ArrayLike<number>, ruler: Ruler): (i: number) => number {
  return (i) => (ruler.log && values[i] <= 0 ? ruler.range[0] : values[i]);
}

/** The points from the last before `range` to the first after it. */
function indicesWithin(x: ArrayLike<number>, [low, high]: Range): number[] {
  const all = Array.from({ length: x.length }, (_, i) => i);
  const reaches = (i: number): boolean =>
    i > 0 && Math.max(x[i - 1], x[i]) >= low && Math.min(x[i - 1], x[i]) <= high;
  if (x.length < 2) return all;
  const first = all.findIndex(reaches);
  return first < 0 ? [] : all.slice(first - 1, all.findLastIndex(reaches) + 1);
}

/** The points to draw. A curve is thinned only after it is cut, so that limits show more of it. */
function drawnIndices(
  plane: Plane,
  x: ArrayLike<number>,
  low: ArrayLike<number>,
  high = low,
): number[] {
  if (!plane.clip) return outlineIndices(low, high, plane.stretches);
  const within = indicesWithin(x, plane.x.range);
  const [lows, highs] = [low, high].map((values) => within.map((i) => values[i]));
  return outlineIndices(lows, highs, plane.stretches).map((i) => within[i]);
}

export function lineMarks(lines: Line[], plane: Plane): Plot.Markish {
  return lines.map((line, index) => {
    const colour = seriesColour(line.colour ?? index);
    const points = drawnIndices(plane, line.x, line.y);
    const across = { x: reader(line.x, plane.x), clip: plane.clip };
    const position = { ...across, y: reader(line.y, plane.y) };
    const { bars } = line;
    const ends = bars && { y1: floorReader(bars.lower, plane.y), y2: reader(bars.upper, plane.y) };
    const barMarks = ends && Plot.ruleX(points, { ...across, ...ends, stroke: colour });
    if (line.unjoined) return [barMarks, Plot.dot(points, { ...position, fill: colour, r: 3.5 })];
    const strokeDasharray = line.dashed ? DASHES : undefined;
    return [
      barMarks,
      Plot.line(points, { ...position, stroke: colour, strokeWidth: 1.7, strokeDasharray }),
      line.dots || line.y.length === 1 ? Plot.dot(points, { ...position, fill: colour }) : null,
    ];
  });
}

export function lineKeys(lines: Line[]): Key[] {
  return lines.map(({ label, dashed, unjoined, colour }, index) => ({
    label,
    dashed,
    dot: unjoined,
    colour: seriesColour(colour ?? index),
  }));
}

function bandMark(band: Band, plane: Plane): Plot.Markish {
  return Plot.areaY(drawnIndices(plane, band.x, band.lower, band.upper), {
    x: reader(band.x, plane.x),
    y1: floorReader(band.lower, plane.y),
    y2: reader(band.upper, plane.y),
    fill: seriesColour(band.colour ?? 0),
    fillOpacity: band.opacity ?? BAND_OPACITY,
    clip: plane.clip,
  });
}

/** A line or a band, as columns of a table. */
interface Series {
  label?: string;
  x: ArrayLike<number>;
  /** By the word that tells each from the others. */
  ys: [part: string, values: ArrayLike<number>][];
}

function seriesOf({ lines, bands = [] }: LineChart): Series[] {
  const edges = ({ lower, upper }: Pick<Band, "lower" | "upper">): Series["ys"] => [
    ["lower", lower],
    ["upper", upper],
  ];
  const lineOf = (colour = 0): Line | undefined =>
    lines.find((line, i) => (line.colour ?? i) === colour);
  return [
    ...lines.map(({ label, x, y, bars }): Series => {
      return { label, x, ys: [["", y], ...(bars ? edges(bars) : [])] };
    }),
    ...bands.map((band) => {
      return { label: band.label ?? lineOf(band.colour)?.label, x: band.x, ys: edges(band) };
    }),
  ];
}

function draw(chart: LineChart, view: View): Content {
  const { lines, bands = [] } = chart;
  const series = seriesOf(chart);
  const across = series.map(({ x }) => x);
  const x = rulerOf(viewedAxis(chart.x, view.x, across), across);
  // Limits across the chart fit the other axis to what lies between them.
  const up = series.flatMap((each) => {
    const kept = view.x?.limits && indicesWithin(each.x, x.range);
    return each.ys.map(([, values]) => kept?.map((i) => values[i]) ?? values);
  });
  const y = rulerOf(viewedAxis(chart.y, view.y, up), up, 0.05);
  const clip = Boolean(view.x ?? view.y ?? chart.y.limits);
  const plane = { x, y, clip, stretches: view.width && Math.ceil(2 * view.width) };
  const marks = [bands.map((band) => bandMark(band, plane)), lineMarks(lines, plane)];
  const bandKeys = bands.map(({ label, colour = 0, opacity = BAND_OPACITY }) => ({
    label,
    opacity,
    colour: seriesColour(colour),
  }));
  return [drawFrame(x, y, marks, boxFor(y, view)), legend([...lineKeys(lines), ...bandKeys])];
}

function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  return a === b || (a.length === b.length && Array.from(a).every((value, i) => value === b[i]));
}

/** Each series follows a column of its x, unless that is the x of the series before it. */
function* rowsOf(chart: LineChart, all: Series[]): Generator<Cell[]> {
  const isShared = all.every(({ x }) => areEqual(x, all[0].x));
  const columns = all.flatMap(({ label, x, ys }, i) => {
    const own = ys.map(([part, values]) => {
      return { heading: headingOf(chart.y, label, part), axis: chart.y, values };
    });
    if (i > 0 && areEqual(x, all[i - 1].x)) return own;
    return [
      { heading: headingOf(chart.x, isShared ? "" : label), axis: chart.x, values: x },
      ...own,
    ];
  });
  yield columns.map(({ heading }) => heading);
  const count = Math.max(...columns.map(({ values }) => values.length));
  for (let i = 0; i < count; i++) {
    yield columns.map(({ axis, values }) => axis.names?.[values[i]] ?? cellOf(values[i], axis));
  }
}

function thinned(series: Series): Series {
  const kept = outlineIndices(series.ys[0][1], series.ys.at(-1)?.[1]);
  const pick = (values: ArrayLike<number>): number[] => kept.map((i) => values[i]);
  return { ...series, x: pick(series.x), ys: series.ys.map(([part, y]) => [part, pick(y)]) };
}

/** A figure of curves over shaded bands, with a legend. Long curves are thinned. */
export function lineChart(chart: LineChart): Html {
  const series = seriesOf(chart);
  const numbers = series.reduce((sum, { x, ys }) => sum + x.length * ys.length, 0);
  const fewer = numbers > MOST_NUMBERS ? series.map(thinned) : series;
  const isThinned = fewer.some(({ x }, i) => x.length < series[i].x.length);
  return figureOf(
    {
      title: chart.title,
      axes: (["x", "y"] as const).filter((name) => !chart[name].names),
      draw: (view) => draw(chart, view),
      rows: () => rowsOf(chart, series),
    },
    { rows: rowsOf(chart, fewer), thinned: isThinned },
  );
}

/** The edges of the band `centre ± width`. */
export function around(centre: Float64Array, width: Float64Array): Pick<Band, "lower" | "upper"> {
  return {
    lower: centre.map((value, i) => value - width[i]),
    upper: centre.map((value, i) => value + width[i]),
  };
}

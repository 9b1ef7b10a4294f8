import * as Plot from "@observablehq/plot";
import { type Axis, rulerOf } from "./axis.js";
import { drawFrame } from "./frame.js";
import type { Html } from "./html.js";
import { figure } from "./layout.js";
import { DASHES, legend, seriesColour } from "./legend.js";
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

/** Reads an array by index. What a log axis cannot show becomes a gap. */
function reader(values: ArrayLike<number>, axis: Axis): (i: number) => number {
  return (i) => (axis.log && values[i] <= 0 ? NaN : values[i]);
}

function lineMarks(line: Line, colour: string, chart: LineChart): Plot.Markish {
  const points = outlineIndices(line.y);
  const position = { x: reader(line.x, chart.x), y: reader(line.y, chart.y) };
  if (line.unjoined) return Plot.dot(points, { ...position, fill: colour, r: 3.5 });
  const strokeDasharray = line.dashed ? DASHES : undefined;
  return [
    Plot.line(points, { ...position, stroke: colour, strokeWidth: 1.7, strokeDasharray }),
    line.dots || points.length === 1 ? Plot.dot(points, { ...position, fill: colour }) : null,
  ];
}

function bandMark(band: Band, chart: LineChart): Plot.Markish {
  return Plot.areaY(outlineIndices(band.lower, band.upper), {
    x: reader(band.x, chart.x),
    y1: reader(band.lower, chart.y),
    y2: reader(band.upper, chart.y),
    fill: seriesColour(band.colour ?? 0),
    fillOpacity: band.opacity ?? BAND_OPACITY,
  });
}

/** A figure of curves over shaded bands, with a legend. Long curves are thinned. */
export function lineChart(chart: LineChart): Html {
  const { lines, bands = [] } = chart;
  const across = [...lines, ...bands].map((series) => series.x);
  const up = [...lines.map((line) => line.y), ...bands.flatMap((band) => [band.lower, band.upper])];
  const colours = lines.map((line, i) => seriesColour(line.colour ?? i));
  const svg = drawFrame(rulerOf(chart.x, across), rulerOf(chart.y, up, 0.05), [
    bands.map((band) => bandMark(band, chart)),
    lines.map((line, i) => lineMarks(line, colours[i], chart)),
  ]);
  const keys = [
    ...lines.map(({ label, dashed, unjoined }, i) => ({
      label,
      dashed,
      dot: unjoined,
      colour: colours[i],
    })),
    ...bands.map(({ label, colour = 0, opacity = BAND_OPACITY }) => ({
      label,
      opacity,
      colour: seriesColour(colour),
    })),
  ];
  return figure(chart.title, svg, legend(keys));
}

/** The edges of the band `centre ± width`. */
export function around(centre: Float64Array, width: Float64Array): Pick<Band, "lower" | "upper"> {
  return {
    lower: centre.map((value, i) => value - width[i]),
    upper: centre.map((value, i) => value + width[i]),
  };
}

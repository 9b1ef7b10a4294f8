import * as Plot from "@observablehq/plot";
import type { QuantityResult, SobolIndex } from "../study/study-result.js";
import { type Axis, rangeOf, rulerOf, widened } from "./axis.js";
import { CHARACTER_WIDTH, drawFrame, drawSvg, scaleAcross } from "./frame.js";
import type { Html } from "./html.js";
import { figure } from "./layout.js";
import { DASHES, type Key, legend, seriesColour } from "./legend.js";

const BAR_OPACITY = 0.7;
const MOST_PARAMETERS = 12;
const LONGEST_NAME = 16;

/** The distribution of a quantity, with its mean and its threshold. */
export function histogram(title: string, axis: Axis, quantity: QuantityResult): Html {
  const { edges, counts } = quantity.histogram;
  const total = counts.reduce((sum, count) => sum + count, 0);
  const shares = counts.map((count) => (100 * count) / total);
  const rules: (Key & { at: number })[] = [
    { label: "mean", colour: "currentColor", at: quantity.mean },
  ];
  if (quantity.exceedance) {
    const at = quantity.exceedance.threshold;
    rules.push({ label: "threshold", colour: seriesColour(1), dashed: true, at });
  }
  const x = rulerOf(axis, [edges, rules.map((rule) => rule.at)], 0.04);
  const y = rulerOf({ label: "samples", unit: "%", range: [0, 1.08 * Math.max(...shares)] });
  const bars = Plot.rectY(shares, {
    x1: edges.slice(0, -1),
    x2: edges.slice(1),
    y1: 0,
    y2: shares,
    fill: seriesColour(0),
    fillOpacity: BAR_OPACITY,
    insetLeft: 0.5,
  });
  const lines = rules.map(({ at, colour, dashed }) =>
    Plot.ruleX([at], {
      stroke: colour,
      strokeWidth: 1.7,
      strokeDasharray: dashed ? DASHES : "none",
    }),
  );
  return figure(title, drawFrame(x, y, [bars, lines]), legend(rules));
}

function shortName(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
}

function indexMarks(
  names: string[],
  indices: SobolIndex[],
  order: "first" | "total",
): Plot.Markish {
  const isFirst = order === "first";
  const intervals = indices.map((index) => index[`${order}Interval`]);
  return [
    Plot.barX(indices, {
      y: names,
      x1: 0,
      x2: order,
      fill: seriesColour(isFirst ? 0 : 1),
      fillOpacity: BAR_OPACITY,
      insetTop: isFirst ? 4 : 17,
      insetBottom: isFirst ? 17 : 4,
    }),
    Plot.ruleY(intervals, { y: names, x1: "lower", x2: "upper", dy: isFirst ? -6.5 : 6.5 }),
  ];
}

/** First-order and total indices of the parameters that matter most, with their intervals. */
export function sobolChart(title: string, byParameter: Record<string, SobolIndex>): Html {
  const all = Object.entries(byParameter).sort(([, a], [, b]) => b.total - a.total);
  const names = all.slice(0, MOST_PARAMETERS).map(([name]) => name);
  const indices = names.map((name) => byParameter[name]);
  const ends = indices
    .flatMap((index) => [index.firstInterval, index.totalInterval])
    .map(({ lower, upper }) => [lower, upper]);
  const x = rulerOf({ label: "share of the variance", range: widened(rangeOf([[0, 1], ...ends])) });
  const svg = drawSvg(`Sobol indices: ${title}`, {
    width: 420,
    height: 54 + 34 * names.length,
    marginTop: 10,
    marginRight: 14,
    marginBottom: 44,
    marginLeft: 20 + CHARACTER_WIDTH * Math.max(...names.map((name) => shortName(name).length)),
    x: { ...scaleAcross(x), grid: true },
    y: { type: "band", domain: names, padding: 0, tickFormat: shortName, tickSize: 0, label: null },
    marks: [indexMarks(names, indices, "first"), indexMarks(names, indices, "total")],
  });
  const keys = ["first order", "total"].map((label, i) => ({
    label,
    colour: seriesColour(i),
    opacity: BAR_OPACITY,
  }));
  const cut = all.length > names.length ? ` (largest ${names.length} of ${all.length})` : "";
  return figure(title + cut, svg, legend([...keys, { label: "95%", colour: "currentColor" }]));
}

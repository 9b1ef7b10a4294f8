import type { Cell } from "../io/csv.js";
import * as Plot from "@observablehq/plot";
import type { QuantityResult, SobolIndex } from "../study/study-result.js";
import { type Axis, rangeOf, rulerOf, viewedAxis, widened } from "./axis.js";
import { cellOf, figureOf, headingOf } from "./figure.js";
import { boxFor, CHARACTER_WIDTH, drawFrame, drawSvg, scaleAcross } from "./frame.js";
import type { Content, Html, View } from "./html.js";
import { DASHES, type Key, legend, seriesColour } from "./legend.js";

const BAR_OPACITY = 0.7;
const MOST_PARAMETERS = 12;
const LONGEST_NAME = 16;
const ORDERS = ["first", "total"] as const;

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
  const share: Axis = { label: "samples", unit: "%", range: [0, 1.08 * Math.max(...shares)] };
  const draw = (view: View): Content => {
    const across = [edges, rules.map((rule) => rule.at)];
    const x = rulerOf(viewedAxis(axis, view.x, across), across, 0.04);
    // On a log axis the least bar must still have a height.
    const y = rulerOf(viewedAxis(share, view.y, [shares]), [shares, [50 / total]]);
    const clip = Boolean(view.x ?? view.y);
    const onRuler = (edge: number): number => (x.log && edge <= 0 ? x.range[0] : edge);
    const floor = y.log ? y.range[0] : 0;
    const bars = Plot.rectY(shares, {
      x1: edges.slice(0, -1).map(onRuler),
      x2: edges.slice(1).map(onRuler),
      y1: floor,
      y2: shares.map((value) => Math.max(floor, value)),
      fill: seriesColour(0),
      fillOpacity: BAR_OPACITY,
      insetLeft: 0.5,
      clip,
    });
    const lines = rules.map(({ at, colour, dashed }) =>
      Plot.ruleX([at], {
        stroke: colour,
        strokeWidth: 1.7,
        strokeDasharray: dashed ? DASHES : "none",
        clip,
      }),
    );
    return [drawFrame(x, y, [bars, lines], boxFor(y, view)), legend(rules)];
  };
  const rows = (): Cell[][] => [
    [headingOf(axis, "from"), headingOf(axis, "to"), headingOf(share)],
    ...shares.map((value, i) => [cellOf(edges[i], axis), cellOf(edges[i + 1], axis), value]),
  ];
  return figureOf({ title, axes: ["x", "y"], draw, rows });
}

function shortName(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
}

function indexMarks(
  names: string[],
  indices: SobolIndex[],
  order: "first" | "total",
  rowHeight: number,
): Plot.Markish {
  const isFirst = order === "first";
  const [outer, inner, shift] = [0.12, 0.5, 0.19].map((share) => share * rowHeight);
  const intervals = indices.map((index) => index[`${order}Interval`]);
  return [
    Plot.barX(indices, {
      y: names,
      x1: 0,
      x2: order,
      fill: seriesColour(isFirst ? 0 : 1),
      fillOpacity: BAR_OPACITY,
      insetTop: isFirst ? outer : inner,
      insetBottom: isFirst ? inner : outer,
    }),
    Plot.ruleY(intervals, { y: names, x1: "lower", x2: "upper", dy: isFirst ? -shift : shift }),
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
  const chart = ({ width = 420, height = 54 + 34 * names.length }: View): Html =>
    drawSvg(`${title}, as Sobol indices`, {
      width,
      height,
      marginTop: 10,
      marginRight: 14,
      marginBottom: 44,
      marginLeft: 20 + CHARACTER_WIDTH * Math.max(...names.map((name) => shortName(name).length)),
      x: { ...scaleAcross(x, width), grid: true },
      y: {
        type: "band",
        domain: names,
        padding: 0,
        tickFormat: shortName,
        tickSize: 0,
        label: null,
      },
      marks: ORDERS.map((order) => indexMarks(names, indices, order, (height - 54) / names.length)),
    });
  const keys = ["first order", "total"].map((label, i) => ({
    label,
    colour: seriesColour(i),
    opacity: BAR_OPACITY,
  }));
  const cut = all.length > names.length ? ` (largest ${names.length} of ${all.length})` : "";
  return figureOf({
    title: title + cut,
    axes: [],
    draw: (view) => [chart(view), legend([...keys, { label: "95%", colour: "currentColor" }])],
    rows: () => [
      ["parameter", ...ORDERS.flatMap((order) => [order, `${order}, lower`, `${order}, upper`])],
      ...all.map(([name, index]) => [
        name,
        ...ORDERS.flatMap((order) => {
          const { lower, upper } = index[`${order}Interval`];
          return [index[order], lower, upper];
        }),
      ]),
    ],
  });
}

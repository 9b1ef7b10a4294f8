import type { Line, LineChart } from "../plot/line-chart.js";
import { measureOf, positionMeasure } from "../plot/measures.js";

/** Curves of one field against position. */
export function profileChart(title: string, field: string, lines: Line[]): LineChart {
  return { title, x: positionMeasure("x"), y: measureOf(field), lines };
}

/** Errors on a logarithmic axis. */
export function errorChart(
  title: string,
  x: LineChart["x"],
  label: string,
  lines: Line[],
): LineChart {
  return { title, x, y: { label, log: true }, lines };
}

import { differenceRows } from "../plot/difference-table.js";
import { readingRows } from "../plot/reading-table.js";
import { spreadIndices } from "../plot/thin.js";
import { type Comparison, shortKey, type SweepResult, valueText } from "../study/collection.js";
import { fittedTable, wrap } from "./wrap.js";
import { FIT_NOTE, timeSpent } from "./summary-parts.js";

const MOST_ROWS = 20;

export function sweepSummary({ scenario, vary, runs, omitted, cost }: SweepResult): string[] {
  const shown = spreadIndices(runs.length, MOST_ROWS).map((i) => runs[i]);
  const keys = Object.keys(vary);
  const names = [
    keys.map(shortKey).join(", "),
    ...shown.map(({ values }) => keys.map((key) => valueText(values[key])).join(", ")),
  ];
  const rows = readingRows(shown.map(({ result }) => result));
  const notes = [
    Object.values(scenario.quantities).some(({ mode }) => mode) ? FIT_NOTE : "",
    shown.length < runs.length
      ? `These are ${shown.length} of ${runs.length} points; sweep.csv has all.`
      : "",
    omitted.length > 0 ? `To save memory, the runs are kept without ${omitted.join(", ")}.` : "",
    `${timeSpent(cost)}.`,
  ];
  return [
    ...(scenario.title ? wrap(scenario.title, "", "") : []),
    ...fittedTable(rows.map((row, i) => [names[i], ...row])),
    ...notes.filter(Boolean).flatMap((note) => wrap(note)),
  ];
}

export function comparisonSummary(comparison: Comparison): string[] {
  const { runs } = comparison;
  const differences = differenceRows(comparison);
  const readings = readingRows(runs.map(({ result }) => result));
  return [
    ...(differences.length > 1
      ? [...wrap(`Differences from ${runs[0].label}:`), ...fittedTable(differences)]
      : []),
    ...fittedTable(readings.map((row, i) => [i === 0 ? "" : runs[i - 1].label, ...row])),
  ];
}

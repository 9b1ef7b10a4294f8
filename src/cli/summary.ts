import { perAxis } from "../grid/grid.js";
import { METHODS } from "../scenario/methods.js";
import { Clock } from "../run/clock.js";
import type { Convergence, Cost, ResultBase, Rows, RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { columns, formatDuration, formatNumber } from "./terminal.js";

function extremes(rows: Rows): [number, number] {
  const last = rows[rows.length - 1];
  return [last.reduce((a, b) => Math.min(a, b)), last.reduce((a, b) => Math.max(a, b))];
}

export function rangeOf(rows: Rows): string {
  return extremes(rows)
    .map((value) => formatNumber(value, 4))
    .join(" to ");
}

function heading({ scenario, randomFields }: ResultBase): string[] {
  const { title, solver, domain } = scenario;
  const parts = [solver.method, `${perAxis(domain.cells).join(" × ")} cells`];
  if (METHODS[solver.method].ions === "particles") parts.push(`${solver.particles} particles`);
  parts.push(`${new Clock(scenario).steps} steps`);
  if (solver.repetitions > 1) parts.push(`${solver.repetitions} repetitions`);
  const truncations = Object.entries(randomFields).map(
    ([name, { terms, varianceCaptured }]) =>
      `${name}: ${terms} terms, with ${(100 * varianceCaptured).toFixed(3)}% of the variance`,
  );
  return [...(title ? [title] : []), parts.join(", "), ...truncations];
}

function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function timeSpent({ runs, reusedRuns, seconds, threads }: Cost): string {
  const reused = reusedRuns > 0 ? ` (${reusedRuns} reused)` : "";
  return `${plural(runs, "run")}${reused} in ${formatDuration(seconds)} on ${plural(threads, "thread")}`;
}

function particleRate({ computeSeconds, particleSteps }: Cost): string {
  if (particleSteps === 0) return "";
  return `; ${formatNumber((1e9 * computeSeconds) / particleSteps, 2)} ns a particle-step`;
}

function convergenceLines({ cells, expectedOrder, order, error }: Convergence): string[] {
  const grids = cells.map((count) => perAxis(count).join(" × "));
  const rows = Object.keys(order).map((field) => [
    field,
    order[field]?.toFixed(2) ?? "-",
    formatNumber(error[field], 2),
  ]);
  return [
    `On ${grids.join(", ")} cells (the method's order is ${expectedOrder}):`,
    ...columns([["", "observed order", `error on ${grids[0]} cells`], ...rows]),
  ];
}

export function runSummary(run: RunResult): string[] {
  const { fields, standardError, history, times, convergence } = run;
  const rows = Object.keys(fields).map((field) => [
    field,
    rangeOf(fields[field]),
    standardError
      ? `standard error up to ${formatNumber(extremes(standardError[field])[1], 2)}`
      : "",
  ]);
  const { mass, energy } = history.conserved;
  // A uniform cold plasma has no energy to compare a change with.
  const change = (series: number[]): string =>
    formatNumber((series[series.length - 1] - series[0]) / Math.max(series[0], 1e-9 * mass[0]), 2);
  return [
    ...heading(run),
    `At t = ${formatNumber(times[times.length - 1], 6)}:`,
    ...columns(rows),
    `Relative change over the run: mass ${change(mass)}, energy ${change(energy)}.`,
    ...(convergence ? convergenceLines(convergence) : []),
    `${timeSpent(run.cost)}${particleRate(run.cost)}.`,
  ];
}

function quantityLines({ quantities }: StudyResult): string[] {
  return Object.entries(quantities).map(([name, { mean, std, meanInterval, exceedance }]) => {
    const interval = `${formatNumber(meanInterval.lower, 5)} to ${formatNumber(meanInterval.upper, 5)}`;
    const risk = exceedance
      ? `; above ${exceedance.threshold} with probability ${formatNumber(exceedance.probability, 2)}`
      : "";
    return `${name}: mean ${formatNumber(mean, 5)} (${interval}), spread ${formatNumber(std)}${risk}.`;
  });
}

function sensitivityLines({ sensitivity }: StudyResult): string[] {
  if (!sensitivity?.density) return [];
  const leading = Object.entries(sensitivity.density)
    .sort(([, a], [, b]) => b.total - a.total)
    .slice(0, 5);
  return [
    `Total Sobol indices of the density: ${leading.map(([name, { total }]) => `${name} ${total.toFixed(2)}`).join(", ")}.`,
  ];
}

export function studySummary(study: StudyResult): string[] {
  const { mean, std, meanInterval, validation, verdict, times } = study;
  const rows = Object.keys(mean).map((field) => {
    const halfWidths = meanInterval.upper[field].map((row, time) =>
      row.map((upper, j) => (upper - meanInterval.lower[field][time][j]) / 2),
    );
    return [
      field,
      rangeOf(mean[field]),
      formatNumber(extremes(std[field])[1], 2),
      `±${formatNumber(extremes(halfWidths)[1], 2)}`,
      validation ? formatNumber(validation.error[field], 2) : "",
    ];
  });
  const header = [
    "",
    "mean",
    "largest spread",
    "widest 95% interval",
    validation ? "surrogate error" : "",
  ];
  return [
    ...heading(study),
    `At t = ${formatNumber(times[times.length - 1], 6)}:`,
    ...columns([header, ...rows]),
    ...quantityLines(study),
    ...sensitivityLines(study),
    `Verdict: ${verdict.level}. ${verdict.message}`,
    `${timeSpent(study.cost)}.`,
  ];
}

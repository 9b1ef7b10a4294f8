import { perAxis } from "../grid/grid.js";
import { formatFixed, formatNumber } from "../plot/format.js";
import { fitRows } from "../plot/mode-table.js";
import { quantityRows } from "../plot/run-quantities.js";
import type { Convergence, Cost, RunResult } from "../study/result.js";
import { fittedTable, wrap } from "./fit.js";
import {
  FIT_NOTE,
  heading,
  largestOf,
  lastTimeLines,
  rangeOf,
  shownField,
  timeSpent,
} from "./summary-parts.js";

function fieldLines({ fields, standardError, scales }: RunResult): string[] {
  return fittedTable(
    Object.keys(fields).map((field) => {
      const { label, factor } = shownField(field, scales);
      return [
        label,
        rangeOf(fields[field], factor),
        standardError ? `standard error up to ${largestOf(standardError[field], factor)}` : "",
      ];
    }),
  );
}

function quantityLines(run: RunResult): string[] {
  const rows = quantityRows(run).map(([name, value, unit, , theory]) => [
    name,
    value,
    run.scales ? unit : "",
    theory && `kinetic theory ${theory}`,
  ]);
  return rows.length > 0 ? ["Quantities:", ...fittedTable(rows)] : [];
}

/** Only where they were asked for, or theory has something to say. */
function modeLines(run: RunResult): string[] {
  const { fits = [] } = run.modes ?? {};
  const isSaid = Object.values(run.scenario.quantities).some(({ mode }) => mode);
  if (isSaid) return [FIT_NOTE];
  if (!fits.some(({ theory, doubt }) => theory && !doubt)) return [];
  return ["Waves in the density:", ...fittedTable(fitRows(run)), FIT_NOTE];
}

function conservationLines({ history }: RunResult): string[] {
  const { mass, energy } = history.conserved;
  // A uniform cold plasma has no energy to compare a change with.
  const change = (series: number[]): string =>
    formatNumber((series[series.length - 1] - series[0]) / Math.max(series[0], 1e-9 * mass[0]), 2);
  return wrap(`Relative change over the run: mass ${change(mass)}, energy ${change(energy)}.`);
}

function convergenceLines(
  { cells, expectedOrder, order, error }: Convergence,
  scales: RunResult["scales"],
): string[] {
  const grids = cells.map((count) => perAxis(count).join(" × "));
  const rows = Object.entries(order).map(([field, observed]) => [
    shownField(field, scales).label,
    observed === null ? "-" : formatFixed(observed, 2),
    formatNumber(error[field] * shownField(field, scales).factor, 2),
  ]);
  return [
    ...wrap(`On ${grids.join(", ")} cells (the method's order is ${expectedOrder}):`),
    ...fittedTable([["", "observed order", `error on ${grids[0]} cells`], ...rows]),
  ];
}

function particleRate({ computeSeconds, particleSteps }: Cost): string {
  if (particleSteps === 0) return "";
  return `; ${formatNumber((1e9 * computeSeconds) / particleSteps, 2)} ns a particle-step`;
}

export function runSummary(run: RunResult): string[] {
  return [
    ...heading(run),
    ...lastTimeLines(run),
    ...fieldLines(run),
    ...quantityLines(run),
    ...modeLines(run),
    ...conservationLines(run),
    ...(run.convergence ? convergenceLines(run.convergence, run.scales) : []),
    ...wrap(`${timeSpent(run.cost)}${particleRate(run.cost)}.`),
  ];
}

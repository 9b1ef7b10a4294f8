// The lines of summaries about time averages, walls and budgets.
import { formatNumber } from "../plot/format.js";
import { measureOf } from "../plot/measures.js";
import { shownSides } from "../plot/reading-table.js";
import {
  budgetRows,
  describeEnd,
  describeWindow,
  type Naming,
  wallRows,
  wallStatisticsRows,
} from "../plot/wall-readings.js";
import type { Prediction } from "../study/predict.js";
import type { ResultBase, RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { wallValueNames, windowName } from "../study/window-outputs.js";
import { fittedTable, wrap } from "./wrap.js";
import { shownField } from "./summary-parts.js";

function namingOf({ scales }: ResultBase): Naming {
  return (name) => shownField(name, scales).label;
}

export function windowLines(
  window: { from: number; to: number },
  { scales }: ResultBase,
): string[] {
  return wrap(`Averaged over ${describeWindow(window, scales)}:`);
}

/** Of the values of a wall, those that the summary gives for each species. */
const OF_SPECIES = ["ionFlux", "meanEnergy", "meanAngle"];

export function wallLines(run: RunResult): string[] {
  if (!run.walls) return [];
  return shownSides(run).flatMap((side) => {
    const [[, , ...species], ...rows] = wallRows(run, side, namingOf(run));
    const own = rows.filter(([name]) => OF_SPECIES.some((value) => name.startsWith(value)));
    const bySpecies = [
      ["", ...own.map(([name]) => name)],
      ...species.map((name, i) => [name, ...own.map((row) => row[i + 2])]),
    ];
    return [
      `At the ${describeEnd(run.scenario, side)}, with standard errors:`,
      ...fittedTable(rows.map((row) => row.slice(0, 2))),
      ...(species.length > 0 ? fittedTable(bySpecies) : []),
    ];
  });
}

export function budgetLines(run: RunResult): string[] {
  return ["Budgets of the whole run, per area:", ...fittedTable(budgetRows(run))];
}

export function wallStatisticsLines(study: StudyResult): string[] {
  if (!study.walls) return [];
  return shownSides(study).flatMap((side) => [
    `At the ${describeEnd(study.scenario, side)}:`,
    ...fittedTable([
      ["", "mean", "95% interval", "spread"],
      ...wallStatisticsRows(study, side, namingOf(study)).map((row) => row.slice(0, 4)),
    ]),
  ]);
}

export function predictedWallLines({ walls }: Prediction, study: StudyResult): string[] {
  const { scenario, scales, validation } = study;
  return shownSides(study).flatMap((side) => {
    const wall = walls?.[side];
    if (!wall) return [];
    const rows = wallValueNames(scenario).map((name) => {
      const { factor } = measureOf(name, scales);
      const error = validation?.error[windowName(side, name)];
      return [
        namingOf(study)(name, measureOf(name, scales)),
        formatNumber(wall[name] * factor, 4),
        error === undefined ? "" : `typical error ${formatNumber(error * factor, 2)}`,
      ];
    });
    return [`At the ${describeEnd(scenario, side)}:`, ...fittedTable(rows)];
  });
}

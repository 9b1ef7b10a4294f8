import { perAxis } from "../grid/grid.js";
import { asRows, shownValues } from "../plot/shown-fields.js";
import { formatFixed, formatNumber } from "../plot/format.js";
import { fitRows } from "../plot/mode-table.js";
import { quantityRows } from "../plot/run-quantities.js";
import { driftNote } from "../plot/wall-readings.js";
import type { Average } from "../run/averages/means.js";
import type { Scales } from "../scenario/units.js";
import type { Convergence, Cost, Rows, RunResult } from "../study/result.js";
import { settles } from "../study/window-outputs.js";
import { fittedTable, wrap } from "./wrap.js";
import {
  FIT_NOTE,
  heading,
  largestOf,
  lastTimeLines,
  rangeOf,
  shownField,
  timeSpent,
} from "./summary-parts.js";
import { budgetLines, wallLines, windowLines } from "./wall-summary.js";

type FieldSets = Record<"fields", Record<string, Rows>> & { standardError?: Record<string, Rows> };

/** The fields of all ions, and under them the density of each of several species. */
function fieldLines(all: FieldSets, species: [string, FieldSets][], scales?: Scales): string[] {
  const row = ({ fields, standardError }: FieldSets, field: string, name?: string): string[] => {
    const { label, factor } = shownField(field, scales);
    const shown = fields[field].map((values, t) => shownValues(field, values, fields.density[t]));
    return [
      name === undefined ? label : `  ${name}`,
      rangeOf(shown, factor),
      standardError ? `standard error up to ${largestOf(standardError[field], factor)}` : "",
    ];
  };
  return fittedTable(
    Object.keys(all.fields).flatMap((field) => [
      row(all, field),
      ...(field === "density" && species.length > 1
        ? species.map(([name, own]) => row(own, field, name))
        : []),
    ]),
  );
}

/** Where the plasma settles, its last instant says little, and is left to the report. */
function instantLines(run: RunResult): string[] {
  if (run.average && settles(run.scenario)) return [];
  return [...lastTimeLines(run), ...fieldLines(run, Object.entries(run.species ?? {}), run.scales)];
}

function averageLines(run: RunResult): string[] {
  const { average, scales } = run;
  if (!average) return [];
  const setOf = ({
    fields,
    standardError,
  }: Pick<Average, "fields" | "standardError">): FieldSets => ({
    fields: asRows(fields),
    standardError: asRows(standardError),
  });
  const species = Object.entries(average.species ?? {}).map(([name, own]): [string, FieldSets] => [
    name,
    setOf(own),
  ]);
  return [...windowLines(average, run), ...fieldLines(setOf(average), species, scales)];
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
    ...instantLines(run),
    ...averageLines(run),
    ...wallLines(run),
    ...[driftNote(run.scenario)].filter(Boolean),
    ...quantityLines(run),
    ...modeLines(run),
    ...(run.budgets ? budgetLines(run) : conservationLines(run)),
    ...(run.convergence ? convergenceLines(run.convergence, run.scales) : []),
    ...wrap(`${timeSpent(run.cost)}${particleRate(run.cost)}.`),
  ];
}

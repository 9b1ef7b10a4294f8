import { AXES, componentNames } from "../grid/grid.js";
import { Clock } from "../run/clock.js";
import { columnsOf } from "../run/diagnostics/diagnostics.js";
import { allSeries, type Conserved, type RunResult } from "../study/result.js";
import { dimensionOf } from "./field-maps.js";
import { formatCount, formatNumber, formatVarying } from "./format.js";
import type { Html } from "./html.js";
import { figureGrid, notice, paragraph, section, table } from "./layout.js";
import { lineChart } from "./line-chart.js";
import { diagnosticMeasure, energyMeasure, integralMeasure, measureOf } from "./measures.js";
import { historyTitle, undersamplingNotice } from "./undersampling.js";
import { budgetRows } from "./wall-readings.js";

const ENERGY_PARTS = {
  energy: "total",
  kineticEnergy: "ion kinetic",
  fieldEnergy: "electric field",
  electronEnergy: "electrons",
};

const BUDGET_NOTE = `Per area, over the whole run: end = start + gained − lost + external. The charge
  is that of the walls. External is the work of potentials and of the gas, or the charge from a
  wall's supply. The imbalance is what remains, as a share of the largest entry.`;

/** Up to this many records are too few to show what the run did between them. */
const FEW_RECORDS = 12;

/** Whether the history has few records, and steps that lie between them. */
export function isSparse({ history, scenario }: RunResult): boolean {
  const records = history.times.length;
  return records <= FEW_RECORDS && records - 1 < new Clock(scenario).steps;
}

function sparseNotice({ history, scenario }: RunResult): Html {
  const { steps } = new Clock(scenario);
  const missing = history.densityMap ? ", and there is no map of space and time" : "";
  return notice(
    "fair",
    `Only ${history.times.length} times were recorded, in ${formatCount(steps)} steps.`,
    `What happened between them is not known, so the points are not joined${missing}. ` +
      `For more, set output.history = ${Math.min(steps, 100)}.`,
  );
}

interface Drift {
  label: string;
  values: number[];
  change: number[];
}

function driftOf(label: string, values: number[], reference: number): Drift {
  return { label, values, change: values.map((value) => (value - values[0]) / reference) };
}

function driftsOf(conserved: Conserved, dimension: number): Drift[] {
  const { mass, energy } = conserved;
  // A uniform cold plasma at rest has no energy for a change to be relative to.
  const hasEnergy = energy[0] > 1e-14 * mass[0];
  return [
    driftOf("energy", energy, hasEnergy ? energy[0] : mass[0]),
    driftOf("mass", mass, mass[0]),
    ...componentNames("momentum", dimension).map((name, axis) =>
      driftOf(dimension > 1 ? `${AXES[axis]}-momentum` : name, conserved[name], mass[0]),
    ),
  ];
}

function driftRow({ label, values, change }: Drift): string[] {
  const largest = change.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const [start, end] = [values[0], values[values.length - 1]];
  const ends = [start, end].map((value) => formatVarying(value, end - start, 6));
  return [label, ...ends, formatNumber(largest, 2)];
}

export function diagnosticsSection(run: RunResult): Html {
  const { times, conserved } = run.history;
  const dimension = dimensionOf(run);
  const time = measureOf("time", run.scales);
  const sparse = isSparse(run);
  const points = { x: times, dots: times.length <= FEW_RECORDS, unjoined: sparse };
  const doubt = sparse ? undefined : undersamplingNotice(run, times);
  const titled = (title: string): string => historyTitle(title, doubt !== undefined);
  const energy = lineChart({
    title: titled("Energy and its parts"),
    x: time,
    y: energyMeasure(dimension, run.scales),
    lines: Object.entries(ENERGY_PARTS).map(([part, label]) => ({
      label,
      ...points,
      y: conserved[part],
    })),
  });
  const series = allSeries(run.history);
  const others = columnsOf(dimension)
    .filter(({ name, diagnostic }) => !diagnostic.integral && name in series)
    .map(({ name, diagnostic }) =>
      lineChart({
        title: titled(diagnostic.label),
        x: time,
        y: diagnosticMeasure(diagnostic, dimension, run.scales),
        lines: [{ ...points, y: series[name] }],
      }),
    );
  if (run.budgets) {
    const ions = lineChart({
      title: titled("Ions in the box"),
      x: time,
      y: integralMeasure(measureOf("density", run.scales), dimension, run.scales),
      lines: [{ ...points, y: conserved.mass }],
    });
    const [header, ...rows] = budgetRows(run);
    return section(
      "Budgets",
      sparse && sparseNotice(run),
      table(header, rows),
      paragraph(BUDGET_NOTE),
      figureGrid(ions, energy, ...others),
      doubt,
    );
  }
  const drifts = driftsOf(conserved, dimension);
  const drift = lineChart({
    title: "Change since the start",
    x: time,
    y: { label: "relative change" },
    lines: drifts.map(({ label, change }) => ({ label, ...points, y: change })),
  });
  return section(
    "Conserved quantities",
    sparse && sparseNotice(run),
    figureGrid(energy, drift, ...others),
    table(
      ["Dimensionless", "Start", "End", "Largest relative change recorded"],
      drifts.map(driftRow),
    ),
    paragraph("The change of momentum is relative to the mass times the sound speed."),
  );
}

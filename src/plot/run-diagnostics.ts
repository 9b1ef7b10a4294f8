import { AXES, componentNames } from "../grid/grid.js";
import type { Conserved, RunResult } from "../study/result.js";
import { dimensionOf } from "./field-maps.js";
import { formatNumber } from "./format.js";
import type { Html } from "./html.js";
import { figureGrid, paragraph, section, table } from "./layout.js";
import { lineChart } from "./line-chart.js";
import { energyMeasure, measureOf } from "./measures.js";

const ENERGY_PARTS = {
  energy: "total",
  kineticEnergy: "ion kinetic",
  fieldEnergy: "electric field",
  electronEnergy: "electrons",
};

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
  const ends = [values[0], values[values.length - 1]].map((value) => formatNumber(value, 6));
  return [label, ...ends, formatNumber(largest, 2)];
}

export function diagnosticsSection(run: RunResult): Html {
  const { times, conserved, chargeSeparation } = run.history;
  const dimension = dimensionOf(run);
  const drifts = driftsOf(conserved, dimension);
  const time = measureOf("time", run.scales);
  // Few records, joined by lines, would pass for a smooth history.
  const dots = times.length <= 12;
  const energy = lineChart({
    title: "Energy and its parts",
    x: time,
    y: energyMeasure(dimension, run.scales),
    lines: Object.entries(ENERGY_PARTS).map(([part, label]) => ({
      label,
      x: times,
      dots,
      y: conserved[part],
    })),
  });
  const drift = lineChart({
    title: "Change since the start",
    x: time,
    y: { label: "relative change" },
    lines: drifts.map(({ label, change }) => ({ label, x: times, dots, y: change })),
  });
  const separation = lineChart({
    title: "Departure from quasineutrality",
    x: time,
    y: { ...measureOf("density", run.scales), label: "‖n − exp φ‖" },
    lines: [{ x: times, dots, y: chargeSeparation }],
  });
  return section(
    "Conserved quantities",
    figureGrid(energy, drift, separation),
    table(["Dimensionless", "Start", "End", "Largest relative change"], drifts.map(driftRow)),
    paragraph("The change of momentum is relative to the mass times the sound speed."),
  );
}

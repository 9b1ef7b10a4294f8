// The one list of diagnostics, which the record, results, studies, plots and exports all follow.
import { componentNames } from "../../grid/grid.js";
import { chargeSeparation } from "./charge-separation.js";
import type { Diagnostic, Instant } from "./diagnostic.js";
import * as integrals from "./integrals.js";
import { peakDensity } from "./peak-density.js";

export const DIAGNOSTICS: Diagnostic[] = [
  integrals.mass,
  integrals.momentum,
  integrals.kineticEnergy,
  integrals.fieldEnergy,
  integrals.electronEnergy,
  chargeSeparation,
  peakDensity,
];

/** The diagnostics at one time, by the names of `columnsOf`. */
export type Readings = Record<string, number>;

/** One number of a diagnostic. */
export interface Column {
  name: string;
  diagnostic: Diagnostic;
  axis: number;
}

const columnsByDimension: Column[][] = [];

export function columnsOf(dimension: number): Column[] {
  return (columnsByDimension[dimension] ??= DIAGNOSTICS.flatMap((diagnostic) =>
    componentNames(diagnostic.name, diagnostic.shape === "vector" ? dimension : 1).map(
      (name, axis) => ({ name, diagnostic, axis }),
    ),
  ));
}

export function measure(columns: Column[], instant: Instant): Readings {
  const readings: Readings = {};
  for (const { name, diagnostic, axis } of columns)
    readings[name] = diagnostic.measure(instant, axis);
  return readings;
}

/** The sum of the energy's parts. */
export function energyOf({ kineticEnergy, fieldEnergy, electronEnergy }: Readings): number {
  return kineticEnergy + fieldEnergy + electronEnergy;
}

/** The numbers that a run reports at each output time. */
export function scalarNames(dimension: number): string[] {
  return ["energy", ...columnsOf(dimension).map(({ name }) => name)];
}

// What a result says of its walls and budgets, in the rows that its summary and its report share.
import type { WallIons, WallValues } from "../run/averages/means.js";
import type { Budget } from "../run/budgets.js";
import type { Side } from "../scenario/laboratory-types.js";
import type { Scenario } from "../scenario/types.js";
import type { Scales } from "../scenario/units.js";
import type { RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { wallValueNames, withSpecies } from "../study/window-outputs.js";
import { formatNumber, isRoundOff } from "./format.js";
import {
  energyMeasure,
  formatValue,
  integralMeasure,
  type Measure,
  measureOf,
} from "./measures.js";
import { withError } from "./reading-table.js";
import { readQuantity } from "./readings.js";

/** How a table names a value of a wall. */
export type Naming = (value: keyof WallValues, measure: Measure) => string;

export function describeEnd({ boundaries }: Scenario, side: Side): string {
  return `${boundaries?.[side].kind === "wall" ? "wall" : "open end"} ${side}`;
}

export function describeWindow(
  { from, to }: { from: number; to: number },
  scales?: Scales,
): string {
  return `t = ${formatValue(from, "time", scales)} to ${formatValue(to, "time", scales)}`;
}

/** What a reader of a transient's averages has to know. */
export function driftNote({ output }: Scenario): string {
  return output.average?.steady === false
    ? "The standard errors of a transient are mostly its drift, not noise."
    : "";
}

/** A header, and a row for each value, with a column for all ions and one for each of several species. */
export function wallRows(
  { walls, scenario, scales }: RunResult,
  side: Side,
  naming: Naming,
): string[][] {
  const sets = walls?.[side] ? withSpecies<WallIons>(walls[side]) : [];
  const shown = sets.length > 2 ? sets : sets.slice(0, 1);
  const rows = wallValueNames(scenario).map((name) => {
    const measure = measureOf(name, scales);
    const isOfIons = name !== "potential" && name !== "electronFlux";
    const cells = shown.map(([species, { [name]: value, ionFlux, standardError }]) => {
      if (species !== undefined && !isOfIons) return "";
      if (isOfIons && name !== "ionFlux" && ionFlux === 0) return "no ions";
      const error = isRoundOff(standardError[name], value) ? 0 : standardError[name];
      return withError(value * measure.factor, error * measure.factor);
    });
    return [naming(name, measure), ...cells];
  });
  return [
    ["", ...shown.map(([species]) => species ?? (shown.length > 1 ? "all ions" : ""))],
    ...rows,
  ];
}

/** For each value of a wall: its name, its mean and that mean's interval, and its spread and that one's. */
export function wallStatisticsRows(
  { walls, scenario, scales }: StudyResult,
  side: Side,
  naming: Naming,
): string[][] {
  const wall = walls?.[side];
  if (!wall) return [];
  return wallValueNames(scenario).map((name) => {
    const measure = measureOf(name, scales);
    const [meanInterval, stdInterval] = [wall.meanInterval, wall.stdInterval].map(
      ({ lower, upper }) => ({ lower: lower[name], upper: upper[name] }),
    );
    const { mean, interval, spread, spreadInterval } = readQuantity(
      { mean: wall.mean[name], std: wall.std[name], meanInterval, stdInterval, quantiles: [] },
      measure.factor,
    );
    return [naming(name, measure), mean, interval, spread, spreadInterval];
  });
}

/** What a budget fails to explain, as a share of all that went through it. */
export function imbalanceOf({ start, end, gained, lost, external, residual }: Budget): number {
  const turnover = Math.max(...[start, end, gained, lost, external].map(Math.abs));
  return turnover > 0 ? residual / turnover : 0;
}

/** A header, and a row for each budget. Only walls hold charge. */
export function budgetRows({ budgets, scenario, scales }: RunResult): string[][] {
  if (!budgets) return [];
  const hasWall = Object.values(scenario.boundaries ?? {}).some(({ kind }) => kind === "wall");
  const ions = integralMeasure(measureOf("density", scales), 1, scales);
  const energy = energyMeasure(1, scales);
  const row = (name: string, unit: string, budget: Budget, { factor }: Measure): string[] => [
    scales ? `${name} (${unit})` : name,
    ...(["start", "gained", "lost", "external", "end"] as const).map((entry) =>
      formatNumber(budget[entry] * factor),
    ),
    formatNumber(imbalanceOf(budget), 1),
  ];
  return [
    ["", "start", "gained", "lost", "external", "end", "imbalance"],
    row("ions", "m⁻²", budgets.ions, ions),
    row("energy", energy.unit, budgets.energy, energy),
    ...(hasWall ? [row("charge", "e/m²", budgets.charge, ions)] : []),
  ];
}

/** The flux in a unit of energy or angle. Its own unit has no SI prefix that could differ between results. */
export function spectrumMeasure(over: "energy" | "angle", scales?: Scales): Measure {
  const { unit, factor } = measureOf("ionFlux", scales);
  if (over === "angle") return { label: "flux per degree", unit, factor };
  const perEnergy = scales ? `${unit} eV⁻¹` : `${unit}/Tₑ`;
  return { label: "flux per energy", unit: perEnergy, factor: factor / (scales?.temperature ?? 1) };
}

/** From the flux in each of two or more bins with these centres, that in a unit of their axis. */
export function perUnit(flux: Float64Array, centres: Float64Array): Float64Array {
  return flux.map((value) => value / (centres[1] - centres[0]));
}

/** The share of the flux that a figure may leave out at each end of its energies. */
const CROPPED = 2e-4;
const SPARE_BINS = 3;

/** The first bin that is worth drawing of any of `fluxes`, and the one after the last. */
export function occupiedBins(fluxes: Float64Array[]): [first: number, end: number] {
  const { length } = fluxes[0];
  const firstOf = (flux: Float64Array): number => {
    let rest = CROPPED * flux.reduce((sum, value) => sum + value, 0);
    return rest > 0 ? flux.findIndex((value) => (rest -= value) < 0) : length;
  };
  const first = Math.min(...fluxes.map(firstOf));
  const end = length - Math.min(...fluxes.map((flux) => firstOf(flux.toReversed())));
  if (first >= end) return [0, length];
  return [Math.max(0, first - SPARE_BINS), Math.min(length, end + SPARE_BINS)];
}

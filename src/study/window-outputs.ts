// The outputs of a study that are means over a run's window: fields, and what reaches each end.
import { fieldNames, type Grid } from "../grid/grid.js";
import { electricField } from "../grid/stencils.js";
import { ImpactBins } from "../run/averages/impact-bins.js";
import type { Average, MeanFields, Means, WallIons, WallValues } from "../run/averages/means.js";
import { type Side, SIDES, TRANSVERSE_NAMES, WALL_VALUES } from "../scenario/laboratory-types.js";
import { hasOutlet, hasThreeComponents } from "../scenario/laboratory.js";
import type { Scenario } from "../scenario/types.js";
import type { Rows } from "./result.js";

/** The values of a wall, and its ion flux in each bin of energy and, with three velocities, of angle. */
export interface WallOutputs extends WallValues {
  fluxByEnergy: Float64Array;
  fluxByAngle?: Float64Array;
}

/** The centres of a wall's bins. */
export interface WallBins {
  energy: Float64Array;
  angle?: Float64Array;
}

/** Such as `average.density`, `walls.xMax.meanEnergy` or `walls.xMax.meanEnergy of helium`. */
export function windowName(place: Side | "average", name: string, species?: string): string {
  return ofSpecies(`${place === "average" ? place : `walls.${place}`}.${name}`, species);
}

export function ofSpecies(name: string, species?: string): string {
  return species === undefined ? name : `${name} of ${species}`;
}

/** The walls and the open ends. */
export function outletsOf({ boundaries }: Pick<Scenario, "boundaries">): Side[] {
  return SIDES.filter((side) => boundaries && boundaries[side].kind !== "mirror");
}

/**
 * Whether the plasma is meant to settle. Its averages then say more than any instant does, and their
 * standard errors are particle noise, where those of a transient are its drift.
 */
export function settles(scenario: Scenario): boolean {
  return hasOutlet(scenario) && scenario.output.average?.steady !== false;
}

export function averagedNames(scenario: Scenario): string[] {
  if (!scenario.output.average) return [];
  const transverse = hasThreeComponents(scenario) ? TRANSVERSE_NAMES : [];
  return [...fieldNames(1), ...transverse, "electronDensity"];
}

/** Those that say something: with one velocity, every angle is 0. */
export function wallValueNames(scenario: Scenario): (keyof WallValues)[] {
  return WALL_VALUES.filter((name) => name !== "meanAngle" || hasThreeComponents(scenario));
}

export function wallBins(scenario: Scenario): WallBins {
  const { energy, angle } = new ImpactBins(scenario.output.distribution).centres();
  return hasThreeComponents(scenario) ? { energy, angle } : { energy };
}

/** The flux in each bin of energy at any angle, and in each bin of angle at any energy. */
export function marginalsOf({
  energy,
  angle,
  flux,
}: WallIons["distribution"]): Required<Pick<WallOutputs, "fluxByEnergy" | "fluxByAngle">> {
  const [fluxByEnergy, fluxByAngle] = [energy, angle].map(({ length }) => new Float64Array(length));
  for (let bin = 0; bin < flux.length; bin++) {
    fluxByEnergy[Math.floor(bin / angle.length)] += flux[bin];
    fluxByAngle[bin % angle.length] += flux[bin];
  }
  return { fluxByEnergy, fluxByAngle };
}

/** A part of a result for all ions, and then for each species, with its name. */
export function withSpecies<Part>(
  all: Part & { species?: Record<string, NoInfer<Part>> },
): [species: string | undefined, Part][] {
  return [[undefined, all], ...Object.entries(all.species ?? {})];
}

type AverageSet = Pick<Average, "fields" | "standardError">;

function namedRows(
  { average, walls = {} }: Means,
  fields: (set: AverageSet) => Record<string, Float64Array>,
  values: (ions: WallIons) => WallValues,
): Record<string, Rows> {
  const rows: Record<string, Rows> = {};
  for (const [species, set] of withSpecies<AverageSet>(average)) {
    for (const [name, row] of Object.entries(fields(set)))
      rows[windowName("average", name, species)] = [row];
  }
  for (const side of SIDES) {
    for (const [species, ions] of walls[side] ? withSpecies<WallIons>(walls[side]) : []) {
      for (const name of WALL_VALUES)
        rows[windowName(side, name, species)] = [Float64Array.of(values(ions)[name])];
    }
  }
  return rows;
}

export function windowRows(means: Means, grid: Grid): Record<string, Rows> {
  const rows = namedRows(
    means,
    ({ fields }) => fields,
    (ions) => ions,
  );
  [rows[windowName("average", "electricField")]] = electricField(grid, [
    means.average.fields.potential,
  ]);
  for (const side of SIDES) {
    const wall = means.walls?.[side];
    for (const [species, ions] of wall ? withSpecies<WallIons>(wall) : []) {
      for (const [name, row] of Object.entries(marginalsOf(ions.distribution)))
        rows[windowName(side, name, species)] = [row];
    }
  }
  return rows;
}

export function windowErrors(means: Means): Record<string, Rows> {
  return namedRows(
    means,
    ({ standardError }) => standardError,
    ({ standardError }) => standardError,
  );
}

/** A copy of the averaged fields among a study's outputs. */
export function averagedFieldsIn(scenario: Scenario, outputs: Record<string, Rows>): MeanFields {
  const entries = averagedNames(scenario).map((name) => [
    name,
    outputs[windowName("average", name)][0].slice(),
  ]);
  return Object.fromEntries(entries) as MeanFields;
}

export function wallOutputsIn(side: Side, outputs: Record<string, Rows>): WallOutputs {
  const row = (name: string): Float64Array | undefined => outputs[windowName(side, name)]?.[0];
  const values = WALL_VALUES.map((name) => [name, row(name)?.[0] ?? 0]);
  const distributions = ["fluxByEnergy", "fluxByAngle"].flatMap((name) =>
    row(name) ? [[name, row(name)?.slice()]] : [],
  );
  return Object.fromEntries([...values, ...distributions]) as WallOutputs;
}

/** An estimate's bins add up to more than its flux once those below 0 are cut off. Scales them back. */
export function scaleToFlux({ ionFlux, fluxByEnergy, fluxByAngle }: WallOutputs): void {
  for (const bins of fluxByAngle ? [fluxByEnergy, fluxByAngle] : [fluxByEnergy]) {
    const total = bins.reduce((sum, flux) => sum + flux, 0);
    if (total > ionFlux) bins.set(bins.map((flux) => (flux * ionFlux) / total));
  }
}

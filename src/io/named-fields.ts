import { AXES, componentNames, fieldNames, perAxis } from "../grid/grid.js";
import { hasThreeComponents } from "../scenario/laboratory.js";
import { speciesInUse } from "../scenario/species.js";
import type { Scenario } from "../scenario/types.js";
import type { Average } from "../run/averages/means.js";
import type { Result } from "../study/result-json.js";
import type { ResultBase, Rows, RunResult } from "../study/result.js";
import type { Statistics, StudyResult } from "../study/study-result.js";
import { withSpecies } from "../study/window-outputs.js";

export type PhysicalQuantity =
  "density" | "velocity" | "potential" | "temperature" | "electricField";

/** One array over times and cells, under the name that every export gives it. */
export interface NamedField {
  /** Such as `density`, `velocityX_mean` or `helium_density`. */
  name: string;
  quantity: PhysicalQuantity;
  /** For a vector's component. */
  axis: (typeof AXES)[number] | undefined;
  /** The name without its component, and with `E` for the electric field. */
  record: string;
  rows: Rows;
}

/** In the order of exports. */
const QUANTITIES: Record<string, PhysicalQuantity> = {
  density: "density",
  velocity: "velocity",
  potential: "potential",
  temperature: "temperature",
  electricField: "electricField",
  electronDensity: "density",
};

/** The names with which other arrays of an export begin. */
const TAKEN = /^(?:average|history|scale|quantity|budget|probe|xMin|xMax|species\d+)(?:_|$)/;

/** A species' name in exports: its own, unless openPMD forbids that or it would read as something else. */
export function speciesLabel(scenario: Scenario, species: string): string {
  if (/^\w+$/.test(species) && !TAKEN.test(species)) return species;
  return `species${speciesInUse(scenario).findIndex(({ name }) => name === species) + 1}`;
}

export function speciesPrefix(scenario: Scenario, species: string | undefined): string {
  return species === undefined ? "" : `${speciesLabel(scenario, species)}_`;
}

/** The cell centres along each axis that a result has. */
export function axesOf({ axes }: Pick<ResultBase, "axes">): [string, Float64Array][] {
  return AXES.flatMap((name) => (axes[name] ? [[name, axes[name]]] : []));
}

/** A species has no potential or electrons of its own. */
function fieldsIn(
  set: Record<string, Rows | Float64Array>,
  suffix: string,
  prefix = "",
): NamedField[] {
  return Object.entries(QUANTITIES).flatMap(([stem, quantity]) => {
    if (prefix && (stem === "potential" || stem === "electronDensity")) return [];
    const isVector = quantity === "velocity" || quantity === "electricField";
    const record = prefix + (stem === "electricField" ? "E" : stem) + suffix;
    // In 1D the x component has no letter.
    return ["", "X", "Y", "Z"].flatMap((letter, index) => {
      if (!(stem + letter in set)) return [];
      const values = set[stem + letter];
      const axis = isVector ? AXES[Math.max(0, index - 1)] : undefined;
      const rows = Array.isArray(values) ? values : [values];
      return [{ name: prefix + stem + letter + suffix, quantity, axis, record, rows }];
    });
  });
}

/** `q5` for 0.05, and `q2_5` for 0.025: openPMD allows no point in a name. */
export function quantileName(probability: number): string {
  return `q${Number((100 * probability).toPrecision(12))}`.replace(/\W/g, "_");
}

function runFields(run: RunResult): NamedField[] {
  const names = componentNames("electricField", run.electricField.length);
  const electric = Object.fromEntries(run.electricField.map((rows, axis) => [names[axis], rows]));
  return [
    ...fieldsIn({ ...run.fields, ...electric }, ""),
    ...fieldsIn(run.standardError ?? {}, "_standardError"),
    ...Object.entries(run.species ?? {}).flatMap(([name, { fields }]) =>
      fieldsIn(fields, "", speciesPrefix(run.scenario, name)),
    ),
  ];
}

/** Each statistic, after the ending that it gives a name. */
export function statisticsSets<Outputs>(statistics: Statistics<Outputs>): [string, Outputs][] {
  const { mean, std, meanInterval, stdInterval, quantiles } = statistics;
  const byName = new Map(quantiles.map((q) => [`_${quantileName(q.probability)}`, q.values]));
  return [
    ["_mean", mean],
    ["_std", std],
    ["_lower", meanInterval.lower],
    ["_upper", meanInterval.upper],
    ["_std_lower", stdInterval.lower],
    ["_std_upper", stdInterval.upper],
    ...byName,
  ];
}

function studyFields(study: StudyResult): NamedField[] {
  const quantiles = study.quantiles.map(({ probability, fields }) => ({
    probability,
    values: fields,
  }));
  return statisticsSets({ ...study, quantiles }).flatMap(([suffix, set]) => fieldsIn(set, suffix));
}

/** A run's fields and their errors; a study's mean, spread, intervals and quantiles. */
export function namedFields(result: Result): NamedField[] {
  return result.kind === "run" ? runFields(result) : studyFields(result);
}

/** The same of the averages over time, in one row each. */
export function averagedFields(result: Result): NamedField[] {
  if (!result.average) return [];
  if (result.kind === "study")
    return statisticsSets(result.average).flatMap(([suffix, set]) => fieldsIn(set, suffix));
  return withSpecies<Pick<Average, "fields" | "standardError">>(result.average).flatMap(
    ([species, { fields, standardError }]) => {
      const prefix = speciesPrefix(result.scenario, species);
      return [
        ...fieldsIn(fields, "", prefix),
        ...fieldsIn(standardError, "_standardError", prefix),
      ];
    },
  );
}

/** How many named fields the result of a planned scenario will have. */
export function namedFieldCount(kind: Result["kind"], scenario: Scenario): number {
  const { domain, solver, uq, species } = scenario;
  const dimension = perAxis(domain.cells).length;
  const usual = fieldNames(dimension).length;
  if (kind === "study") return usual * (6 + new Set(uq.quantiles.map(quantileName)).size);
  const perSet = usual + (hasThreeComponents(scenario) ? 2 : 0);
  const ofSpecies = species ? speciesInUse(scenario).length * (perSet - 1) : 0;
  return perSet * (solver.repetitions > 1 ? 2 : 1) + dimension + ofSpecies;
}

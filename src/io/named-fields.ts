import { AXES, componentNames, fieldNames, perAxis } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import type { Result } from "../study/result-json.js";
import type { FieldSet, ResultBase, Rows, RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";

export type PhysicalQuantity =
  "density" | "velocity" | "potential" | "temperature" | "electricField";

/** One array over times and cells, under the name that every export gives it. */
export interface NamedField {
  /** Such as `density` or `velocityX_mean`. */
  name: string;
  quantity: PhysicalQuantity;
  /** For a vector's component. */
  axis: (typeof AXES)[number] | undefined;
  /** Such as `_mean`; empty for a run's own fields. */
  suffix: string;
  rows: Rows;
}

const QUANTITIES: PhysicalQuantity[] = [
  "density",
  "velocity",
  "potential",
  "temperature",
  "electricField",
];

/** The cell centres along each axis that a result has. */
export function axesOf({ axes }: Pick<ResultBase, "axes">): [string, Float64Array][] {
  return AXES.flatMap((name) => (axes[name] ? [[name, axes[name]]] : []));
}

function fieldsIn(set: Record<string, Rows>, suffix: string, dimension: number): NamedField[] {
  return QUANTITIES.flatMap((quantity) => {
    const isVector = quantity === "velocity" || quantity === "electricField";
    const names = isVector ? componentNames(quantity, dimension) : [quantity];
    return names.flatMap((name, index) => {
      if (!(name in set)) return [];
      const axis = isVector ? AXES[index] : undefined;
      return [{ name: name + suffix, quantity, axis, suffix, rows: set[name] }];
    });
  });
}

/** `q5` for 0.05, and `q2_5` for 0.025: openPMD allows no point in a name. */
export function quantileName(probability: number): string {
  return `q${Number((100 * probability).toPrecision(12))}`.replace(/\W/g, "_");
}

function runSets(run: RunResult): [string, FieldSet][] {
  const names = componentNames("electricField", run.electricField.length);
  const electric = Object.fromEntries(run.electricField.map((rows, axis) => [names[axis], rows]));
  const sets: [string, FieldSet][] = [["", { ...run.fields, ...electric }]];
  return run.standardError ? [...sets, ["_standardError", run.standardError]] : sets;
}

function studySets(study: StudyResult): [string, FieldSet][] {
  const { mean, std, meanInterval, stdInterval, quantiles } = study;
  const byName = new Map(quantiles.map((q) => [`_${quantileName(q.probability)}`, q.fields]));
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

/** A run's fields and their errors; a study's mean, spread, intervals and quantiles. */
export function namedFields(result: Result): NamedField[] {
  const sets = result.kind === "run" ? runSets(result) : studySets(result);
  return sets.flatMap(([suffix, set]) => fieldsIn(set, suffix, axesOf(result).length));
}

/** How many named fields the result of a planned scenario will have. */
export function namedFieldCount(kind: Result["kind"], { domain, solver, uq }: Scenario): number {
  const dimension = perAxis(domain.cells).length;
  const perSet = fieldNames(dimension).length;
  if (kind === "run") return perSet * (solver.repetitions > 1 ? 2 : 1) + dimension;
  return perSet * (6 + new Set(uq.quantiles.map(quantileName)).size);
}

// The single numbers by which a table sets runs side by side.
import type { WallIons, WallValues } from "../run/averages/means.js";
import { type Side, SIDES, WALL_VALUES } from "../scenario/laboratory-types.js";
import { errorOf } from "./compare.js";
import { allSeries, type RunResult } from "./result.js";
import type { Result } from "./result-json.js";
import type { StudyResult } from "./study-result.js";
import { hasPoorFit, waveValue } from "./waves/modes.js";

export interface Reading {
  /** The name of its column. */
  name: string;
  /** One of the scenario's quantities, a value at an end, or a diagnostic at the last output time. */
  source: "quantity" | "wall" | "diagnostic";
  /** Of a value at an end: which, and of what species if not of all. */
  wall?: { side: Side; value: keyof WallValues; species?: string };
  value: number;
  error?: number;
  /** What the kinetic dispersion relation gives. */
  theory?: number;
  /** Whether it comes from a poor fit of a wave. */
  isPoor?: boolean;
}

function wallReadings({ walls = {} }: RunResult): Reading[] {
  return SIDES.flatMap((side) => {
    const all = walls[side];
    if (!all) return [];
    const sets: [string | undefined, WallIons][] = [
      [undefined, all],
      ...Object.entries(all.species ?? {}),
    ];
    return sets.flatMap(([species, ions]) =>
      WALL_VALUES.filter(
        (value) => species === undefined || !["potential", "electronFlux"].includes(value),
      ).map((value): Reading => ({
        name: [side, species, value].filter(Boolean).join("_"),
        source: "wall",
        wall: { side, value, species },
        value: ions[value],
        error: ions.standardError[value],
      })),
    );
  });
}

/** The means of a study's quantities and of its values at the ends. */
function studyReadings({ quantities, walls = {} }: StudyResult): Reading[] {
  const own = Object.entries(quantities).map(([name, { mean, meanInterval }]): Reading => {
    const error = errorOf(meanInterval.lower, meanInterval.upper);
    return { name, source: "quantity", value: mean, error };
  });
  const ofWalls = SIDES.flatMap((side) => {
    const wall = walls[side];
    if (!wall) return [];
    return WALL_VALUES.map((value): Reading => ({
      name: `${side}_${value}`,
      source: "wall",
      wall: { side, value },
      value: wall.mean[value],
      error: errorOf(wall.meanInterval.lower[value], wall.meanInterval.upper[value]),
    }));
  });
  return [...own, ...ofWalls.filter(({ name }) => !Object.hasOwn(quantities, name))];
}

export function readingsOf(result: Result): Reading[] {
  if (result.kind === "study") return studyReadings(result);
  const { quantities = {}, quantityErrors = {} } = result;
  const own = Object.entries(quantities).map(([name, value]): Reading => {
    const error = Object.hasOwn(quantityErrors, name) ? quantityErrors[name] : undefined;
    const asked = result.scenario.quantities[name];
    const root = result.modes?.fits.find(({ mode }) => mode === asked.mode)?.theory;
    const theory = root && waveValue(root, asked);
    const isPoor = hasPoorFit(result.warnings, name);
    return { name, source: "quantity", value, error, theory, isPoor };
  });
  const others = Object.entries(allSeries(result)).map(([name, values]): Reading => ({
    name,
    source: "diagnostic",
    value: values[values.length - 1],
  }));
  const rest = [...wallReadings(result), ...others];
  return [...own, ...rest.filter(({ name }) => !Object.hasOwn(quantities, name))];
}

/** The readings of several results, by name: one entry for each result, if it has that reading. */
export function readingColumns(results: Result[]): Map<string, (Reading | undefined)[]> {
  const columns = new Map<string, (Reading | undefined)[]>();
  results.forEach((result, row) => {
    for (const reading of readingsOf(result)) {
      const column = columns.get(reading.name) ?? results.map(() => undefined);
      column[row] = reading;
      columns.set(reading.name, column);
    }
  });
  return columns;
}

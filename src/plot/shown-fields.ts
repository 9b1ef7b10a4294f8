// Which fields, and which of their cells, are worth showing in a summary or a figure.
import { gridOf } from "../grid/grid.js";
import { isWarm } from "../scenario/initial-formulas.js";
import { inflowsOf, speciesInUse } from "../scenario/species.js";
import type { ResultBase, Rows } from "../study/result.js";
import { rangeOf } from "./axis.js";

/** What figures need to know of a result. */
export type Setting = Pick<ResultBase, "scenario" | "scales">;

/** A field set of one row. */
export function asRows(fields: Record<string, Float64Array>): Record<string, Rows> {
  return Object.fromEntries(Object.entries(fields).map(([name, row]) => [name, [row]]));
}

/** The largest change of a field from one cell to a neighbour. */
function jumpAt(values: Float64Array, cell: number, cells: number[]): number {
  let largest = 0;
  let stride = values.length;
  for (const count of cells) {
    stride /= count;
    const place = Math.floor(cell / stride) % count;
    for (const step of [place > 0 ? -stride : 0, place < count - 1 ? stride : 0]) {
      const jump = Math.abs(values[cell + step] - values[cell]);
      if (jump > largest) largest = jump;
    }
  }
  return largest;
}

/**
 * Whether cold ions have broken or heated. Until then their temperature is round-off, and the change
 * of the flow across a cell: a quarter of its square.
 */
function hasHeated({ scenario }: Setting, fields: Record<string, Rows>): boolean {
  const { cells } = gridOf(scenario.domain);
  const mass = Math.max(...speciesInUse(scenario).map((species) => species.mass));
  const velocities = Object.keys(fields).filter((name) => name.startsWith("velocity"));
  const [slowest, fastest] = rangeOf(velocities.flatMap((name) => fields[name]));
  const least = 1e-14 + 1e-9 * Math.max(-slowest, fastest) ** 2 + 1e-3 * (fastest - slowest) ** 2;
  return fields.temperature.some((temperature, t) => {
    const flows = velocities.map((name) => shownValues(name, fields[name][t], fields.density[t]));
    return shownValues("temperature", temperature, fields.density[t]).some(
      (value, cell) =>
        value > mass * least &&
        flows.every((flow) => value > mass * jumpAt(flow, cell, cells) ** 2),
    );
  });
}

/** The names of the fields worth a figure: the temperature of ions that stay cold is not. */
export function shownFields(setting: Setting, fields: Record<string, Rows>): string[] {
  const { scenario } = setting;
  const makers = [...scenario.ions, ...(scenario.sources ?? []), ...inflowsOf(scenario)];
  const isCold = !makers.some(isWarm) && !hasHeated(setting, fields);
  return Object.keys(fields).filter((name) => name !== "temperature" || !isCold);
}

/** A cell with less than this share of the peak density is empty. */
const EMPTY = 1e-9;

/** A field's values, with NaN for the velocity and the temperature of cells that have no ions. */
export function shownValues(
  field: string,
  values: Float64Array,
  density: Float64Array,
): Float64Array {
  if (!/^(velocity|temperature)/.test(field)) return values;
  const least = EMPTY * rangeOf([density])[1];
  return values.map((value, i) => (density[i] > least ? value : NaN));
}

// A scenario's scalar quantities, as functions of one field at one time.
import { fieldNames, type Grid, gridOf, perAxis } from "../grid/grid.js";
import type { Quantity } from "../scenario/study-settings.js";
import type { Scenario } from "../scenario/types.js";
import type { RowQuantity } from "../uq/types.js";
import { largest, smallest } from "../math/vectors.js";

/** Linear interpolation between cell centres along each axis, across the periodic ends too. */
function valueAt(grid: Grid, point: number[]): RowQuantity["value"] {
  let corners = [{ cell: 0, weight: 1 }];
  point.forEach((x, axis) => {
    const count = grid.cells[axis];
    const position = x / grid.spacing[axis] - 0.5;
    const below = Math.floor(position);
    const share = position - below;
    corners = corners.flatMap(({ cell, weight }) => [
      { cell: cell * count + ((below + count) % count), weight: weight * (1 - share) },
      { cell: cell * count + ((below + 1) % count), weight: weight * share },
    ]);
  });
  return (cells) => corners.reduce((sum, { cell, weight }) => sum + weight * cells[cell], 0);
}

function reducer({ at, reduce }: Quantity, grid: Grid): Pick<RowQuantity, "value" | "linear"> {
  if (at !== undefined) return { value: valueAt(grid, perAxis(at)), linear: true };
  if (reduce !== "integral") return { value: reduce === "max" ? largest : smallest, linear: false };
  return {
    value: (cells) => grid.cellVolume * cells.reduce((sum, value) => sum + value, 0),
    linear: true,
  };
}

export function rowQuantities(scenario: Scenario): Record<string, RowQuantity> {
  const grid = gridOf(scenario.domain);
  const { times } = scenario.output;
  const entries = Object.entries(scenario.quantities).map(([name, quantity]) => {
    const field = fieldNames(grid.dimension).indexOf(quantity.field);
    const time = quantity.time === undefined ? times.length - 1 : times.indexOf(quantity.time);
    const row = field * times.length + time;
    return [name, { row, threshold: quantity.threshold, ...reducer(quantity, grid) }] as const;
  });
  return Object.fromEntries(entries);
}

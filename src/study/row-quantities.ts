// A scenario's scalar quantities, as functions of one row of one output.
import { type Grid, gridOf, perAxis } from "../grid/grid.js";
import { interpolator } from "../grid/resample.js";
import type { Quantity } from "../scenario/study-settings.js";
import type { Scenario } from "../scenario/types.js";
import type { RowQuantity } from "../uq/types.js";
import { largest, smallest } from "../math/vectors.js";
import { isAveraged, outputName, outputShapes } from "./outputs.js";

type Reading = Pick<RowQuantity, "value" | "linear">;

const THE_NUMBER: Reading = { value: (row) => row[0], linear: true };

function reducer({ at, reduce }: Quantity, grid: Grid): Reading {
  if (at !== undefined) return { value: interpolator(grid, perAxis(at)), linear: true };
  if (reduce !== "integral") return { value: reduce === "max" ? largest : smallest, linear: false };
  return {
    value: (cells) => grid.cellVolume * cells.reduce((sum, value) => sum + value, 0),
    linear: true,
  };
}

/** A quantity's standard error, from those of its row. Those of cells do not add up to an integral's. */
export function quantityError(
  { reduce }: Quantity,
  { value, linear }: Reading,
  row: Float64Array,
  errors: Float64Array,
): number {
  if (row.length > 1 && reduce === "integral") return 0;
  return linear ? Math.abs(value(errors)) : errors[row.indexOf(value(row))];
}

/** The index in `output.times` of a quantity's time. */
function timeIndex({ quantities, output: { times } }: Scenario, name: string): number {
  const { time } = quantities[name];
  return time === undefined ? times.length - 1 : times.indexOf(time);
}

/** The time at which a quantity was taken, given the true times of the outputs. */
export function quantityTime(scenario: Scenario, trueTimes: number[], name: string): number {
  return trueTimes[timeIndex(scenario, name)];
}

export function rowQuantities(scenario: Scenario): Record<string, RowQuantity> {
  const grid = gridOf(scenario.domain, scenario.boundaries);
  const shapes = outputShapes(scenario);
  const entries = Object.entries(scenario.quantities).map(([name, quantity]) => {
    const output = shapes.findIndex((shape) => shape.name === outputName(quantity));
    const firstRow = shapes.slice(0, output).reduce((sum, { rows }) => sum + rows, 0);
    const row = firstRow + Math.min(timeIndex(scenario, name), shapes[output].rows - 1);
    const reading = shapes[output].onGrid ? reducer(quantity, grid) : THE_NUMBER;
    const noise: RowQuantity["noise"] = (variances, cells) => {
      const error = quantityError(quantity, reading, cells, variances.map(Math.sqrt));
      return error * error;
    };
    const { threshold } = quantity;
    return [name, { row, threshold, ...reading, ...(isAveraged(quantity) && { noise }) }] as const;
  });
  return Object.fromEntries(entries);
}

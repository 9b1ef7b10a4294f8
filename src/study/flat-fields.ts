// Between field sets and the engine's flat vectors, which are indexed by field, time, then cell.
import { fieldNames, gridOf, perAxis } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import { part } from "../math/vectors.js";
import type { Layout } from "../uq/layout.js";
import type { FieldSet, Rows } from "./result.js";

const NEVER_NEGATIVE = ["density", "temperature"];

export function fieldNamesOf({ domain }: Scenario): string[] {
  return fieldNames(perAxis(domain.cells).length);
}

/** How many numbers the flat vector of a scenario's fields has. */
export function outputLength(scenario: Scenario): number {
  const rows = fieldNamesOf(scenario).length * scenario.output.times.length;
  return rows * gridOf(scenario.domain).size;
}

/** How many numbers each field has. */
export function fieldSizes(scenario: Scenario): number[] {
  const size = scenario.output.times.length * gridOf(scenario.domain).size;
  return fieldNamesOf(scenario).map(() => size);
}

/** Rows of one length, end to end. */
export function joinRows(rows: Rows): Float64Array {
  const values = new Float64Array(rows.length * rows[0].length);
  rows.forEach((row, index) => values.set(row, index * row.length));
  return values;
}

export function flatten(fields: FieldSet, names = Object.keys(fields)): Float64Array {
  return joinRows(names.flatMap((name) => fields[name]));
}

export function unflatten(scenario: Scenario, values: Float64Array): FieldSet {
  const names = fieldNamesOf(scenario);
  const { times } = scenario.output;
  const entries = names.map((name, field) => {
    const rows = part(values, field, names.length);
    return [name, times.map((_, time) => part(rows, time, times.length).slice())];
  });
  return Object.fromEntries(entries) as FieldSet;
}

/** As `unflatten`, for estimates: near a vacuum these can dip below 0, where the truth cannot. */
export function unflattenEstimate(scenario: Scenario, values: Float64Array): FieldSet {
  const fields = unflatten(scenario, values);
  for (const row of NEVER_NEGATIVE.flatMap((name) => fields[name])) {
    for (let cell = 0; cell < row.length; cell++) if (row[cell] < 0) row[cell] = 0;
  }
  return fields;
}

export function layoutOf(high: Scenario, low: Scenario): Layout {
  const [highSizes, lowSizes, highLength] = [fieldSizes(high), fieldSizes(low), outputLength(high)];
  return {
    rows: highSizes.map(() => high.output.times.length),
    sizes: (length) => (length === highLength ? highSizes : lowSizes),
  };
}

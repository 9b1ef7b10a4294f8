// Between named outputs and the engine's flat vectors, which are indexed by output, row, then cell.
import { fieldNames, perAxis } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import { part } from "../math/vectors.js";
import type { Layout } from "../uq/layout.js";
import { outputShapes } from "./outputs.js";
import type { FieldSet, Rows } from "./result.js";

/** The outputs that may lie below 0, by how their names end. */
const SIGNED = /(?:velocity[XYZ]?|potential)$/;

export function fieldNamesOf({ domain }: Scenario): string[] {
  return fieldNames(perAxis(domain.cells).length);
}

/** How many numbers each output has. */
export function outputSizes(scenario: Scenario): number[] {
  return outputShapes(scenario).map(({ rows, length }) => rows * length);
}

/** How many numbers the flat vector has. */
export function outputLength(scenario: Scenario): number {
  return outputSizes(scenario).reduce((sum, size) => sum + size);
}

export function layoutOf(high: Scenario, low: Scenario): Layout {
  const [highSizes, lowSizes, highLength] = [
    outputSizes(high),
    outputSizes(low),
    outputLength(high),
  ];
  return {
    rows: outputShapes(high).map(({ rows }) => rows),
    sizes: (length) => (length === highLength ? highSizes : lowSizes),
  };
}

/** Rows end to end. */
export function joinRows(rows: Rows): Float64Array {
  const values = new Float64Array(rows.reduce((sum, row) => sum + row.length, 0));
  let end = 0;
  for (const row of rows) values.set(row, (end += row.length) - row.length);
  return values;
}

export function flatten(fields: FieldSet, names: string[]): Float64Array {
  return joinRows(names.flatMap((name) => fields[name]));
}

/** Views of the rows of each output. */
export function splitOutputs(scenario: Scenario, values: Float64Array): Record<string, Rows> {
  let end = 0;
  const entries = outputShapes(scenario).map(({ name, rows, length }): [string, Rows] => {
    const output = values.subarray(end, (end += rows * length));
    return [name, Array.from({ length: rows }, (_, row) => part(output, row, rows))];
  });
  return Object.fromEntries(entries);
}

/** A copy of the fields alone. */
export function unflatten(scenario: Scenario, values: Float64Array): FieldSet {
  const outputs = splitOutputs(scenario, values);
  const copy = (name: string): Rows => outputs[name].map((row) => row.slice());
  return Object.fromEntries(fieldNamesOf(scenario).map((name) => [name, copy(name)])) as FieldSet;
}

/** A copy of the fields that guide the surrogate: the averaged ones, if the plasma settles. */
export function guideFields(scenario: Scenario, values: Float64Array): FieldSet {
  const outputs = Object.values(splitOutputs(scenario, values));
  const entries = fieldNamesOf(scenario).map((name, i) => [
    name,
    outputs[i].map((row) => row.slice()),
  ]);
  return Object.fromEntries(entries) as FieldSet;
}

/** A copy of an estimate. Near a vacuum or in an empty bin it can dip below 0, where the truth cannot. */
export function withoutNegatives(scenario: Scenario, estimate: Float64Array): Float64Array {
  const values = estimate.slice();
  const outputs = splitOutputs(scenario, values);
  for (const { name, role } of outputShapes(scenario)) {
    if (role === "named" || SIGNED.test(name)) continue;
    for (const row of outputs[name]) {
      for (let i = 0; i < row.length; i++) if (row[i] < 0) row[i] = 0;
    }
  }
  return values;
}

export function unflattenEstimate(scenario: Scenario, values: Float64Array): FieldSet {
  return unflatten(scenario, withoutNegatives(scenario, values));
}

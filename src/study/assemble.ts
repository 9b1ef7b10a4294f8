// From the flat records of jobs to the named parts of results.
import type { Warning } from "../errors.js";
import type { JobResult } from "../executors/job.js";
import { AXES, cellCentres, componentNames, fieldNames, type Grid } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import { scalesOf } from "../scenario/units.js";
import { fieldsOf } from "../run/fields.js";
import { Problem } from "../formulas/problem.js";
import { RecordLayout } from "../run/record.js";
import { energyOf, type Totals } from "../run/totals.js";
import {
  type Conserved,
  type Cost,
  type FieldSet,
  FORMAT_VERSION,
  type ResultBase,
} from "./result.js";

export function axesOf(grid: Grid): ResultBase["axes"] {
  const entries = grid.cells.map((_, axis) => [AXES[axis], cellCentres(grid, axis)]);
  return Object.fromEntries(entries) as ResultBase["axes"];
}

/** A field set whose rows come from `row(time, field)`; fields count in the order of their names. */
function fieldSet(
  { grid, outputSteps }: RecordLayout,
  row: (time: number, field: number) => Float64Array,
): FieldSet {
  const entries = fieldNames(grid.dimension).map((name, field) => [
    name,
    outputSteps.map((_, time) => row(time, field)),
  ]);
  return Object.fromEntries(entries) as FieldSet;
}

/** The fields of an ensemble: its moments are averaged first, and then divided. */
export function meanFields(layout: RecordLayout, { mean }: JobResult): FieldSet {
  const fields = layout.views(mean).outputs.map(({ observation }) => fieldsOf(observation));
  return fieldSet(layout, (time, field) => fields[time][field]);
}

/** The standard error of `meanFields`; undefined for a single repetition. */
export function standardErrors(
  layout: RecordLayout,
  { scatter, repetitions }: JobResult,
): FieldSet | undefined {
  if (repetitions < 2) return undefined;
  const { size, dimension } = layout.grid;
  const fields = fieldNames(dimension).length;
  return fieldSet(layout, (time, field) => {
    const start = (time * fields + field) * size;
    return scatter
      .subarray(start, start + size)
      .map((sum) => Math.sqrt(sum / (repetitions * (repetitions - 1))));
  });
}

export function conservedOf(totals: Totals[]): Conserved {
  const momenta = componentNames("momentum", totals[0].momentum.length).map(
    (name, axis): [string, number[]] => [name, totals.map(({ momentum }) => momentum[axis])],
  );
  return {
    mass: totals.map(({ mass }) => mass),
    ...Object.fromEntries(momenta),
    energy: totals.map(energyOf),
    kineticEnergy: totals.map(({ kineticEnergy }) => kineticEnergy),
    fieldEnergy: totals.map(({ fieldEnergy }) => fieldEnergy),
    electronEnergy: totals.map(({ electronEnergy }) => electronEnergy),
  };
}

/** What every result of a planned scenario has. */
export function resultBase(scenario: Scenario, warnings: Warning[], cost: Cost): ResultBase {
  const { grid, clock, outputSteps } = new RecordLayout(scenario);
  const randomFields: ResultBase["randomFields"] = {};
  for (const [name, { modes, varianceCaptured }] of Problem.of(scenario).fields) {
    randomFields[name] = { terms: modes.length, varianceCaptured };
  }
  return {
    formatVersion: FORMAT_VERSION,
    scenario,
    axes: axesOf(grid),
    times: outputSteps.map((step) => clock.timeAt(step)),
    ...(scenario.plasma && { scales: scalesOf(scenario.plasma) }),
    randomFields,
    warnings,
    cost,
  };
}

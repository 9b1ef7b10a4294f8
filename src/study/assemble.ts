// From the flat records of jobs to the named parts of results.
import type { Warning } from "../errors.js";
import type { JobResult } from "../executors/job.js";
import { AXES, cellCentres, type Grid } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import { scalesOf } from "../scenario/units.js";
import { Averages } from "../run/averages/averages.js";
import { type Means, meansOf } from "../run/averages/means.js";
import { fieldsOf, speciesFields } from "../run/fields.js";
import { Problem } from "../formulas/problem.js";
import { RecordLayout } from "../run/record.js";
import { type Column, energyOf, type Readings } from "../run/diagnostics/diagnostics.js";
import {
  type Conserved,
  type Series,
  type Cost,
  type FieldSet,
  FORMAT_VERSION,
  type ResultBase,
} from "./result.js";

export function axesOf(grid: Grid): ResultBase["axes"] {
  const entries = grid.cells.map((_, axis) => [AXES[axis], cellCentres(grid, axis)]);
  return Object.fromEntries(entries) as ResultBase["axes"];
}

/** A field set whose rows come from `row`, which gets each field's name and its place among them. */
function fieldSet(
  { fieldNames, outputSteps }: RecordLayout,
  row: (time: number, name: string, field: number) => Float64Array,
): FieldSet {
  const entries = fieldNames.map((name, field) => [
    name,
    outputSteps.map((_, time) => row(time, name, field)),
  ]);
  return Object.fromEntries(entries) as FieldSet;
}

/** The fields of an ensemble: its moments are averaged first, and then divided. */
export function meanFields(layout: RecordLayout, { mean }: JobResult): FieldSet {
  const fields = layout.views(mean).outputs.map(({ observation }) => fieldsOf(observation));
  return fieldSet(layout, (time, name) => fields[time][name]);
}

/** The same for each species, by its name. */
export function meanSpeciesFields(
  layout: RecordLayout,
  { mean }: JobResult,
): Record<string, { fields: FieldSet }> {
  const sets = layout.views(mean).outputs.map(({ observation }) => speciesFields(observation));
  return Object.fromEntries(
    layout.species.map(({ name }) => [
      name,
      { fields: fieldSet(layout, (time, field) => sets[time][name][field]) },
    ]),
  );
}

/** The averages over time and the walls' values, if the scenario has them. */
export function timeMeans(layout: RecordLayout, { mean }: JobResult): Means | undefined {
  const averages = layout.observers.find((observer) => observer instanceof Averages);
  return averages && meansOf(averages, layout.views(mean).parts[averages.name]);
}

/** The standard error of `meanFields`; undefined for a single repetition. */
export function standardErrors(
  layout: RecordLayout,
  { scatter, repetitions }: JobResult,
): FieldSet | undefined {
  if (repetitions < 2) return undefined;
  const { size } = layout.grid;
  const fields = layout.fieldNames.length;
  return fieldSet(layout, (time, _, field) => {
    const start = (time * fields + field) * size;
    return scatter
      .subarray(start, start + size)
      .map((sum) => Math.sqrt(sum / (repetitions * (repetitions - 1))));
  });
}

/** The diagnostics at several times, under the names that results give them. */
export function seriesOf(columns: Column[], readings: Readings[]): Required<Series> {
  const conserved: Record<string, number[]> = {};
  const diagnostics: Record<string, number[]> = {};
  for (const { name, diagnostic } of columns) {
    if (name === "kineticEnergy") conserved.energy = readings.map(energyOf);
    (diagnostic.integral ? conserved : diagnostics)[name] = readings.map((each) => each[name]);
  }
  return {
    conserved: conserved as Conserved,
    chargeSeparation: diagnostics.chargeSeparation,
    diagnostics,
  };
}

/** The diagnostics of some frames of a record. */
export function recordedSeries(
  layout: RecordLayout,
  frames: { readings: Float64Array }[],
): Required<Series> {
  return seriesOf(
    layout.diagnostics,
    frames.map(({ readings }) => layout.unpack(readings)),
  );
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

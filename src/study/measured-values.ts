// What a scenario's measurements see of a run, and what the run must record for that.
import { InputError } from "../errors.js";
import type { JobResult } from "../executors/job.js";
import { AXES, componentNames } from "../grid/grid.js";
import { interpolator } from "../grid/resample.js";
import { electricField } from "../grid/stencils.js";
import type { Means, WallResult } from "../run/averages/means.js";
import { Clock } from "../run/clock.js";
import { RecordLayout } from "../run/record.js";
import { LIMITS } from "../scenario/limits.js";
import type { FieldMeasurement, Measurement } from "../scenario/measurement-types.js";
import type { Scenario } from "../scenario/types.js";
import type { Output } from "../uq/types.js";
import {
  meanFields,
  meanSpeciesFields,
  recordedSeries,
  standardErrors,
  timeMeans,
} from "./assemble.js";
import { analyser, binsFor } from "./measured-energies.js";
import { allSeries, type Rows } from "./result.js";
import { quantityTime } from "./row-quantities.js";
import { runQuantities } from "./run-quantities.js";

/** The model's values for one measurement, and their standard errors where repetitions give them. */
type Reader = (run: Observed) => { values: number[]; errors?: number[] };

export function entryOf(entries: number | number[] | undefined, index: number): number {
  return Array.isArray(entries) ? entries[index] : (entries ?? 0);
}

/** The steps on either side of a time, with their weights. The nearest alone would bias a fit. */
function stepsAround(clock: Clock, time: number): { time: number; weight: number }[] {
  const step = clock.nearestStep(time);
  const offset = time / clock.timeStep - step;
  const nearest = clock.timeAt(step);
  if (Math.abs(offset) < 1e-9) return [{ time: nearest, weight: 1 }];
  return [
    { time: nearest, weight: 1 - Math.abs(offset) },
    { time: clock.timeAt(step + Math.sign(offset)), weight: Math.abs(offset) },
  ];
}

/** A planned scenario that records what the measurements need. */
export function observedScenario(scenario: Scenario): Scenario {
  const { measurements = [] } = scenario;
  const clock = new Clock(scenario);
  const quantities = measurements.flatMap((each) => {
    if (!("quantity" in each)) return [];
    const time = quantityTime(scenario, scenario.output.times, each.quantity);
    return [[each.quantity, { ...scenario.quantities[each.quantity], time }] as const];
  });
  const steps = measurements
    .flatMap((each) => ("field" in each ? (each.time ?? []) : []))
    .flatMap((time) => stepsAround(clock, time));
  const wanted = new Set([...steps, ...quantities.map(([, each]) => each)].map(({ time }) => time));
  const times = wanted.size > 0 ? [...wanted].sort((a, b) => a - b) : [scenario.endTime];
  const atWalls = measurements.filter((each) => "wall" in each);
  const output = { ...scenario.output, times };
  if (atWalls.length > 0) output.distribution = binsFor(atWalls, output.distribution);
  const observed = { ...scenario, quantities: Object.fromEntries(quantities), output };
  if (new RecordLayout(observed).length <= LIMITS.recordedValues) return observed;
  throw new InputError(
    `The measurements need the fields at ${times.length} times, which is more than ` +
      `${LIMITS.recordedValues} numbers a run: use fewer times or cells.`,
    "measurements",
  );
}

function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => (made ??= [make()])[0];
}

/** One ensemble's record, of which each part is unpacked when it is first asked for. */
class Observed {
  constructor(
    private readonly scenario: Scenario,
    private readonly layout: RecordLayout,
    private readonly result: JobResult,
  ) {}

  readonly means = once(() => timeMeans(this.layout, this.result) as Means);
  readonly quantities = once(() => runQuantities(this.scenario, this.layout, this.result));
  readonly errors = once(() => standardErrors(this.layout, this.result));
  private readonly fields = once(() => meanFields(this.layout, this.result));
  private readonly species = once(() => meanSpeciesFields(this.layout, this.result));
  private readonly electric = once(() => electricField(this.layout.grid, this.fields().potential));
  private readonly series = once(() =>
    allSeries(recordedSeries(this.layout, this.layout.views(this.result.mean).outputs)),
  );

  /** An average has one row, and a diagnostic one number in each. */
  rows({ field, species, average }: FieldMeasurement): Rows {
    const { grid, fieldNames } = this.layout;
    const axis = componentNames("electricField", grid.dimension).indexOf(field);
    if (average) {
      const all = this.means().average;
      const { fields } = all.species?.[species ?? ""] ?? all;
      return axis >= 0 ? electricField(grid, [fields.potential])[axis] : [fields[field]];
    }
    if (fieldNames.includes(field)) {
      return (species === undefined ? this.fields() : this.species()[species].fields)[field];
    }
    if (axis >= 0) return this.electric()[axis];
    return this.series()[field].map((value) => Float64Array.of(value));
  }
}

function fieldReader(scenario: Scenario, measurement: FieldMeasurement): Reader {
  const { grid, clock } = new RecordLayout(scenario);
  const rowAt = new Map(scenario.output.times.map((time, row) => [time, row]));
  const points = measurement.value.map((_, i) => {
    const position = AXES.slice(0, grid.dimension).map((axis) => entryOf(measurement[axis], i));
    const steps = measurement.average
      ? [{ row: 0, weight: 1 }]
      : stepsAround(clock, entryOf(measurement.time, i)).map(({ time, weight }) => ({
          row: rowAt.get(time) as number,
          weight,
        }));
    const at = measurement.x === undefined ? undefined : interpolator(grid, position);
    return { steps, at: at ?? ((row: Float64Array): number => row[0]) };
  });
  const read = (rows: Rows): number[] =>
    points.map(({ steps, at }) =>
      steps.reduce((sum, { row, weight }) => sum + weight * at(rows[row]), 0),
    );
  // An average's standard error holds any real oscillation too, so the runs' scatter stands for it.
  const hasErrors = !measurement.average && measurement.species === undefined;
  return (run) => {
    const errors = hasErrors ? run.errors()?.[measurement.field] : undefined;
    return { values: read(run.rows(measurement)), errors: errors && read(errors) };
  };
}

function readerOf(scenario: Scenario, measurement: Measurement): Reader {
  if ("field" in measurement) return fieldReader(scenario, measurement);
  if ("quantity" in measurement) {
    const { quantity, value } = measurement;
    return (run) => ({
      values: value.map(() => run.quantities().quantities?.[quantity] as number),
    });
  }
  const { wall, species = "" } = measurement;
  const read = analyser(measurement, scenario.output.distribution);
  return (run) => {
    const all = run.means().walls?.[wall] as WallResult;
    return { values: read((all.species?.[species] ?? all).distribution) };
  };
}

/** The factor that brings the model's values nearest to the measured ones. It is never negative. */
function bestScale({ value, sigma }: Measurement, model: number[]): number {
  let [along, squares] = [0, 0];
  model.forEach((own, i) => {
    along += (own / sigma[i]) * (value[i] / sigma[i]);
    squares += (own / sigma[i]) * (own / sigma[i]);
  });
  return squares > 0 ? Math.max(0, along / squares) : 0;
}

/** Takes an ensemble of an observed scenario to one value for each measured one. */
export function measurer(
  scenario: Scenario,
): (_: Scenario, layout: RecordLayout, result: JobResult) => Output {
  const { measurements = [] } = scenario;
  const readers = measurements.map((each) => readerOf(scenario, each));
  return (_, layout, result) => {
    const run = new Observed(scenario, layout, result);
    const scaled = measurements.flatMap((measurement, i) => {
      const { values, errors } = readers[i](run);
      const scale = measurement.arbitraryUnits ? bestScale(measurement, values) : 1;
      return values.map((value, j) => [scale * value, scale * (errors?.[j] ?? 0)]);
    });
    return {
      values: Float64Array.from(scaled, ([value]) => value),
      noise: Float64Array.from(scaled, ([, error]) => error * error),
    };
  };
}

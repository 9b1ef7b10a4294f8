// What a scenario's measurements see of a run, and what the run must record for that.
import { InputError } from "../errors.js";
import { AXES, gridOf } from "../grid/grid.js";
import { interpolator } from "../grid/resample.js";
import { Clock } from "../run/clock.js";
import { LIMITS } from "../scenario/limits.js";
import type { FieldMeasurement, Measurement } from "../scenario/measurement-types.js";
import type { Scenario } from "../scenario/types.js";
import type { Model, Output } from "../uq/types.js";
import { outputLength, splitOutputs } from "./flat-fields.js";
import type { Rows } from "./result.js";
import { quantityTime, rowQuantities } from "./row-quantities.js";

/** Whole outputs are held for at most this many numbers at a time. */
const HELD_NUMBERS = 8e6;

/** The model's values for one measurement, from the rows of its outputs by name. */
type Reader = (outputs: Record<string, Rows>) => number[];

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

/** A planned scenario that records what the measurements need, and no more. */
export function observedScenario(scenario: Scenario): Scenario {
  const { measurements = [], output } = scenario;
  const clock = new Clock(scenario);
  const quantities: Scenario["quantities"] = {};
  const times = new Set<number>();
  for (const [i, measurement] of measurements.entries()) {
    if ("quantity" in measurement) {
      const time = quantityTime(scenario, output.times, measurement.quantity);
      quantities[`#${i}`] = { ...scenario.quantities[measurement.quantity], time };
      times.add(time);
    } else if ("field" in measurement && !measurement.average) {
      // An output other than a field is read only for a quantity that names it.
      quantities[`#${i}`] = { field: measurement.field, reduce: "integral" };
      for (const time of [measurement.time ?? []].flat()) {
        for (const step of stepsAround(clock, time)) times.add(step.time);
      }
    }
  }
  const sorted = times.size > 0 ? [...times].sort((a, b) => a - b) : [scenario.endTime];
  const observed = { ...scenario, quantities, output: { ...output, times: sorted } };
  if (outputLength(observed) <= LIMITS.recordedValues) return observed;
  throw new InputError(
    `The measurements need the fields at ${sorted.length} times, which is more than ` +
      `${LIMITS.recordedValues} numbers a run: use fewer times or cells.`,
    "measurements",
  );
}

function fieldReader(scenario: Scenario, measurement: FieldMeasurement): Reader {
  const grid = gridOf(scenario.domain);
  const clock = new Clock(scenario);
  const points = measurement.value.map((_, i) => {
    const position = AXES.slice(0, grid.dimension).map((axis) => entryOf(measurement[axis], i));
    const rows = stepsAround(clock, entryOf(measurement.time, i)).map(({ time, weight }) => ({
      row: scenario.output.times.indexOf(time),
      weight,
    }));
    const at = measurement.x === undefined ? undefined : interpolator(grid, position);
    return { rows, at: at ?? ((row: Float64Array): number => row[0]) };
  });
  return (outputs) =>
    points.map(({ rows, at }) =>
      rows.reduce((sum, { row, weight }) => sum + weight * at(outputs[measurement.field][row]), 0),
    );
}

function readerOf(scenario: Scenario, measurement: Measurement, index: number): Reader {
  if ("field" in measurement) return fieldReader(scenario, measurement);
  const { row, value } = rowQuantities(scenario)[`#${index}`];
  return (outputs) => {
    const quantity = value(Object.values(outputs).flat()[row]);
    return measurement.value.map(() => quantity);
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

/** The model of an observed scenario, cut down to one value for each measured one. */
export function measuredModel(scenario: Scenario, model: Model): Model {
  const { measurements = [] } = scenario;
  const readers = measurements.map((each, i) => readerOf(scenario, each, i));
  function measure({ values, noise }: Output): Output {
    const outputs = splitOutputs(scenario, values);
    const errors = noise && splitOutputs(scenario, noise.map(Math.sqrt));
    const parts = measurements.map((measurement, i) => {
      const read = readers[i](outputs);
      const scale = measurement.arbitraryUnits ? bestScale(measurement, read) : 1;
      // The errors of cells do not add up to that of a quantity, which the runs' scatter shows.
      const own = errors && "field" in measurement ? readers[i](errors) : read.map(() => 0);
      return { values: read.map((each) => scale * each), errors: own.map((each) => scale * each) };
    });
    return {
      values: Float64Array.from(parts.flatMap((part) => part.values)),
      noise: Float64Array.from(
        parts.flatMap((part) => part.errors),
        (error) => error * error,
      ),
    };
  }
  const batch = Math.ceil(HELD_NUMBERS / outputLength(scenario));
  return async (samples) => {
    const outputs: Output[] = [];
    for (let from = 0; from < samples.length; from += batch) {
      outputs.push(...(await model(samples.slice(from, from + batch))).map(measure));
    }
    return outputs;
  };
}

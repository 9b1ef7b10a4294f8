// Measures of fields on a uniform periodic grid.
import { gridOf } from "../grid/grid.js";
import { resampler } from "../grid/resample.js";
import { log } from "../math/portable.js";

type Values = Float64Array | number[];

export function mean(values: Values): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum / values.length;
}

export function rms(values: Values): number {
  return Math.sqrt(mean(values.map((value) => value * value)));
}

export function distance(a: Values, b: Values): number {
  return rms(a.map((value, i) => value - b[i]));
}

/** The distance over the reference's variation about its own mean: what a plot of both shows. */
export function mismatch(values: Values, reference: Values): number {
  const level = mean(reference);
  return distance(values, reference) / rms(reference.map((value) => value - level));
}

/** The paper's relative error. */
export function relativeDistance(values: Values, reference: Values): number {
  return distance(values, reference) / rms(reference);
}

/** Averages onto `cells` cells. */
export function coarsen(values: Float64Array, cells: number): Float64Array {
  return resampler(gridOf({ length: 1, cells: values.length }), [cells], "average")(values);
}

/** Interpolates linearly onto the centres of `cells` cells. */
export function interpolate(values: Float64Array, cells: number): Float64Array {
  return resampler(gridOf({ length: 1, cells: values.length }), [cells], "linear")(values);
}

/** The least-squares slope of log error against log spacing. */
export function fittedOrder(spacings: number[], errors: number[]): number {
  const logs = spacings.map((spacing) => log(spacing));
  const centre = mean(logs);
  const offsets = logs.map((value) => value - centre);
  const covariance = mean(offsets.map((offset, i) => offset * log(errors[i])));
  return covariance / mean(offsets.map((offset) => offset * offset));
}

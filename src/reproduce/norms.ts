// Measures of fields on a uniform periodic grid.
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

/** Averages onto `cells` cells, each of which holds a whole number of the given ones. */
export function coarsen(values: Float64Array, cells: number): Float64Array {
  const ratio = values.length / cells;
  return Float64Array.from({ length: cells }, (_, j) =>
    mean(values.subarray(j * ratio, (j + 1) * ratio)),
  );
}

/** Interpolates linearly onto the centres of `cells` cells. */
export function interpolate(values: Float64Array, cells: number): Float64Array {
  const at = (j: number): number => values[(j + values.length) % values.length];
  return Float64Array.from({ length: cells }, (_, j) => {
    const position = ((j + 0.5) * values.length) / cells - 0.5;
    const left = Math.floor(position);
    return at(left) + (position - left) * (at(left + 1) - at(left));
  });
}

/** The least-squares slope of log error against log spacing. */
export function fittedOrder(spacings: number[], errors: number[]): number {
  const logs = spacings.map((spacing) => log(spacing));
  const centre = mean(logs);
  const offsets = logs.map((value) => value - centre);
  const covariance = mean(offsets.map((offset, i) => offset * log(errors[i])));
  return covariance / mean(offsets.map((offset) => offset * offset));
}

import { exp, log, normalCdf } from "../../math/portable.js";

/** A fit is poor if a χ² so large has a smaller chance than this, and doubtful below the second. */
export const UNEXPLAINED = 1e-3;
export const DOUBTFUL = 1e-2;

/** The chance that χ² with some degrees of freedom exceeds a value: a finite sum of Poisson terms. */
export function chiSquareTail(value: number, freedom: number): number {
  if (!(value > 0)) return 1;
  const half = value / 2;
  const odd = freedom % 2 === 1;
  let sum = odd ? 2 * normalCdf(-Math.sqrt(value)) : 0;
  // In logarithms, as the first terms underflow for many degrees of freedom.
  let logTerm = odd ? log(2 * Math.sqrt(half / Math.PI)) - half : -half;
  for (let power = odd ? 0.5 : 0; power < freedom / 2; power++) {
    sum += exp(logTerm);
    logTerm += log(half / (power + 1));
  }
  return Math.min(1, sum);
}

/**
 * What to multiply the errors of a poor fit by. Whatever the model lacks may shift the parameters
 * by as much as it leaves unexplained, and does not average out over the measurements.
 */
export function inflationFor(chiSquare: number, points: number): number {
  return Math.sqrt(Math.max(1, chiSquare - points));
}

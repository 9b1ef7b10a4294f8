import { studentFactor } from "../../math/student.js";

/** Independent groups of points, whose averages scatter about the truth. */
export interface Replicates {
  /** Each group's share of all the points. */
  shares: Float64Array;
  /** The average over all points, from the average of each group. */
  mean(averages: Float64Array): number;
  varianceOfMean(averages: Float64Array): number;
  /** The half-width of the mean's 95% interval. */
  halfWidth(averages: Float64Array): number;
}

/** `groupOf` numbers the groups of `count` points from 0, leaving none empty. */
export function createReplicates(count: number, groupOf: (index: number) => number): Replicates {
  const sizes: number[] = [];
  for (let i = 0; i < count; i++) sizes[groupOf(i)] = (sizes[groupOf(i)] ?? 0) + 1;
  const shares = Float64Array.from(sizes, (size) => size / count);
  const groups = shares.length;
  const factor = studentFactor(groups - 1);

  function mean(averages: Float64Array): number {
    let sum = 0;
    for (let g = 1; g < groups; g++) sum += shares[g] * (averages[g] - averages[0]);
    return averages[0] + sum;
  }

  function varianceOfMean(averages: Float64Array): number {
    const centre = mean(averages);
    let sum = 0;
    for (let g = 0; g < groups; g++) {
      const deviation = shares[g] * (averages[g] - centre);
      sum += deviation * deviation;
    }
    return (sum * groups) / (groups - 1);
  }

  return {
    shares,
    mean,
    varianceOfMean,
    halfWidth: (averages) => factor * Math.sqrt(varianceOfMean(averages)),
  };
}

/** The half-width of a sum of two independent estimates. It covers at least as often as they do. */
export function combined(first: number, second: number): number {
  return Math.sqrt(first * first + second * second);
}

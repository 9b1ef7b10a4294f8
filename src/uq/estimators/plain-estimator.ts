import { SCRAMBLINGS } from "../sampling/design.js";
import type { Estimator } from "./estimator.js";
import { matchMoments, meanNoise } from "./estimator.js";
import { createReplicates } from "./replicates.js";
import type { Output, Settings } from "../types.js";

/** Sample statistics of high-fidelity runs alone, made at the design's `plain` points. */
export function plainEstimator(outputs: Output[], sequence: Settings["sequence"]): Estimator {
  const count = outputs.length;
  const groups = sequence === "random" ? count : Math.min(count, SCRAMBLINGS);
  const replicates = createReplicates(count, (index) => index % groups);
  const averages = new Float64Array(groups);

  function averageByGroup(term: (values: Float64Array) => number): void {
    averages.fill(0);
    outputs.forEach(({ values }, i) => (averages[i % groups] += term(values)));
    for (let g = 0; g < groups; g++) averages[g] /= replicates.shares[g] * count;
  }

  return {
    length: outputs[0].values.length,
    draws: count,
    moments(cell) {
      const first = outputs[0].values[cell];
      averageByGroup((values) => values[cell] - first);
      const mean = first + replicates.mean(averages);
      const meanError = replicates.halfWidth(averages);
      const meanVariance = replicates.varianceOfMean(averages);
      averageByGroup((values) => (values[cell] - mean) * (values[cell] - mean));
      // Deviations are taken from an estimated mean, which hides that mean's own variance.
      const variance = replicates.mean(averages) + meanVariance - meanNoise(outputs, cell);
      const varianceError = (replicates.halfWidth(averages) * count) / (count - 1);
      return { mean, meanError, variance: Math.max(0, variance), varianceError };
    },
    draw(cell, moments, target) {
      for (let i = 0; i < target.length; i++) target[i] = outputs[i].values[cell];
      if (outputs[0].noise) matchMoments(target, moments);
    },
  };
}

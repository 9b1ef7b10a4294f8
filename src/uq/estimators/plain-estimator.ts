import { varies } from "../verdict.js";
import { missableShare } from "../../math/binomial.js";
import { largestMagnitude, safeUnit } from "../../math/vectors.js";
import { SCRAMBLINGS } from "../sampling/design.js";
import type { Output, Settings, UqProblem } from "../types.js";
import type { Estimator } from "./estimator.js";
import { matchMoments, meanNoise } from "./estimator.js";
import { allowForJump, Histogram } from "./jumps.js";
import { Margins } from "./margins.js";
import { createReplicates } from "./replicates.js";
import { createTailCheck } from "./tails.js";

/** Sample statistics of high-fidelity runs alone, made at the design's `plain` points. */
export function plainEstimator(outputs: Output[], sequence: Settings["sequence"]): Estimator {
  const count = outputs.length;
  const groups = sequence === "random" ? count : Math.min(count, SCRAMBLINGS);
  const replicates = createReplicates(count, (index) => index % groups);
  const checkTails = createTailCheck(count);
  const missable = missableShare(count);
  const histogram = new Histogram();
  const averages = new Float64Array(groups);
  // One cell's values, and the same less the first, in a unit that can be squared.
  const [values, offsets] = [new Float64Array(count), new Float64Array(count)];

  function averageByGroup(term: (offset: number) => number): void {
    averages.fill(0);
    for (let i = 0; i < count; i++) averages[i % groups] += term(offsets[i]);
    for (let g = 0; g < groups; g++) averages[g] /= replicates.shares[g] * count;
  }

  return {
    length: outputs[0].values.length,
    moments(cell) {
      for (let i = 0; i < count; i++) values[i] = outputs[i].values[cell];
      for (let i = 0; i < count; i++) offsets[i] = values[i] - values[0];
      const unit = safeUnit(largestMagnitude(offsets));
      for (let i = 0; i < count; i++) offsets[i] /= unit;

      const margins = new Margins();
      averageByGroup((offset) => offset);
      const mean = replicates.mean(averages);
      const meanVariance = replicates.varianceOfMean(averages);
      margins.mean.addScatter(replicates.halfWidth(averages));
      averageByGroup((offset) => (offset - mean) * (offset - mean));
      // Deviations are taken from an estimated mean, which hides that mean's own variance.
      const variance =
        replicates.mean(averages) + meanVariance - meanNoise(outputs, cell) / unit / unit;
      margins.variance.addScatter((replicates.halfWidth(averages) * count) / (count - 1));
      margins.variance.addScatter(meanVariance);

      allowForJump(margins, histogram.fill(offsets).widestGap(), mean, missable);
      const heavyTail = checkTails(offsets, margins);
      const estimates = margins.around(values[0] + unit * mean, variance, unit);
      return { ...estimates, error: 0, unchecked: 0, heavyTail };
    },
    draws(moments) {
      if (outputs[0].noise) matchMoments(values, moments);
      return values;
    },
  };
}

/** `plainEstimator`, but where its runs all agree, `other`, which knows of rarer events. */
export function sampledEstimator(
  problem: UqProblem,
  outputs: Output[],
  other: Estimator,
): Estimator {
  const plain = plainEstimator(outputs, problem.settings.sequence);
  let last = plain;
  return {
    length: plain.length,
    moments(cell) {
      const moments = plain.moments(cell);
      last = varies(problem, moments) ? plain : other;
      return last === plain ? moments : other.moments(cell);
    },
    draws: (moments) => last.draws(moments),
  };
}

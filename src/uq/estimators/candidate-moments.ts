// The surrogate is linear in its coordinates, so its mean and variance over the candidates follow
// from theirs: a cell costs the same for any number of candidates.
import { candidateScrambling } from "../sampling/design.js";
import type { Pacer } from "../pacer.js";
import { createReplicates, type Replicates } from "./replicates.js";
import { studentFactor } from "../../math/student.js";
import { average, dot } from "../../math/vectors.js";

/** Each error is the half-width of a 95% interval, from the scatter of the scramblings. */
export interface PooledMoments {
  mean: number;
  meanError: number;
  variance: number;
  varianceError: number;
}

/** From each scrambling's mean, and its mean square about the mean of all. */
function pooling(
  replicates: Replicates,
): (means: Float64Array, variances: Float64Array) => PooledMoments {
  // A few outer points decide each scrambling's variance, so these scatter with a skew, and their
  // own scatter is as unsure as that of half as many normal values.
  const skewFactor = studentFactor(Math.max(1, (replicates.shares.length >> 1) - 1));
  return (means, variances) => ({
    mean: replicates.mean(means),
    meanError: replicates.halfWidth(means),
    variance: Math.max(0, replicates.mean(variances)),
    varianceError: skewFactor * Math.sqrt(replicates.varianceOfMean(variances)),
  });
}

/** For a surrogate that is not linear: the moments of its values at all `count` candidates. */
export function valueMoments(count: number): (values: Float64Array) => PooledMoments {
  const replicates = createReplicates(count, candidateScrambling);
  const pool = pooling(replicates);
  return (values) => {
    const [means, variances] = [0, 1].map(() => new Float64Array(replicates.shares.length));
    const centre = average(values);
    for (let i = 0; i < count; i++) {
      means[candidateScrambling(i)] += values[i];
      variances[candidateScrambling(i)] += (values[i] - centre) * (values[i] - centre);
    }
    const averaged = (sum: number, group: number): number =>
      sum / (replicates.shares[group] * count);
    return pool(means.map(averaged), variances.map(averaged));
  };
}

/** `columns[k][i]` is coordinate k of candidate i. Gives the moments of Σ weightsₖ·columnsₖ. */
export async function candidateMoments(
  columns: Float64Array[],
  count: number,
  pacer: Pacer,
): Promise<(weights: Float64Array) => PooledMoments> {
  const rank = columns.length;
  const replicates = createReplicates(count, candidateScrambling);
  const centre = columns.map(average);
  const groups = Array.from(replicates.shares, () => ({
    mean: new Float64Array(rank),
    /** The lower triangle of the covariance, row by row, with off-diagonal entries doubled. */
    covariance: new Float64Array((rank * (rank + 1)) / 2),
  }));
  for (let i = 0; i < count; i++) {
    const { mean, covariance } = groups[candidateScrambling(i)];
    const share = 1 / (replicates.shares[candidateScrambling(i)] * count);
    for (let k = 0, entry = 0; k < rank; k++) {
      mean[k] += share * columns[k][i];
      const offset = share * (columns[k][i] - centre[k]);
      for (let j = 0; j <= k; j++) {
        covariance[entry++] += (j < k ? 2 : 1) * offset * (columns[j][i] - centre[j]);
      }
    }
    if (i % 64 === 0 && pacer.due()) await pacer.pause();
  }

  const pool = pooling(replicates);
  const products = new Float64Array((rank * (rank + 1)) / 2);
  const means = new Float64Array(groups.length);
  const variances = new Float64Array(groups.length);
  return (weights) => {
    for (let k = 0, entry = 0; k < rank; k++) {
      for (let j = 0; j <= k; j++) products[entry++] = weights[k] * weights[j];
    }
    for (let g = 0; g < groups.length; g++) {
      means[g] = dot(groups[g].mean, weights);
      variances[g] = dot(groups[g].covariance, products);
    }
    return pool(means, variances);
  };
}

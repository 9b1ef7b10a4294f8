// The surrogate B as a control variate for the high-fidelity model H:
//   mean = mean of B over the candidates + mean of H − B over the validation runs.
// This is unbiased however poor B is. Noise in the runs that B is built from is part of B, and noise
// in the validation runs is part of H − B, so the interval holds both without a term of their own.
import { candidateMoments } from "./candidate-moments.js";
import type { Estimator, MomentEstimates } from "./estimator.js";
import { matchMoments, meanNoise } from "./estimator.js";
import type { Pacer } from "../pacer.js";
import { combined } from "./replicates.js";
import { studentFactor } from "../../math/student.js";
import type { Surrogate } from "../surrogate/projection.js";
import type { Output } from "../types.js";
import { addCombination, average, variance } from "../../math/vectors.js";

/** A surrogate, with its coordinates at the candidates and at the validation runs. */
export interface Evidence {
  surrogate: Pick<Surrogate, "base" | "modes">;
  candidates: number[][];
  validation: { coordinates: number[][]; outputs: Output[] };
}

export interface CorrectedEstimator extends Estimator {
  /** The two parts of `meanError`. */
  meanErrors(cell: number): { candidates: number; validation: number };
}

export async function correctedEstimator(
  { surrogate: { base, modes }, candidates, validation }: Evidence,
  pacer: Pacer,
): Promise<CorrectedEstimator> {
  const columns = modes.map((_, k) => Float64Array.from(candidates, (point) => point[k]));
  const overCandidates = await candidateMoments(columns, candidates.length, pacer);
  const runs = validation.outputs.length;
  const factor = studentFactor(runs - 1) / Math.sqrt(runs);
  const halfWidth = (values: Float64Array): number => factor * Math.sqrt(variance(values));

  // One cell's modes, and its values at the validation runs less the base.
  const weights = new Float64Array(modes.length);
  const [high, predicted, residuals, squares] = [0, 1, 2, 3].map(() => new Float64Array(runs));

  function load(cell: number): void {
    for (let k = 0; k < modes.length; k++) weights[k] = modes[k][cell];
    for (let i = 0; i < runs; i++) {
      const coordinates = validation.coordinates[i];
      let sum = 0;
      for (let k = 0; k < weights.length; k++) sum += coordinates[k] * weights[k];
      predicted[i] = sum;
      high[i] = validation.outputs[i].values[cell] - base[cell];
      residuals[i] = high[i] - sum;
    }
  }

  // Var H ≈ Var H over the validation runs + gain·(Var B over the candidates − over those runs).
  // A gain of 1 corrects the second moment like the first, but can give a negative variance when B
  // varies more than H. There the gain is lowered, which makes the correction a ratio.
  function correctedVariance(
    pooled: MomentEstimates,
  ): Pick<MomentEstimates, "variance" | "varianceError"> {
    const [highVariance, predictedVariance] = [variance(high), variance(predicted)];
    const gain = predictedVariance > highVariance ? highVariance / predictedVariance : 1;
    const [highMean, predictedMean] = [average(high), average(predicted)];
    for (let i = 0; i < runs; i++) {
      const [h, b] = [high[i] - highMean, predicted[i] - predictedMean];
      squares[i] = ((h * h - gain * b * b) * runs) / (runs - 1);
    }
    return {
      variance: highVariance + gain * (pooled.variance - predictedVariance),
      varianceError: combined(gain * pooled.varianceError, halfWidth(squares)),
    };
  }

  return {
    length: base.length,
    draws: candidates.length,
    meanErrors(cell) {
      load(cell);
      return { candidates: overCandidates(weights).meanError, validation: halfWidth(residuals) };
    },
    moments(cell) {
      load(cell);
      const pooled = overCandidates(weights);
      const spread = correctedVariance(pooled);
      return {
        mean: base[cell] + (pooled.mean + average(residuals)),
        meanError: combined(pooled.meanError, halfWidth(residuals)),
        variance: Math.max(0, spread.variance - meanNoise(validation.outputs, cell)),
        varianceError: spread.varianceError,
      };
    },
    // The shape of the distribution is that of the surrogate plus its measured errors.
    draw(cell, moments, target) {
      load(cell);
      for (let i = 0; i < target.length; i++) target[i] = residuals[i % runs];
      addCombination(target, weights, columns);
      matchMoments(target, moments);
    },
  };
}

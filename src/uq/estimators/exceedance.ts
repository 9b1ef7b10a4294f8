// The probability that a quantity passes a threshold.
import { binomialInterval } from "../../math/binomial.js";
import { rootMeanSquare } from "../../math/vectors.js";
import { candidateScrambling } from "../sampling/design.js";
import type { Interval, QuantityResult } from "../types.js";
import { ERROR_SAFETY } from "./corrected-estimator.js";
import type { MomentEstimates } from "./estimator.js";
import { combined, createReplicates } from "./replicates.js";

type Exceedance = NonNullable<QuantityResult["exceedance"]>;

function countAbove(values: Float64Array, threshold: number): number {
  return values.reduce((count, value) => count + (value > threshold ? 1 : 0), 0);
}

/** Counting quasi-random runs as independent errs toward a wide interval. */
export function plainExceedance(values: Float64Array, threshold: number): Exceedance {
  const hits = countAbove(values, threshold);
  const interval = binomialInterval(hits, values.length);
  return { threshold, probability: hits / values.length, interval };
}

/** The most of `distances` that errors can cross if their squares, in units of `size`, sum to `budget`. */
function mostCrossed(distances: Float64Array, size: number, budget: number): number {
  let [count, spent] = [0, 0];
  for (const distance of size > 0 ? distances.toSorted() : []) {
    spent += (distance / size) * (distance / size);
    if (spent > budget) break;
    count++;
  }
  return count;
}

/** The half-width that the scramblings' scatter gives to the share of candidates above a level. */
function scatterOfShare(values: Float64Array, threshold: number): number {
  const replicates = createReplicates(values.length, candidateScrambling);
  const shares = new Float64Array(replicates.shares.length);
  values.forEach((value, i) => {
    const group = candidateScrambling(i);
    if (value > threshold) shares[group] += 1 / (replicates.shares[group] * values.length);
  });
  return replicates.halfWidth(shares);
}

/**
 * From the surrogate at the candidates, of which some lie on the wrong side of the threshold. Two
 * bounds on their number hold whatever the errors' distribution, and the tighter counts: how many an
 * error of the measured size can move across, and how many of the validation runs were wrong.
 */
export function correctedExceedance(
  candidates: Float64Array,
  validation: { high: Float64Array; predicted: Float64Array },
  threshold: number,
  { error, unchecked }: MomentEstimates,
  roundOff: number,
): Exceedance {
  const { high, predicted } = validation;
  const [count, runs] = [candidates.length, high.length];
  // A surrogate reproduces a value that sits on the threshold only to round-off.
  const level = threshold + roundOff;
  const hits = countAbove(candidates, level);

  const size = Math.SQRT2 * rootMeanSquare(Float64Array.of(error, unchecked));
  const crossed = (side: number): number => {
    const near = candidates.filter((value) => (value > level ? 1 : -1) === side);
    return mostCrossed(
      near.map((value) => Math.abs(value - level)),
      size,
      ERROR_SAFETY * count,
    );
  };
  const scatter = scatterOfShare(candidates, level);
  const share = (number: number): Interval => {
    const { lower, upper } = binomialInterval(number, count);
    return {
      lower: Math.min(lower, number / count - scatter),
      upper: Math.max(upper, number / count + scatter),
    };
  };
  const byError = { lower: share(hits - crossed(1)).lower, upper: share(hits + crossed(-1)).upper };

  const missed = high.filter((value, i) => value > threshold && predicted[i] <= level).length;
  const invented = high.filter((value, i) => value <= threshold && predicted[i] > level).length;
  const margins = (interval: Interval, estimate: number): Interval => ({
    lower: estimate - interval.lower,
    upper: interval.upper - estimate,
  });
  const [ofHits, ofMissed, ofInvented] = [
    margins(share(hits), hits / count),
    margins(binomialInterval(missed, runs), missed / runs),
    margins(binomialInterval(invented, runs), invented / runs),
  ];
  const corrected = hits / count + (missed - invented) / runs;
  const byCount = {
    lower: corrected - combined(ofHits.lower, combined(ofMissed.lower, ofInvented.upper)),
    upper: corrected + combined(ofHits.upper, combined(ofMissed.upper, ofInvented.lower)),
  };

  const lower = Math.max(0, byError.lower, byCount.lower);
  const upper = Math.min(1, byError.upper, byCount.upper);
  // Bounds that contradict each other cannot both hold, and nothing says which does.
  const interval =
    lower < upper ? { lower, upper } : binomialInterval(countAbove(high, threshold), runs);
  const draws = candidates.map((value, i) => value + high[i % runs] - predicted[i % runs]);
  const probability = Math.min(
    interval.upper,
    Math.max(interval.lower, countAbove(draws, level) / count),
  );
  return { threshold, probability, interval };
}

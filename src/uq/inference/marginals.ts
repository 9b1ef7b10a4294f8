import { log } from "../../math/portable.js";
import { quantile } from "../../math/quantiles.js";
import { average, dot, rootMeanSquare } from "../../math/vectors.js";
import { priorShareBelow, type Unknown } from "./coordinates.js";
import type { Marginal } from "./types.js";

const BINS = 16;
/** In nats: what a normal distribution gains when its spread falls by 30%. */
const LEAST_GAIN = 0.1;
/** A posterior with most of its weight in this outer share of an unbounded prior is at odds with it. */
const FAR_TAIL = 1e-3;

/** How far from a bound the nearest quarter of the samples has its centre, over its reach:
 * at 0.5 for a flat density, and here for a peak 1.5 spreads away. */
const PRESSED = 0.58;
/** Within this share of the prior, a value is at its bound but for round-off. */
const AT_BOUND = 1e-9;

/** The Kullback–Leibler divergence from the prior, over bins that the prior fills equally. */
function informationGain(unknown: Unknown, sorted: Float64Array): number {
  let [gain, start] = [0, 0];
  for (let bin = 1; bin <= BINS; bin++) {
    const edge = bin < BINS ? unknown.quantile(bin / BINS) : Infinity;
    let end = start;
    while (end < sorted.length && sorted[end] < edge) end++;
    const share = (end - start) / sorted.length;
    if (share > 0) gain += share * log(share * BINS);
    start = end;
  }
  return gain;
}

function pressesOn(unknown: Unknown, sorted: Float64Array, end: "min" | "max"): boolean {
  /** The share of the prior between this end and a share of the posterior. */
  function depth(share: number): number {
    const rank = Math.floor(share * sorted.length);
    return end === "min"
      ? priorShareBelow(unknown, sorted[rank])
      : 1 - priorShareBelow(unknown, sorted[sorted.length - 1 - rank]);
  }
  if (depth(0.5) < FAR_TAIL && unknown.bounds[end] === undefined) return true;
  if (unknown.bounds[end] === undefined) return false;
  // Over the nearest quarter of the samples, the likelihood is above its mean and hardly falls.
  const reach = depth(0.25);
  const centre = average(Float64Array.from({ length: 25 }, (_, k) => depth((k + 0.5) / 100)));
  return reach < 0.25 / 1.5 && centre <= PRESSED * reach + AT_BOUND;
}

/** `sharp` are the samples before any inflation of the errors, which may hide a bound. */
export function marginalOf(unknown: Unknown, samples: Float64Array, sharp = samples): Marginal {
  const sorted = samples.toSorted();
  const constrained = informationGain(unknown, sorted) >= LEAST_GAIN;
  const sharpSorted = sharp.toSorted();
  const end =
    informationGain(unknown, sharpSorted) >= LEAST_GAIN &&
    (["min", "max"] as const).find((one) => pressesOn(unknown, sharpSorted, one));
  const mean = average(samples);
  const [lower, median, upper] = [0.025, 0.5, 0.975].map((p) => quantile(sorted, p));
  return {
    mean,
    std: rootMeanSquare(samples.map((value) => value - mean)),
    median,
    interval: { lower, upper },
    constrained,
    ...(end && { pressesOn: end }),
  };
}

/** Whether the samples fall into groups, each of 4% or more, with a wide and nearly empty gap. */
export function hasSeveralPeaks(samples: Float64Array): boolean {
  const sorted = samples.toSorted();
  const at = (percent: number): number => sorted[Math.floor((percent * sorted.length) / 100)];
  for (let percent = 4; percent <= 94; percent++) {
    if (at(percent + 2) - at(percent) > 0.25 * (at(98) - at(2))) return true;
  }
  return false;
}

/** Pearson's, of two lists of samples. */
export function correlationOf(a: Float64Array, b: Float64Array): number {
  const [x, y] = [a, b].map((values) => {
    const mean = average(values);
    const centred = values.map((value) => value - mean);
    const spread = rootMeanSquare(centred) || 1;
    return centred.map((value) => value / spread);
  });
  return dot(x, y) / x.length;
}

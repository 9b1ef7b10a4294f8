import type { Quantile } from "../../math/distribution.js";
import { log } from "../../math/portable.js";
import { quantile } from "../../math/quantiles.js";
import { average, dot, rootMeanSquare } from "../../math/vectors.js";
import { cholesky, solveLower } from "./algebra.js";
import { priorShareBelow, type Unknown } from "./coordinates.js";
import type { Marginal } from "./types.js";

const BINS = 16;
/** In nats: what a normal distribution gains when its spread falls by 30%. */
const LEAST_GAIN = 0.1;
/** A posterior with most of its weight in this outer share of a normal or lognormal prior is at odds with it. */
const FAR_TAIL = 1e-3;

/** How far from a bound the nearest quarter of the samples has its centre, over its reach:
 * at 0.5 for a flat density, and here for a peak 1.5 spreads away. */
const PRESSED = 0.58;
/** Within this share of the prior, a value is at its bound but for round-off. */
const AT_BOUND = 1e-9;
/** A posterior this many spreads from a bound does not feel it. */
const CLEAR = 3;

type End = "min" | "max";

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

function isInFarTail({ quantile, untruncated }: Unknown, value: number, end: End): boolean {
  // A bound may leave a tail as the bulk of the prior, or the bulk as its outer share.
  const isBeyond = (of: Quantile): boolean =>
    end === "min" ? value < of(FAR_TAIL) : value > of(1 - FAR_TAIL);
  return untruncated !== undefined && isBeyond(untruncated) && isBeyond(quantile);
}

/** Whether a posterior that presses on its prior is held by the tail, and not by a bound. */
export function isHeldByTail(unknown: Unknown, { median, std, pressesOn: end }: Marginal): boolean {
  if (!end) return false;
  const bound = unknown.bounds[end];
  if (bound === undefined) return true;
  return isInFarTail(unknown, median, end) && Math.abs(median - bound) > CLEAR * std;
}

function pressesOn(unknown: Unknown, sorted: Float64Array, end: End): boolean {
  /** The share of the prior between this end and a share of the posterior. */
  function depth(share: number): number {
    const rank = Math.floor(share * sorted.length);
    return end === "min"
      ? priorShareBelow(unknown, sorted[rank])
      : 1 - priorShareBelow(unknown, sorted[sorted.length - 1 - rank]);
  }
  if (isInFarTail(unknown, sorted[sorted.length >> 1], end)) return true;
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

/**
 * The lists of samples that the others predict with a correlation above `least`: 1/(1 − R²) is the
 * diagonal of the inverse of the correlation matrix.
 */
export function tiedColumns(columns: Float64Array[], least: number): number[] {
  const rows = columns.map((a, i) =>
    Float64Array.from(columns.slice(0, i + 1), (b) => (a === b ? 1 + 1e-9 : correlationOf(a, b))),
  );
  const factor = cholesky(rows, 0);
  if (!factor) return [];
  return [...columns.keys()].filter((k) => {
    const column = new Float64Array(columns.length).with(k, 1);
    solveLower(factor, column, k);
    return dot(column, column) * (1 - least * least) > 1;
  });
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

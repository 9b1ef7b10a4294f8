import { rounded } from "../../errors.js";
import { normalQuantile } from "../../math/portable.js";
import { quantile } from "../../math/quantiles.js";
import { dot } from "../../math/vectors.js";
import type { Verdict } from "../types.js";
import { solveLower } from "./algebra.js";
import { priorShareBelow, type Unknown } from "./coordinates.js";
import { hasSeveralPeaks, isHeldByTail, tiedColumns } from "./marginals.js";
import { chiSquareTail, DOUBTFUL, UNEXPLAINED } from "./misfit.js";
import type { Inference, InverseProblem } from "./types.js";

const EFFECTIVE = { good: 400, fair: 100 };
const WIDENING = { good: 1.3, fair: 3 };
/** Beyond this correlation, the data fix only a combination of parameters. */
const TIED = 0.95;
const MOST_ON_EDGE = 0.1;
const CORRELATION_SAMPLES = 64;
const MOST_NAMED = 5;

interface Case extends Omit<Inference, "verdict"> {
  problem: InverseProblem;
  unknowns: Unknown[];
  /** Whether the model's noise is most of the surrogate's error. */
  noisy: boolean;
  /** The share of the samples that may lie on the wrong side of a jump. */
  edgeShare: number;
  /** By how many sigmas the best sample misses each measurement. */
  misses: Float64Array;
}

function large(value: number, digits: number): string {
  return value < 1e6 ? rounded(value, digits) : value.toExponential(digits - 1);
}

function listed(names: string[]): string {
  const shown = names.slice(0, MOST_NAMED);
  if (names.length > MOST_NAMED) shown.push(`${names.length - MOST_NAMED} more`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown[0];
}

function ofMisfit({ problem, misfit, misses }: Case): Verdict[] {
  const { chiSquare, points, probability, inflation } = misfit;
  const figure = `χ² is ${large(chiSquare, 3)} for ${points} measured value${points === 1 ? "" : "s"}`;
  if (probability >= DOUBTFUL) {
    return [{ level: "good", message: `The model explains the measurements: ${figure}.` }];
  }
  const worst = misses.reduce((most, each, j) => (each > misses[most] ? j : most), 0);
  const advice =
    `The worst is ${problem.describe(worst)}, ${large(misses[worst], 2)} sigma off. ` +
    "Check the units, the sigmas and the priors, or look for what the model lacks.";
  if (probability >= UNEXPLAINED) {
    const chance = `${rounded(100 * probability, 2)}%`;
    const message = `The model barely explains the measurements: ${figure}, which has a chance of ${chance}. ${advice}`;
    return [{ level: "fair", message }];
  }
  const message =
    `The model cannot explain the measurements: ${figure}. ${advice} The posterior is that of ` +
    `errors ${large(inflation, 2)} times as large, and only shows where the model comes nearest.`;
  return [{ level: "poor", message }];
}

function ofConstraints({ unknowns, posterior }: Case): Verdict[] {
  const constrained = unknowns.filter(({ name }) => posterior[name].constrained);
  const free = [...new Set(unknowns.map(({ parameter }) => parameter))].filter(
    (name) => !constrained.some(({ parameter }) => parameter === name),
  );
  if (free.length === 0) return [];
  const message =
    free.length > 1
      ? `The measurements do not constrain ${listed(free)} one by one: the posterior of each is nearly its prior.`
      : `The measurements do not constrain ${listed(free)}: the posterior is nearly the prior.`;
  return [{ level: "fair", message }];
}

function ofBounds({ unknowns, posterior }: Case): Verdict[] {
  const pressed = unknowns.flatMap((unknown) => {
    const { name } = unknown;
    const end = posterior[name].pressesOn;
    if (!end) return [];
    return isHeldByTail(unknown, posterior[name])
      ? `${name} lies far in the ${end === "min" ? "lower" : "upper"} tail of its prior`
      : `${name} presses on its prior's ${end}`;
  });
  if (pressed.length === 0) return [];
  const message = `The prior cuts the posterior short: ${listed(pressed)}. Widen it, unless that limit is physical.`;
  return [{ level: "fair", message }];
}

/** Each parameter may lie well inside its own prior, and their combination far outside the joint one. */
function ofCorrelations({ problem, unknowns, posterior, samples }: Case): Verdict[] {
  return problem.space.correlated.flatMap(({ names, factor }): Verdict[] => {
    if (names.some((name) => posterior[name].pressesOn)) return [];
    const priors = names.flatMap((name) => unknowns.filter((unknown) => unknown.name === name));
    const count = samples[names[0]].length;
    const distances = Float64Array.from({ length: CORRELATION_SAMPLES }, (_, k) => {
      const at = Math.floor((k * count) / CORRELATION_SAMPLES);
      const scores = Float64Array.from(priors, (prior) =>
        normalQuantile(priorShareBelow(prior, samples[prior.name][at])),
      );
      const apart = dot(scores, scores);
      solveLower(factor, scores);
      return dot(scores, scores) - apart;
    });
    if (chiSquareTail(quantile(distances, 0.5), 1) >= UNEXPLAINED) return [];
    const message = `The measurements are at odds with the prior's correlation of ${listed(names)}, which pulls the posterior: check it.`;
    return [{ level: "fair", message }];
  });
}

function ofSurrogate({ problem, widening, noisy }: Case): Verdict[] {
  if (widening <= WIDENING.good) return [];
  const widens = `makes the intervals about ${rounded(widening, 2)} times as wide as the measurements alone would`;
  const message = noisy
    ? `The scatter between runs of the model ${widens}: ${problem.noiseRemedy}.`
    : `The surrogate's error ${widens}: raise ${problem.prefix}maxRuns, or narrow the priors.`;
  return [{ level: noisy || widening <= WIDENING.fair ? "fair" : "poor", message }];
}

function ofEdge({ problem, edgeShare }: Case): Verdict[] {
  if (edgeShare <= MOST_ON_EDGE) return [];
  const message = `The posterior ends at a jump in the response, which the runs place only roughly: raise ${problem.prefix}maxRuns, or narrow the priors.`;
  return [{ level: "fair", message }];
}

function ofSampler({ problem, effectiveSamples }: Case): Verdict[] {
  if (effectiveSamples >= EFFECTIVE.good) return [];
  const message = `The sampler has too few effective samples, ${effectiveSamples}, for reliable intervals: raise ${problem.prefix}samples.`;
  return [{ level: effectiveSamples >= EFFECTIVE.fair ? "fair" : "poor", message }];
}

/** What a mean and an interval would hide. */
function ofShape({ unknowns, samples }: Case): Verdict[] {
  const names = unknowns.map(({ name }) => name);
  const peaked = names.filter((name) => hasSeveralPeaks(samples[name]));
  if (peaked.length > 0) {
    const message = `The posterior has separate peaks in ${listed(peaked)}, and the mean may lie between them: use the samples.`;
    return [{ level: "good", message }];
  }
  const tied = tiedColumns(
    names.map((name) => samples[name]),
    TIED,
  ).map((k) => names[k]);
  if (tied.length < 2) return [];
  const message = `A combination of ${listed(tied)} is known much better than ${tied.length > 2 ? "any" : "either"} alone.`;
  return [{ level: "good", message }];
}

/** The worst findings come first. */
export function fitVerdict(found: Case): Verdict {
  // The width and the shape of an inflated posterior are the inflation's doing.
  const judges =
    found.misfit.inflation > 1
      ? [ofMisfit, ofBounds, ofSurrogate, ofSampler]
      : [
          ofMisfit,
          ofConstraints,
          ofBounds,
          ofCorrelations,
          ofSurrogate,
          ofEdge,
          ofSampler,
          ofShape,
        ];
  const findings = judges.flatMap((judge) => judge(found));
  const ordered = ["poor", "fair", "good"].flatMap((level) =>
    findings.filter((finding) => finding.level === level),
  );
  return { level: ordered[0].level, message: ordered.map(({ message }) => message).join(" ") };
}

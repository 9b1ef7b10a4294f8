// The distributions of uncertain parameters: their keys, their checks and their quantiles.
import { badValue, InputError } from "../errors.js";
import { exp, log, logOnePlus, normalCdf, normalQuantile } from "./portable.js";

export interface Uniform {
  distribution: "uniform";
  min: number;
  max: number;
}

/** Uniform in the logarithm: every decade between `min` and `max` is as likely. */
export interface LogUniform {
  distribution: "logUniform";
  min: number;
  max: number;
}

export interface Triangular {
  distribution: "triangular";
  min: number;
  mode: number;
  max: number;
}

/** `mean` and `std` describe the normal distribution before `min` and `max` truncate it. */
export interface Normal {
  distribution: "normal";
  mean: number;
  std: number;
  min?: number;
  max?: number;
}

/** By `logMean` and `logStd` of its natural logarithm, or its own `mean` and `std`, untruncated. */
export interface Lognormal {
  distribution: "lognormal";
  logMean?: number;
  logStd?: number;
  mean?: number;
  std?: number;
  min?: number;
  max?: number;
}

/** A field of mean 0 and covariance std² exp(−d²/correlationLength²). */
export interface GaussianField {
  distribution: "gaussianField";
  std: number;
  correlationLength: number;
  /** Keep the terms whose eigenvalue is above this. By default, 99.9% of the variance is kept. */
  cutoff?: number;
}

export type ScalarDistribution = Uniform | LogUniform | Triangular | Normal | Lognormal;
export type Distribution = ScalarDistribution | GaussianField;

/** One point in parameter space. A random field's value is its standard normal coefficients. */
export type ParameterValues = Record<string, number | number[]>;

/** The value below which a parameter lies with a probability strictly between 0 and 1. */
export type Quantile = (probability: number) => number;

/** A lognormal needs one of two pairs, which `checkDistribution` sees to. */
export const SCALAR_KEYS = {
  uniform: { required: ["min", "max"], optional: [] },
  logUniform: { required: ["min", "max"], optional: [] },
  triangular: { required: ["min", "mode", "max"], optional: [] },
  normal: { required: ["mean", "std"], optional: ["min", "max"] },
  lognormal: { required: [], optional: ["logMean", "logStd", "mean", "std", "min", "max"] },
};

const POSITIVE_KEYS = new Set(["std", "logStd", "correlationLength", "cutoff"]);
/** Farther out than this many deviations, a normal tail's probability underflows. */
const FARTHEST_TAIL = 30;
/** Bounds closer than this many deviations have probabilities that share most of their digits. */
const NARROW = 1e-5;
/** No sample lies deeper in a tail than this probability. */
export const DEEPEST_TAIL = 1e-12;

function between(min: number, max: number, share: number): number {
  return min * (1 - share) + max * share;
}

function truncatedNormal(normal: Omit<Normal, "distribution">): Quantile {
  const { mean, std, min = -Infinity, max = Infinity } = normal;
  const width = (max - min) / std;
  if (width < NARROW) {
    // The density is then a straight line, which falls by this share from min to max.
    const fall = (width * (min - mean)) / std;
    return (p) => between(min, max, p - (fall * p * (1 - p)) / 2);
  }
  // Probabilities near 1 have few digits, so an upper tail is mirrored into a lower one.
  const side = min > mean ? -1 : 1;
  const from = normalCdf((side * (min - mean)) / std);
  const to = normalCdf((side * (max - mean)) / std);
  return (p) =>
    mean + side * std * normalQuantile(Math.min(between(from, to, p), 1 - Number.EPSILON / 2));
}

/** The distribution of a lognormal's logarithm. */
function logarithmOf(lognormal: Lognormal): Omit<Normal, "distribution"> {
  const bounds = { min: log(lognormal.min ?? 0), max: log(lognormal.max ?? Infinity) };
  const { logMean, logStd, mean = NaN, std = NaN } = lognormal;
  if (logMean !== undefined && logStd !== undefined)
    return { mean: logMean, std: logStd, ...bounds };
  const variance = logOnePlus((std / mean) * (std / mean));
  return { mean: log(mean) - variance / 2, std: Math.sqrt(variance) || std / mean, ...bounds };
}

function unboundedQuantile(distribution: ScalarDistribution): Quantile {
  switch (distribution.distribution) {
    case "uniform":
      return (p) => between(distribution.min, distribution.max, p);
    case "logUniform":
      return (p) => exp(between(log(distribution.min), log(distribution.max), p));
    case "triangular": {
      const { min, mode, max } = distribution;
      const peak = (mode / 2 - min / 2) / (max / 2 - min / 2);
      return (p) =>
        between(min, max, p < peak ? Math.sqrt(p * peak) : 1 - Math.sqrt((1 - p) * (1 - peak)));
    }
    case "normal":
      return truncatedNormal(distribution);
    case "lognormal": {
      const quantile = truncatedNormal(logarithmOf(distribution));
      return (p) => exp(quantile(p));
    }
  }
}

/** Of a checked distribution. Round-off never carries a value past `min` or `max`. */
export function quantileOf(distribution: ScalarDistribution): Quantile {
  const { min = -Infinity, max = Infinity } = distribution;
  const quantile = unboundedQuantile(distribution);
  return (p) => Math.min(max, Math.max(min, quantile(p)));
}

function checkLognormal(key: string, lognormal: Lognormal): void {
  const values: Record<string, unknown> = { ...lognormal };
  const given = ["logMean", "logStd", "mean", "std"].filter((name) => values[name] !== undefined);
  const remedy = "give logMean and logStd, which describe the logarithm, or else mean and std.";
  const pair =
    given.length === 0 || given[0].startsWith("log") ? ["logMean", "logStd"] : ["mean", "std"];
  const extra = given.find((name) => !pair.includes(name));
  if (extra)
    throw badValue(`${key}.${extra}`, values[extra], `${given[0]} is given too; ${remedy}`);
  const missing = pair.find((name) => !given.includes(name));
  if (missing) throw new InputError(`${key}.${missing} is missing: ${remedy}`, `${key}.${missing}`);
  for (const name of ["mean", "min", "max"]) {
    const value = values[name] as number;
    if (value < 0 || (value === 0 && name !== "min")) {
      throw badValue(`${key}.${name}`, value, "a lognormal is positive. Use a number above 0.");
    }
  }
}

function checkTruncation(key: string, given: Normal | Lognormal): void {
  const normal = given.distribution === "normal" ? given : logarithmOf(given);
  const { mean, std, min = -Infinity, max = Infinity } = normal;
  if (!(Math.max(min - mean, mean - max) > FARTHEST_TAIL * std)) return;
  const bound = min > mean ? "min" : "max";
  const remedy = `that lies over ${FARTHEST_TAIL} standard deviations beyond the mean, and leaves no probability. Move it closer.`;
  throw badValue(`${key}.${bound}`, given[bound], remedy);
}

function checkScalar(key: string, distribution: ScalarDistribution): void {
  const { min = -Infinity, max = Infinity } = distribution;
  if (distribution.distribution === "lognormal") checkLognormal(key, distribution);
  if (min >= max) throw badValue(`${key}.max`, max, `use a number above min, which is ${min}.`);
  if (distribution.distribution === "logUniform" && min <= 0) {
    throw badValue(`${key}.min`, min, "it has no logarithm. Use a number above 0.");
  }
  if (distribution.distribution === "triangular") {
    const { mode } = distribution;
    const remedy = `use a number from min to max, ${min} to ${max}.`;
    if (mode < min || mode > max) throw badValue(`${key}.mode`, mode, remedy);
  }
  if (distribution.distribution === "normal" || distribution.distribution === "lognormal") {
    checkTruncation(key, distribution);
  }
  const ends = [DEEPEST_TAIL, 1 - DEEPEST_TAIL].map(quantileOf(distribution));
  if (
    !ends.every(Number.isFinite) ||
    (distribution.distribution === "lognormal" && ends[1] === 0)
  ) {
    throw badValue(
      key,
      distribution,
      "its values overflow or underflow. Narrow it, or change its unit.",
    );
  }
}

/** Refuses numbers that make no distribution. `key` is the path that messages name. */
export function checkDistribution(key: string, distribution: Distribution): void {
  for (const [name, value] of Object.entries(distribution) as [string, unknown][]) {
    if (name === "distribution" || value === undefined) continue;
    if (typeof value !== "number" || !Number.isFinite(value)) {
      throw badValue(`${key}.${name}`, value, "use a finite number.");
    }
    if (POSITIVE_KEYS.has(name) && value <= 0) {
      throw badValue(`${key}.${name}`, value, "use a number above 0.");
    }
  }
  if (distribution.distribution !== "gaussianField") checkScalar(key, distribution);
}

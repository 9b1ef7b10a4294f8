import { badValue } from "../errors.js";

export interface Uniform {
  distribution: "uniform";
  min: number;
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

export interface Lognormal {
  distribution: "lognormal";
  logMean: number;
  logStd: number;
}

/** A periodic field of mean 0 and covariance std² exp(−d²/correlationLength²). */
export interface GaussianField {
  distribution: "gaussianField";
  std: number;
  correlationLength: number;
  /** Keep the terms whose eigenvalue is above this. By default, 99.9% of the variance is kept. */
  cutoff?: number;
}

export type ScalarDistribution = Uniform | Normal | Lognormal;
export type Distribution = ScalarDistribution | GaussianField;

/** One point in parameter space. A random field's value is its standard normal coefficients. */
export type ParameterValues = Record<string, number | number[]>;

const POSITIVE_KEYS = new Set(["std", "logStd", "correlationLength", "cutoff"]);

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
  if (distribution.distribution === "uniform" || distribution.distribution === "normal") {
    const { min = -Infinity, max = Infinity } = distribution;
    if (min >= max) throw badValue(`${key}.max`, max, `use a number above min, which is ${min}.`);
  }
}

import { badValue, InputError } from "../../errors.js";
import { checkChoice, checkCount, checkFunction, checkKeys, isTable } from "../../checks.js";
import { correlatedGroups, type Correlation } from "../../math/correlation.js";
import type { ScalarDistribution } from "../../math/distribution.js";
import { checkDistribution, SCALAR_KEYS } from "../../math/distribution.js";
import { createParameterSpace, type ParameterSpace } from "../sampling/parameter-space.js";
import { DEFAULT_COUNTS } from "../settings.js";
import type { Settings } from "../types.js";

/** A model: from parameter values to a number, or to a vector whose length never changes. */
export type ModelFunction<Name extends string = string> = (
  parameters: Record<Name, number>,
  context: {
    /** The same for the same sample in every study with this seed: a seed for a noisy model. */
    sample: number;
    signal?: AbortSignal;
  },
) => number | ArrayLike<number> | Promise<number | ArrayLike<number>>;

/** One number computed from the output of `high`. */
export interface QuantityFunction {
  value: (output: Float64Array) => number;
  /** Report the probability of exceeding this. */
  threshold?: number;
}

export interface SamplingOptions<Name extends string = string> {
  parameters: Record<Name, ScalarDistribution>;
  /** Between the normal scores of parameters: a Gaussian copula. Other pairs are independent. */
  correlations?: Correlation<NoInfer<Name>>[];
  /** The model whose statistics are wanted. */
  high: ModelFunction<Name>;
  /** The surrogate's points (default 10), or for `sampling` all the samples (default 64). */
  highFidelityRuns?: number;
  /** Add runs until the mean's interval has at most this half-width in every entry. */
  tolerance?: number;
  /** The most runs of `high` that `tolerance` may spend. Default 500. */
  maxRuns?: number;
  /** Probabilities. Default 0.05, 0.5 and 0.95. */
  quantiles?: number[];
  quantities?: Record<string, QuantityFunction>;
  /** Compute Sobol indices. */
  sensitivity?: boolean;
  sequence?: "quasi-random" | "random";
  seed?: number;
  /** How many calls of an async model may be under way at once. Default 1. */
  concurrency?: number;
  signal?: AbortSignal;
}

export interface BifidelityOptions<Name extends string = string> extends SamplingOptions<Name> {
  /** A cheap model that responds to every parameter. Its length need not be that of `high`. */
  low: ModelFunction<Name>;
  /** "auto", the default, takes kernel weights where they predict better than the projection. */
  surrogate?: Settings["surrogate"];
  /** Runs of `low`. Default 1000. */
  candidates?: number;
  /** Fresh runs of `high` that measure the surrogate's error and remove its bias. Default 16. */
  validationRuns?: number;
}

const SAMPLING_KEYS = (
  "parameters high highFidelityRuns tolerance maxRuns quantiles quantities sensitivity sequence " +
  "correlations seed concurrency signal"
).split(" ");
const BIFIDELITY_KEYS = [...SAMPLING_KEYS, "low", "surrogate", "candidates", "validationRuns"];
const MAX_CONCURRENCY = 1024;

function checkParameter(key: string, parameter: ScalarDistribution): void {
  if (!isTable(parameter as unknown)) {
    throw badValue(key, parameter, 'give a distribution: { distribution: "uniform", min, max }.');
  }
  checkChoice(`${key}.distribution`, parameter.distribution, Object.keys(SCALAR_KEYS));
  const { required, optional } = SCALAR_KEYS[parameter.distribution];
  checkKeys(key, parameter, ["distribution", ...required, ...optional]);
  const values: Record<string, unknown> = { ...parameter };
  const missing = required.find((name) => values[name] === undefined);
  if (missing) throw new InputError(`${key}.${missing} is missing.`, `${key}.${missing}`);
  checkDistribution(key, parameter);
}

function checkQuantity(key: string, quantity: QuantityFunction): void {
  checkKeys(key, quantity, ["value", "threshold"]);
  checkFunction(`${key}.value`, quantity.value);
  if (quantity.threshold !== undefined && !Number.isFinite(quantity.threshold)) {
    throw badValue(`${key}.threshold`, quantity.threshold, "use a finite number.");
  }
}

export type AnyOptions = SamplingOptions & Partial<BifidelityOptions>;

/** Checks the options that a study and a fit share. */
export function checkModels(
  options: Pick<AnyOptions, "parameters" | "high" | "concurrency">,
): void {
  const { parameters, high, concurrency = 1 } = options;
  if (!isTable(parameters) || Object.keys(parameters).length === 0) {
    throw badValue("parameters", parameters, "give at least one distribution, by name.");
  }
  for (const [name, each] of Object.entries(parameters)) checkParameter(`parameters.${name}`, each);
  checkFunction("high", high);
  checkCount("concurrency", concurrency, 1, MAX_CONCURRENCY);
}

/** Checks what the engine does not, and fills in the defaults. */
export function settingsOf(method: Settings["method"], options: AnyOptions): Settings {
  checkKeys("options", options, method === "sampling" ? SAMPLING_KEYS : BIFIDELITY_KEYS);
  const { quantities = {} } = options;
  checkModels(options);
  if (method === "bifidelity") checkFunction("low", options.low);
  if (!isTable(quantities)) throw badValue("quantities", quantities, "give an object.");
  for (const [name, each] of Object.entries(quantities)) checkQuantity(`quantities.${name}`, each);
  return {
    method,
    surrogate: options.surrogate ?? "auto",
    candidates: options.candidates ?? DEFAULT_COUNTS.candidates,
    sequence: options.sequence ?? "quasi-random",
    highFidelityRuns:
      options.highFidelityRuns ?? (method === "sampling" ? DEFAULT_COUNTS.samples : 10),
    validationRuns: options.validationRuns ?? 16,
    tolerance: options.tolerance,
    maxRuns: options.maxRuns ?? 500,
    quantiles: options.quantiles ?? [0.05, 0.5, 0.95],
    sensitivity: options.sensitivity ?? false,
    seed: options.seed ?? 1,
  };
}

/** Of options that `settingsOf` has checked. */
export function spaceOf({ parameters, correlations = [] }: AnyOptions): ParameterSpace {
  const correlated = correlatedGroups("correlations", correlations, parameters);
  return createParameterSpace(parameters, [], "parameters", correlated);
}

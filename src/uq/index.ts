// `ionwave/uq`: uncertainty quantification of any functions from parameters to vectors.
export { InputError, SolveError } from "../errors.js";
export type { Warning } from "../errors.js";
export type { ScalarDistribution } from "../scenario/distribution.js";
export type {
  BifidelityOptions,
  ModelFunction,
  QuantityFunction,
  SamplingOptions,
} from "./function-options.js";
export { bifidelity, sampling } from "./function-study.js";
export type { BifidelityResult, SamplingResult } from "./function-study.js";
export type { Interval, QuantityResult, SampleCounts, SobolIndex, Verdict } from "./types.js";

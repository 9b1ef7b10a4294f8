// `ionwave/uq`: uncertainty quantification of any functions from parameters to vectors.
export { InputError, SolveError } from "../errors.js";
export type { Warning } from "../errors.js";
export type { ScalarDistribution } from "../math/distribution.js";
export type {
  BifidelityOptions,
  ModelFunction,
  QuantityFunction,
  SamplingOptions,
} from "./functions/options.js";
export { bifidelity, sampling } from "./functions/study.js";
export type { BifidelityResult, SamplingResult } from "./functions/study.js";
export { fit } from "./inference/functions.js";
export type { FitOptions, FitResult } from "./inference/functions.js";
export type { Marginal } from "./inference/types.js";
export type {
  Interval,
  QuantityResult,
  SampleCounts,
  SobolIndex,
  SurrogateForm,
  Verdict,
} from "./types.js";

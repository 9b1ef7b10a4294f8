import type { ParameterValues } from "../scenario/distribution.js";
import type { FieldSet, ResultBase } from "./result.js";

export interface Interval<T = number> {
  lower: T;
  upper: T;
}

/** The surrogate's error on fresh high-fidelity runs, per field. */
export interface Validation {
  runs: number;
  /** Root mean square over cells and output times, averaged over the runs. */
  error: Record<string, number>;
  /** `error` over the field's spread, or null for a field that does not vary. */
  relativeError: Record<string, number | null>;
  /** `error` with only the first 1, 2, ... selected points. */
  errorByRank: Record<string, number[]>;
  /** The three fidelities at the first validation point. `low` lies on `lowAxes`. */
  comparison: {
    parameters: ParameterValues;
    high: FieldSet;
    bifidelity: FieldSet;
    low: FieldSet;
    lowAxes: ResultBase["axes"];
  };
}

/** How far the study can be trusted, in plain words, with what to change. */
export interface Verdict {
  level: "good" | "fair" | "poor";
  message: string;
}

export interface SobolIndex {
  first: number;
  total: number;
  firstInterval: Interval;
  totalInterval: Interval;
}

export interface QuantityResult {
  mean: number;
  std: number;
  meanInterval: Interval;
  quantiles: { probability: number; value: number }[];
  /** `edges` has one entry more than `counts`. */
  histogram: { edges: number[]; counts: number[] };
  exceedance?: { threshold: number; probability: number; interval: Interval };
}

export interface StudyResult extends ResultBase {
  kind: "study";
  mean: FieldSet;
  std: FieldSet;
  /** 95%: surrogate error, candidate sampling and particle noise, but not discretisation error. */
  meanInterval: Interval<FieldSet>;
  quantiles: { probability: number; fields: FieldSet }[];
  verdict: Verdict;
  /** Null with `uq.method = "sampling"`, which has no surrogate. */
  validation: Validation | null;
  /** Where the surrogate's high-fidelity runs were made, in the order of selection. */
  selectedPoints: ParameterValues[];
  quantities: Record<string, QuantityResult>;
  /** By field and parameter; null for a field that does not vary. */
  sensitivity?: Record<string, Record<string, SobolIndex> | null>;
}

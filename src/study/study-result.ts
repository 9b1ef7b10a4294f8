import type { ParameterValues } from "../math/distribution.js";
import type { SavedSurrogate } from "../uq/surrogate/prediction.js";
import type {
  Interval,
  QuantityResult,
  SampleCounts,
  SobolIndex,
  SurrogateForm,
  Verdict,
} from "../uq/types.js";
import type { MeanFields } from "../run/averages/means.js";
import type { Side } from "../scenario/laboratory-types.js";
import type { FieldSet, ResultBase } from "./result.js";
import type { WallBins, WallOutputs } from "./window-outputs.js";

export type { Interval, QuantityResult, SampleCounts, SobolIndex, SurrogateForm, Verdict };

/**
 * The surrogate's error on fresh high-fidelity runs, per field and per value of a wall. Where the plasma
 * settles, the fields here are the averaged ones, in one row.
 */
export interface Validation {
  /** The form that the surrogate took. Absent from studies that release 0.1.0 stored. */
  form?: SurrogateForm;
  runs: number;
  /** Root mean square over cells and output times, averaged over the runs. */
  error: Record<string, number>;
  /** `error` over the field's spread, or null for a field that does not vary. */
  relativeError: Record<string, number | null>;
  /** `error` with only the first 1, 2, ... selected points. */
  errorByRank: Record<string, number[]>;
  /** Plain statistics over the validation runs, of the model and of the uncorrected surrogate. */
  high: { mean: FieldSet; std: FieldSet };
  bifidelity: { mean: FieldSet; std: FieldSet };
  /** The three fidelities at the first validation point. `low` lies on `lowAxes`. */
  comparison: {
    parameters: ParameterValues;
    high: FieldSet;
    bifidelity: FieldSet;
    low: FieldSet;
    lowAxes: ResultBase["axes"];
  };
}

/** What `uq.includeDiscretisation` did to the means. Sizes are root mean squares, by field. */
export interface Discretisation {
  /** Of runs, on the study's cells and on `cells`. */
  pairs: number;
  cells: number | number[];
  /** What was added to the mean: the estimate of the grid's error. */
  correction: Record<string, number>;
  /** The half-width that the correction is known to, which is part of `meanInterval`. */
  error: Record<string, number>;
}

/** What a study knows of some outputs. Intervals are 95%. */
export interface Statistics<Outputs> {
  mean: Outputs;
  std: Outputs;
  meanInterval: Interval<Outputs>;
  stdInterval: Interval<Outputs>;
  quantiles: { probability: number; values: Outputs }[];
}

export interface StudyResult extends ResultBase {
  kind: "study";
  mean: FieldSet;
  std: FieldSet;
  /** 95%: surrogate error, candidate sampling and particle noise, and `discretisation` if present. */
  meanInterval: Interval<FieldSet>;
  stdInterval: Interval<FieldSet>;
  quantiles: { probability: number; fields: FieldSet }[];
  /** Of the fields' means over the window of `output.average`. */
  average?: Statistics<MeanFields> & { from: number; to: number };
  /** Of what reaches each wall or open end in that window. */
  walls?: Partial<Record<Side, Statistics<WallOutputs> & WallBins>>;
  /** No better than that of any quantity. */
  verdict: Verdict;
  /** Each field on its own scale. Absent from studies that release 0.1.0 stored. */
  fieldVerdicts?: Record<string, Verdict>;
  /** Null with `uq.method = "sampling"`, which has no surrogate. */
  validation: Validation | null;
  /** Where the surrogate's high-fidelity runs were made, in the order of selection. */
  selectedPoints: ParameterValues[];
  samples: SampleCounts;
  /** `time` is the true time of each. Averages lack it, and so do studies that release 0.1.0 stored. */
  quantities: Record<string, QuantityResult & { time?: number }>;
  discretisation?: Discretisation;
  /** By field and parameter; null for a field that does not vary. */
  sensitivity?: Record<string, Record<string, SobolIndex> | null>;
  /** What `predict` evaluates; its layout is not part of the interface. Absent with `sampling`. */
  surrogate?: SavedSurrogate;
}

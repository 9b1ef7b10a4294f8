import type { Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import type { UqSettings } from "../scenario/study-settings.js";
import type { Layout } from "./layout.js";
import type { Pacer } from "./pacer.js";
import type { ParameterSpace } from "./sampling/parameter-space.js";
import type { Transport } from "./surrogate/transport.js";

/** Least-squares or kernel weights on the outputs, or either on a state that moves. */
export type SurrogateForm = "projection" | "kernel" | "particles" | "quantiles";

export interface Interval<T = number> {
  lower: T;
  upper: T;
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
  stdInterval: Interval;
  quantiles: { probability: number; value: number }[];
  /** `edges` has one entry more than `counts`. */
  histogram: { edges: number[]; counts: number[] };
  exceedance?: { threshold: number; probability: number; interval: Interval };
  /** Sobol indices, if asked for; null if the quantity does not vary. */
  sensitivity?: Record<string, SobolIndex> | null;
  /** On the quantity's own scale. Absent from studies that release 0.1.0 stored. */
  verdict?: Verdict;
}

/** How many parameter points each model was run at. */
export interface SampleCounts {
  candidates: number;
  /** All runs of each model: for the surrogate, its validation and the sensitivities. */
  lowFidelity: number;
  highFidelity: number;
}

/** A point at which a model is to be run. */
export interface Sample {
  /** Picks the random stream. It stays with its point when any count is raised. */
  id: number;
  /** As messages name it, such as "candidate 12". */
  label: string;
  parameters: ParameterValues;
  /** Whether the problem's transport will ask for this run's state. */
  tracked?: boolean;
}

export interface Output {
  /** Indexed by field, then time, then cell. */
  values: Float64Array;
  /** The variance of each value that is due to the model's own noise, where it is known. */
  noise?: Float64Array;
  /** What a tracked run gives its transport. */
  tracks?: Float64Array;
}

export type Model = (samples: Sample[]) => Promise<Output[]>;

/** One number drawn from one row of an output: the cells of one field at one time. */
export interface RowQuantity {
  row: number;
  value: (cells: Float64Array) => number;
  /** A linear quantity is found from the surrogate's modes, without expanding the row. */
  linear: boolean;
  /** The variance that the model's noise gives it, from that of each cell. */
  noise?: (variances: Float64Array, cells: Float64Array) => number;
  threshold?: number;
}

/** `tolerance` applies to the mean of the first field. */
export type Settings = Omit<UqSettings, "lowFidelity" | "correlations" | "includeDiscretisation">;

/** What the engine studies. Both models give the same fields and times, on any number of cells. */
export interface UqProblem {
  space: ParameterSpace;
  low: Model;
  high: Model;
  /** The first fields of the layout, which make the snapshots. Any others only serve quantities. */
  fields: string[];
  layout: Layout;
  /**
   * The cells along each axis, if both models give the same fields in the same units. Without this,
   * each entry of an output is judged on its own scale.
   */
  grids?: { high: number[]; low: number[] };
  quantities: Record<string, RowQuantity>;
  /** A spread below this is round-off, however small the values themselves are. */
  resolution: number;
  /** How to make `high` less noisy, whether it is, and whether its outputs do not report that. */
  noise?: { remedy: string; present: boolean; unmeasured: boolean };
  /** Whether `low` is known to be `high` at a lower resolution, and neither is noisy. */
  alike?: boolean;
  transport?: Transport;
  /** The seconds of one sample of each model, counted from its size and never timed. */
  costs?: { low: number; high: number };
  settings: Settings;
  /** What messages put before the name of a setting, such as "uq.". */
  prefix: string;
  pacer: Pacer;
  warn: (warning: Warning) => void;
}

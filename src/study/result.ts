import type { Means } from "../run/averages/means.js";
import type { Budgets } from "../run/budgets.js";
import type { Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import type { Scenario } from "../scenario/types.js";
import type { Scales } from "../scenario/units.js";
import type { Modes, Probe } from "./waves/types.js";

/** The layout of stored results. A change to it comes with a migration. */
export const FORMAT_VERSION = 1;

/** Values indexed `[time][cell]`, with cells flattened x slowest. */
export type Rows = Float64Array[];

/** Also has `velocity` in 1D, and `velocityX`, `velocityY` and `velocityZ` in 2D and 3D. */
export interface FieldSet {
  density: Rows;
  potential: Rows;
  temperature: Rows;
  [field: string]: Rows;
}

/** Integrals over the domain, by time. Also has `momentum`, or `momentumX`, ... in 2D and 3D. */
export interface Conserved {
  mass: number[];
  /** The sum of the three parts below. */
  energy: number[];
  /** ∫ ½S */
  kineticEnergy: number[];
  /** ∫ ½ε²|∇φ|² */
  fieldEnergy: number[];
  /** ∫ (φ − 1)e^φ + 1 */
  electronEnergy: number[];
  [quantity: string]: number[];
}

/** The numbers that a run records, by time, averaged over repetitions. */
export interface Series {
  conserved: Conserved;
  /** The root mean square over cells of n − e^φ. */
  chargeSeparation: number[];
  /** Those that are not in `conserved`, by name. Older results lack it. */
  diagnostics?: Record<string, number[]>;
}

/** Every series of a result or of its history, by name. */
export function allSeries({
  conserved,
  chargeSeparation,
  diagnostics,
}: Series): Record<string, number[]> {
  return { ...conserved, chargeSeparation, ...diagnostics };
}

/** The run at evenly spaced times from 0 to the end, whatever the output times are. */
export interface History extends Series {
  times: number[];
  /** In 1D, the density on at most 256 cells. */
  densityMap?: { x: Float64Array; density: Rows };
}

/** The distribution function f(x, v) of a 1D kinetic run. */
export interface PhaseSpace {
  times: number[];
  x: Float64Array;
  v: Float64Array;
  /** Indexed `[time][i * v.length + j]` for `x[i]` and `v[j]`. */
  density: Rows;
  /** With `[species]`: the same for each, by name. */
  species?: Record<string, Rows>;
}

export interface Cost {
  /** Wall-clock time of the call. */
  seconds: number;
  /** Time inside the solvers, summed over threads and over reused runs. */
  computeSeconds: number;
  threads: number;
  /** Solves, counting each repetition, and how many of them came from the run store. */
  runs: number;
  reusedRuns: number;
  /** Particles times steps, over all runs. */
  particleSteps: number;
  /** In one solve of the result's own scenario, on average. Results of release 0.1.0 lack it. */
  particles?: number;
}

/** How much of a random field its truncated expansion keeps. */
export interface FieldTruncation {
  terms: number;
  varianceCaptured: number;
}

/** What every result has. */
export interface ResultBase {
  formatVersion: number;
  /** With all defaults filled in. Running it again gives this result. */
  scenario: Scenario;
  /** Cell centres. */
  axes: { x: Float64Array; y?: Float64Array; z?: Float64Array };
  /** The true times of the outputs. */
  times: number[];
  /** Present when the scenario has `plasma`. */
  scales?: Scales;
  randomFields: Record<string, FieldTruncation>;
  warnings: Warning[];
  cost: Cost;
}

/**
 * How a run changes as the cells and the step are halved, by field: at its last output time, or on
 * average if it has `average`. The walls' values follow the fields, as in `xMax.meanEnergy`.
 */
export interface Convergence {
  time: number;
  /** Of each level. */
  cells: (number | number[])[];
  expectedOrder: number;
  /** The root-mean-square difference between each level and the next. */
  differences: Record<string, number[]>;
  /** From the last two differences; null where they are round-off. */
  order: Record<string, number | null>;
  /** The estimated root-mean-square discretisation error of the first level, which is this run. */
  error: Record<string, number>;
}

export interface RunResult extends ResultBase, Series, Partial<Means> {
  kind: "run";
  /** The values that the uncertain parameters took. */
  parameters: ParameterValues;
  /** The values of the scenario's quantities, if it has any, and the errors that are known. */
  quantities?: Record<string, number>;
  quantityErrors?: Record<string, number>;
  fields: FieldSet;
  /** Present with two repetitions or more. */
  standardError?: FieldSet;
  /** −∇φ by centred differences, one entry per axis. */
  electricField: Rows[];
  history: History;
  /** Present with `[species]`. */
  species?: Record<string, { fields: FieldSet }>;
  /** Present with boundaries, sources, a magnetic field or collisions. */
  budgets?: Budgets;
  phaseSpace?: PhaseSpace;
  probes?: Record<string, Probe>;
  modes?: Modes;
  /** Present in the result of `converge`. */
  convergence?: Convergence;
}

export type { ParticleSet } from "../particles/particle-set.js";

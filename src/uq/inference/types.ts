import type { Pacer } from "../pacer.js";
import type { ParameterSpace } from "../sampling/parameter-space.js";
import type { Interval, Model, Verdict } from "../types.js";

/** Measured values, each with an independent Gaussian error. */
export interface Data {
  value: Float64Array;
  sigma: Float64Array;
}

export interface InferenceSettings {
  /** The low-fidelity runs that are spread over the prior before the search starts. */
  candidates: number;
  /** The most high-fidelity runs. */
  maxRuns: number;
  samples: number;
  seed: number;
}

export interface InverseProblem {
  space: ParameterSpace;
  data: Data;
  /** Gives one value for each measured one. */
  high: Model;
  /** Gives any number of values. It helps most if they are those of `high`. */
  low?: Model;
  settings: InferenceSettings;
  /** What messages put before the name of a setting, such as "fit.". */
  prefix: string;
  /** A measured value as messages name it. */
  describe: (index: number) => string;
  /** How to make `high` less noisy. */
  noiseRemedy: string;
  pacer: Pacer;
  /** Hears that the last runs are done, and then the share of the samples that are drawn. */
  onSampling?: (share: number) => void;
}

/** What the measurements leave possible for one parameter. */
export interface Marginal {
  mean: number;
  std: number;
  median: number;
  /** The central 95%. */
  interval: Interval;
  /** False if the posterior is little different from the prior. */
  constrained: boolean;
  /** The end of the prior against which the posterior piles up, if any. */
  pressesOn?: "min" | "max";
}

/** How well the model can explain the measurements. */
export interface Misfit {
  /** The posterior mean of χ², with the surrogate's error and the noise in its covariance. */
  chiSquare: number;
  /** How many values were measured, which is about what `chiSquare` should be. */
  points: number;
  /** The chance of so large a χ², were the model and the sigmas right. */
  probability: number;
  /** What every error was multiplied by, to widen the posterior of a poor fit. Otherwise 1. */
  inflation: number;
}

/** The model's values at the measured points, over the posterior. */
export interface PredictedBand {
  mean: Float64Array;
  /** 95%, with the surrogate's error and the noise, but without the measurement's own. */
  interval: Interval<Float64Array>;
}

export interface Inference<Name extends string = string> {
  /** The terms of a random field are `name[0]`, `name[1]`, ... */
  posterior: Record<Name, Marginal>;
  /** Equally weighted. Entry i of each parameter belongs to sample i. */
  samples: Record<Name, Float64Array>;
  /** How many independent samples would give the means as well as these do. */
  effectiveSamples: number;
  /** The sample that lies nearest to the measurements. */
  best: Record<Name, number>;
  predicted: PredictedBand;
  misfit: Misfit;
  /** About how many times wider the surrogate's error and the model's noise make the intervals. */
  widening: number;
  /** At how many parameter points each model was run. */
  modelRuns: { lowFidelity: number; highFidelity: number };
  verdict: Verdict;
}

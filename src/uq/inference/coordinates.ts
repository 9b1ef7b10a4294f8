// A point has three forms here: independent standard normal scores, in which the sampler moves;
// parameter values, which the models take; and inputs, in which the surrogate regresses.
import type { Distribution, ParameterValues, Quantile } from "../../math/distribution.js";
import { DEEPEST_TAIL, quantileOf } from "../../math/distribution.js";
import { log, normalCdf, normalQuantile } from "../../math/portable.js";
import type { ParameterSpace } from "../sampling/parameter-space.js";

/** One number of a point: a parameter, or a term of a random field. */
export interface Unknown {
  name: string;
  /** The parameter that it belongs to. */
  parameter: string;
  /** Of its prior. */
  quantile: Quantile;
  bounds: { min?: number; max?: number };
  /** Of its prior without the bounds, if that tapers off by itself. */
  untruncated?: Quantile;
  logarithmic: boolean;
}

export function unknownsOf({ groups, distributions }: ParameterSpace): Unknown[] {
  return groups.flatMap(({ name, size }): Unknown[] => {
    const prior: Distribution = distributions[name];
    if (prior.distribution === "gaussianField") {
      const normal = { quantile: normalQuantile, untruncated: normalQuantile };
      const term = { parameter: name, ...normal, bounds: {}, logarithmic: false };
      return Array.from({ length: size }, (_, k) => ({ name: `${name}[${k}]`, ...term }));
    }
    const logarithmic = prior.distribution === "logUniform" || prior.distribution === "lognormal";
    const bounds = { min: prior.min, max: prior.max };
    const untruncated =
      prior.distribution === "normal" || prior.distribution === "lognormal"
        ? quantileOf({ ...prior, min: undefined, max: undefined })
        : undefined;
    const quantile = quantileOf(prior);
    return [{ name, parameter: name, quantile, bounds, untruncated, logarithmic }];
  });
}

/** The share of an unknown's prior that lies below a value. */
export function priorShareBelow({ quantile }: Unknown, value: number): number {
  let [low, high] = [0, 1];
  for (let halving = 0; halving < 40; halving++) {
    const middle = (low + high) / 2;
    if (quantile(middle) < value) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

export class Coordinates {
  readonly unknowns: Unknown[];
  private readonly centres: number[];
  private readonly widths: number[];
  private readonly unit: Float64Array;

  constructor(private readonly space: ParameterSpace) {
    this.unknowns = unknownsOf(space);
    const at = (probability: number): number[] =>
      this.unknowns.map(({ quantile, logarithmic }) =>
        logarithmic ? log(quantile(probability)) : quantile(probability),
      );
    const lower = at(0.16);
    this.centres = at(0.5);
    this.widths = at(0.84).map((upper, axis) => (upper - lower[axis]) / 2 || 1);
    this.unit = new Float64Array(space.dimension);
  }

  parametersAt(scores: Float64Array): ParameterValues {
    for (let axis = 0; axis < scores.length; axis++) {
      this.unit[axis] = Math.min(1 - DEEPEST_TAIL, Math.max(DEEPEST_TAIL, normalCdf(scores[axis])));
    }
    return this.space.at(this.unit);
  }

  /** In the order of `unknowns`. */
  valuesOf(parameters: ParameterValues): Float64Array {
    const values = new Float64Array(this.unknowns.length);
    for (const { name, offset } of this.space.groups) {
      const value = parameters[name];
      if (typeof value === "number") values[offset] = value;
      else values.set(value, offset);
    }
    return values;
  }

  /** Over the prior, each input has a median of 0 and a spread of about 1. */
  inputsOf(parameters: ParameterValues): Float64Array {
    const inputs = this.valuesOf(parameters);
    for (let axis = 0; axis < inputs.length; axis++) {
      const value = this.unknowns[axis].logarithmic ? log(inputs[axis]) : inputs[axis];
      inputs[axis] = (value - this.centres[axis]) / this.widths[axis];
    }
    return inputs;
  }

  inputsAt(scores: Float64Array): Float64Array {
    return this.inputsOf(this.parametersAt(scores));
  }
}

// `fit` of `ionwave/uq`.
import { checkFunction, checkKeys } from "../../checks.js";
import { badValue } from "../../errors.js";
import type { Correlation } from "../../math/correlation.js";
import type { ScalarDistribution } from "../../math/distribution.js";
import { functionModel } from "../functions/model.js";
import { checkModels, type ModelFunction, spaceOf } from "../functions/options.js";
import { createPacer } from "../pacer.js";
import type { Model } from "../types.js";
import { infer, inferenceSettings } from "./infer.js";
import type { Data, Inference } from "./types.js";
import { checkedData } from "../../math/measured.js";

export interface FitOptions<Name extends string = string> {
  /** The priors. */
  parameters: Record<Name, ScalarDistribution>;
  /** Between the normal scores of parameters, in the prior. */
  correlations?: Correlation<NoInfer<Name>>[];
  /** The model. It gives one number for each measured value. */
  high: ModelFunction<Name>;
  /** A cheap model, of any length, which saves runs of `high` and helps to find every peak. */
  low?: ModelFunction<Name>;
  /** `sigma` is the standard deviation of each value's error: one for all, or one for each. */
  measurements: { value: number | ArrayLike<number>; sigma: number | ArrayLike<number> };
  /** Runs of `low` over the prior, before the search. Default 32 × (parameters + 1), at most 256. */
  candidates?: number;
  /** The most runs of `high`. Default 100, or more for over 14 parameters. */
  maxRuns?: number;
  /** Of the posterior. Default 16,000. */
  samples?: number;
  seed?: number;
  /** How many calls of an async model may be under way at once. Default 1. */
  concurrency?: number;
  signal?: AbortSignal;
}

export type FitResult<Name extends string = string> = Inference<Name>;

const KEYS =
  "parameters correlations high low measurements candidates maxRuns samples seed concurrency signal".split(
    " ",
  );

function withLength(model: Model, { value }: Data): Model {
  return async (samples) => {
    const outputs = await model(samples);
    const { length } = outputs[0].values;
    if (length === value.length) return outputs;
    const remedy = `high returns ${length}. Give one measured value for each.`;
    throw badValue("measurements.value.length", value.length, remedy);
  };
}

/**
 * The posterior of a dear model's parameters, given measurements of its output.
 *
 * @example
 * const { posterior, verdict } = await fit({
 *   parameters: { rate: { distribution: "uniform", min: 1, max: 2 } },
 *   low: ({ rate }) => [1, 2, 3].map((steps) => (1 - rate / 4) ** steps),
 *   high: ({ rate }) => [0.25, 0.5, 0.75].map((t) => Math.exp(-rate * t)),
 *   measurements: { value: [0.69, 0.47, 0.33], sigma: 0.01 },
 * });
 * console.log(posterior.rate.interval, verdict.message);
 */
export async function fit<Name extends string>(
  options: FitOptions<Name>,
): Promise<FitResult<Name>> {
  checkKeys("options", options, KEYS);
  const { high, low, measurements, signal, concurrency = 1 } = options;
  checkModels(options);
  if (low !== undefined) checkFunction("low", low);
  checkKeys("measurements", measurements, ["value", "sigma"]);
  const measured = checkedData("measurements", measurements);
  const data = {
    value: Float64Array.from(measured.value),
    sigma: Float64Array.from(measured.sigma),
  };
  const space = spaceOf(options);
  const calling = { concurrency, signal, pacer: createPacer(signal) };
  const found = await infer({
    space,
    data,
    high: withLength(functionModel("high", high, calling), data),
    low: low && functionModel("low", low, calling),
    settings: inferenceSettings(options, space.dimension, ""),
    prefix: "",
    describe: (index) => `measurements.value[${index}]`,
    noiseRemedy: "make high less noisy or smoother",
    pacer: calling.pacer,
  });
  return found as FitResult<Name>;
}

import type { Warning } from "../../errors.js";
import { bifidelityStudy } from "../bifidelity-study.js";
import type { Findings } from "../findings.js";
import type { Calling } from "./model.js";
import { functionModel, functionQuantity } from "./model.js";
import type { AnyOptions, BifidelityOptions, SamplingOptions } from "./options.js";
import { settingsOf, spaceOf } from "./options.js";
import { createPacer } from "../pacer.js";
import { ONE_ROW } from "../layout.js";
import { extrapolationWarnings } from "../sampling/extrapolation.js";
import { completePoint } from "../sampling/point.js";
import { qualityWarnings, surrogateFunction } from "../surrogate/prediction.js";
import { samplingStudy } from "../sampling-study.js";
import type { Statistics } from "../estimators/statistics.js";
import type {
  UqProblem,
  QuantityResult,
  SampleCounts,
  Settings,
  SobolIndex,
  SurrogateForm,
  Verdict,
} from "../types.js";

export interface SamplingResult<Name extends string = string> extends Statistics {
  quantities: Record<string, QuantityResult>;
  /**
   * Variance-weighted over the output's entries; null if the output does not vary. Correlated
   * parameters share one entry, such as "a+b".
   */
  sensitivity?: Record<Name | `${string}+${string}`, SobolIndex> | null;
  /** No better than that of any quantity, or of any entry of the output that varies. */
  verdict: Verdict;
  /** For each entry of the output, on its own scale. */
  outputVerdicts: Verdict[];
  warnings: Warning[];
  samples: SampleCounts;
}

export interface BifidelityResult<Name extends string = string> extends SamplingResult<Name> {
  /** The surrogate's error on fresh runs of `high`. */
  validation: {
    /** The form that the surrogate took. */
    form: SurrogateForm;
    runs: number;
    /** Root mean square over the entries, averaged over the runs. */
    error: number;
    /** `error` over the spread, or null if the output does not vary. */
    relativeError: number | null;
    /** `error` with only the first 1, 2, ... selected points. */
    errorByRank: number[];
  };
  selectedPoints: Record<Name, number>[];
  /** The surrogate at a point, for one run of `low`. Unnamed parameters take their medians. */
  predict: (
    parameters?: Partial<Record<Name, number>>,
  ) => Promise<{ values: Float64Array; warnings: Warning[] }>;
}

interface Setup {
  problem: UqProblem;
  calling: Calling;
  warnings: Warning[];
}

function setUp(method: Settings["method"], options: AnyOptions): Setup {
  const settings = settingsOf(method, options);
  const { high, low = high, signal, concurrency = 1 } = options;
  const calling = { concurrency, signal, pacer: createPacer(signal) };
  const quantities = Object.entries(options.quantities ?? {}).map(
    ([name, quantity]) => [name, functionQuantity(name, quantity)] as const,
  );
  const warnings: Warning[] = [];
  const problem: UqProblem = {
    space: spaceOf(options),
    low: functionModel("low", low, calling),
    high: functionModel("high", high, calling),
    fields: ["output"],
    layout: ONE_ROW,
    quantities: Object.fromEntries(quantities),
    resolution: 0,
    settings,
    prefix: "",
    pacer: calling.pacer,
    warn: (warning) => warnings.push(warning),
  };
  return { problem, calling, warnings };
}

function resultOf(findings: Findings, warnings: Warning[]): SamplingResult {
  const { statistics, quantities, sensitivity, verdict, outputVerdicts, samples } = findings;
  const indices = sensitivity && { sensitivity: sensitivity[0] };
  return { ...statistics, quantities, ...indices, verdict, outputVerdicts, warnings, samples };
}

/**
 * Statistics of a dear model from a few of its runs and many of a cheap one.
 *
 * @example
 * const study = await bifidelity({
 *   parameters: { rate: { distribution: "uniform", min: 1, max: 2 } },
 *   low: ({ rate }) => [1, 2, 3].map((steps) => (1 - rate / 4) ** steps),
 *   high: ({ rate }) => [0.25, 0.5, 0.75, 1].map((t) => Math.exp(-rate * t)),
 * });
 * console.log(study.mean, study.meanInterval, study.verdict.message);
 */
export async function bifidelity<Name extends string>(
  options: BifidelityOptions<Name>,
): Promise<BifidelityResult<Name>> {
  const { problem, calling, warnings } = setUp("bifidelity", options);
  const findings = await bifidelityStudy(problem);
  const { surrogate, validation } = findings;
  const [errorByRank] = validation.errorByRank;
  let evaluate: ((low: Float64Array) => Float64Array) | undefined;
  calling.signal = undefined;
  calling.pacer = createPacer();
  return {
    ...resultOf(findings, warnings),
    validation: {
      form: validation.form,
      runs: validation.runs,
      error: errorByRank[errorByRank.length - 1],
      relativeError: validation.relativeError[0],
      errorByRank,
    },
    selectedPoints: findings.selectedPoints as Record<Name, number>[],
    async predict(named = {}) {
      const parameters = completePoint(problem.space, named as Record<string, number>);
      const [low] = await problem.low([{ id: 0, label: "the prediction's point", parameters }]);
      return {
        values: (evaluate ??= surrogateFunction(surrogate, [low.values.length]))(low.values),
        warnings: [
          ...extrapolationWarnings(problem.space, surrogate.ranges, parameters),
          ...qualityWarnings(findings.verdict),
        ],
      };
    },
  };
}

/** The same statistics from runs of one model alone, by quasi-Monte Carlo. */
export async function sampling<Name extends string>(
  options: SamplingOptions<Name>,
): Promise<SamplingResult<Name>> {
  const { problem, warnings } = setUp("sampling", options);
  return resultOf(await samplingStudy(problem), warnings);
}

import { badValue, distinctWarnings, InputError, rounded, type Warning } from "../errors.js";
import { METHODS } from "../methods/methods.js";
import { parseScenario } from "../plan/parse.js";
import { scenarioSpace } from "../plan/parameters.js";
import { COORDINATES, type Measurement } from "../scenario/measurement-types.js";
import { measurandOf } from "../scenario/measurement-units.js";
import { scalesOf } from "../scenario/units.js";
import { KINDS, scaleOf } from "../scenario/units/kinds.js";
import type { Scenario, ScenarioInput } from "../scenario/types.js";
import { infer, inferenceSettings } from "../uq/inference/infer.js";
import type { Inference, InferenceSettings, PredictedBand } from "../uq/inference/types.js";
import { createPacer } from "../uq/pacer.js";
import type { Model, Sample } from "../uq/types.js";
import { resultBase } from "./assemble.js";
import { type EnsembleRequest, ensembleSeconds } from "./ensemble.js";
import { measurer, observedScenario } from "./measured-values.js";
import { checkOptions, type ComputeOptions } from "./options.js";
import type { ResultBase } from "./result.js";
import { failureOf, LOW_KEYS, outputsOf } from "./scenario-model.js";
import { Scheduler } from "./scheduler.js";
import { planStudy, type StudyPlan } from "./study-plan.js";

export interface FitResult extends ResultBase, Omit<Inference, "predicted"> {
  kind: "fit";
  /** One for each of `scenario.measurements`. */
  predicted: PredictedBand[];
}

interface FitPlan extends StudyPlan {
  measurements: Measurement[];
  settings: InferenceSettings;
}

const REMEDY =
  "A fit needs the model wherever the priors reach: narrow them (a normal one takes min and max).";

/** What a fit usually takes, for its progress reports. */
const USUAL = { highRuns: 44, laterLowRuns: 128, secondsPerSample: 1e-4 };

export function planFit(source: Scenario): FitPlan {
  const { measurements, uncertain, uq } = source;
  if (!measurements) {
    throw new InputError(
      'measurements is missing: a fit needs some. Add [[measurements]], with field = "density", x, value and sigma.',
      "measurements",
    );
  }
  if (Object.keys(uncertain).length === 0) {
    throw badValue(
      "uncertain",
      uncertain,
      "a fit needs a parameter to infer. Add its prior there.",
    );
  }
  const { dimension } = scenarioSpace(source);
  const settings = inferenceSettings({ ...source.fit, seed: uq.seed }, dimension, "fit.");
  const { seed: _, ...fit } = settings;
  const plan = planStudy({ ...source, fit });
  // A fit measures the noise from the scatter of its runs.
  const warnings = plan.warnings.filter(({ code }) => code !== "noise-in-spread");
  // This refuses what is too large to record.
  observedScenario(plan.scenario);
  return { ...plan, warnings, measurements, settings };
}

function describeValue({ measurements, scenario }: FitPlan, index: number): string {
  let [at, rest] = [0, index];
  while (rest >= measurements[at].value.length) rest -= measurements[at++].value.length;
  const measurement: Record<string, unknown> = { ...measurements[at] };
  const places = COORDINATES.flatMap((name) => {
    const entries = measurement[name];
    if (!Array.isArray(entries)) return [];
    const entry = entries[rest] as number;
    if (!scenario.plasma) return `${name} = ${rounded(entry, 4)}`;
    const { kind } = measurandOf(name, {});
    return `${name} = ${rounded(entry * scaleOf(kind, scalesOf(scenario.plasma)), 4)} ${KINDS[kind].si}`;
  });
  return `measurements[${at}].value[${rest}]${places.length > 0 ? ` (${places.join(", ")})` : ""}`;
}

function bandsOf(measurements: Measurement[], { mean, interval }: PredictedBand): PredictedBand[] {
  let end = 0;
  return measurements.map(({ value }) => {
    const start = end;
    end += value.length;
    const own = (all: Float64Array): Float64Array => all.slice(start, end);
    return {
      mean: own(mean),
      interval: { lower: own(interval.lower), upper: own(interval.upper) },
    };
  });
}

/** Leaves in `warnings` only those of its last runs, which lie where the posterior does. */
function measuredModel(
  scheduler: Scheduler,
  scenario: Scenario,
  level: "high" | "low",
  warnings: Warning[] = [],
): Model {
  const read = measurer(scenario);
  const fidelity = `${level}-fidelity`;
  const explain: EnsembleRequest["explain"] = (message, sample, cause) => {
    const keys = level === "low" && cause === "solve" ? ` ${LOW_KEYS}` : "";
    return `${failureOf(fidelity, sample as Sample, message)}${keys} ${REMEDY}`;
  };
  return (given) => {
    // One random stream makes even a noisy low-fidelity model a smooth function of the parameters.
    const samples = level === "low" ? given.map((sample) => ({ ...sample, id: 0 })) : given;
    const request = { stage: `${fidelity} runs`, scenario, samples, explain };
    warnings.length = 0;
    return outputsOf(scheduler, request, (warning) => warnings.push(warning), read);
  };
}

async function runFit(
  scheduler: Scheduler,
  plan: FitPlan,
  signal?: AbortSignal,
): Promise<FitResult> {
  const { scenario, measurements, settings } = plan;
  const runWarnings: Warning[] = [];
  const high = observedScenario(scenario);
  const low = scenario.uq.method === "sampling" ? undefined : observedScenario(plan.low);
  const { progress } = scheduler;
  const sampling = settings.samples * USUAL.secondsPerSample;
  progress.expect(
    Math.min(settings.maxRuns, USUAL.highRuns) * ensembleSeconds(high) +
      (low ? (settings.candidates + USUAL.laterLowRuns) * ensembleSeconds(low) : 0) +
      sampling,
  );
  let sampled: number | undefined;
  const { predicted, ...found } = await infer({
    space: plan.space,
    data: {
      value: Float64Array.from(measurements.flatMap(({ value }) => value)),
      sigma: Float64Array.from(measurements.flatMap(({ sigma }) => sigma)),
    },
    high: measuredModel(scheduler, high, "high", runWarnings),
    low: low && measuredModel(scheduler, low, "low"),
    settings,
    prefix: "fit.",
    describe: (index) => describeValue(plan, index),
    noiseRemedy:
      METHODS[scenario.solver.method].ions === "particles"
        ? "raise solver.particles or solver.repetitions"
        : "this method has no noise, so its response jumps there; narrow the priors",
    pacer: createPacer(signal),
    onSampling(share) {
      if (sampled === undefined) progress.begin("sampling the posterior", sampling);
      progress.advance(Math.max(0, share - (sampled ?? 0)) * sampling);
      sampled = Math.max(share, sampled ?? 0);
    },
  });
  return {
    kind: "fit",
    ...resultBase(
      scenario,
      distinctWarnings([...plan.warnings, ...runWarnings]),
      scheduler.cost(scenario),
    ),
    ...found,
    predicted: bandsOf(measurements, predicted),
  };
}

/**
 * The posterior of a scenario's uncertain parameters, given its measurements, with a verdict.
 *
 * @example
 * const { posterior, verdict } = await fit({
 *   epsilon: 0.01,
 *   endTime: 0.1,
 *   domain: { length: 1, cells: 200 },
 *   ions: [{ density: "1 + a*sin(2*pi*x)" }],
 *   uncertain: { a: { distribution: "uniform", min: 0.1, max: 0.3 } },
 *   measurements: [{ field: "density", x: [0.25, 0.75], value: [1.16, 0.84], sigma: 0.01 }],
 * });
 * console.log(posterior.a.interval, verdict.message);
 */
export async function fit(
  scenario: ScenarioInput,
  options: ComputeOptions = {},
): Promise<FitResult> {
  checkOptions(options);
  return Scheduler.use(options, (scheduler) =>
    runFit(scheduler, planFit(parseScenario(scenario)), options.signal),
  );
}

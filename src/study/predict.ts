import { InputError, type Warning } from "../errors.js";
import { isTable } from "../checks.js";
import type { ParameterValues } from "../math/distribution.js";
import { parseScenario } from "../scenario/parse.js";
import { completePoint } from "../uq/sampling/point.js";
import {
  evaluateSurrogate,
  extrapolationWarnings,
  qualityWarnings,
  type SavedSurrogate,
} from "../uq/surrogate/prediction.js";
import { createSketch, snapshotLength } from "../uq/surrogate/snapshot.js";
import { difference, rootMeanSquare } from "../math/vectors.js";
import { fieldNamesOf, outputLength, unflattenEstimate } from "./flat-fields.js";
import { checkOptions, type ComputeOptions } from "./options.js";
import type { FieldSet } from "./result.js";
import { lowFidelityModel } from "./scenario-model.js";
import { Scheduler } from "./scheduler.js";
import { planStudy, type StudyPlan } from "./study-plan.js";
import type { StudyResult } from "./study-result.js";

/** The surrogate at one point, on the study's grid and at its times. */
export interface Prediction extends Pick<StudyResult, "axes" | "times"> {
  /** The values that all the uncertain parameters took. */
  parameters: ParameterValues;
  fields: FieldSet;
  warnings: Warning[];
}

const REMEDY = "Choose values nearer to those that the study sampled.";

/** Studies whose surrogate has passed its checks, so that each later prediction is one cheap run. */
const checkedPlans = new WeakMap<StudyResult, StudyPlan>();

function unusable(reason: string): InputError {
  return new InputError(`The study's surrogate cannot be used: ${reason}. Run the study again.`);
}

function surrogateOf(study: StudyResult): SavedSurrogate {
  if (!isTable(study as unknown) || study.kind !== "study") {
    throw new InputError("Only the result of a study has a surrogate: run quantify or ionwave uq.");
  }
  if (isTable(study.surrogate as unknown) && study.surrogate) return study.surrogate;
  throw new InputError('This study has no surrogate. Run it with uq.method = "bifidelity".');
}

/** The first part of a surrogate that does not fit its scenario. It may come from any file. */
function misfit(
  surrogate: SavedSurrogate,
  { scenario, low, space }: StudyPlan,
): string | undefined {
  const { origin, directions, base, modes, weights, ranges } = surrogate;
  const isVector = (length: number) => (value: unknown) =>
    value instanceof Float64Array && value.length === length && value.every(Number.isFinite);
  const isSnapshot = isVector(snapshotLength(outputLength(low)));
  const isOutput = isVector(outputLength(scenario));
  const hasRange = ({ name }: { name: string }): boolean =>
    Number.isFinite(ranges[name]?.lower) && Number.isFinite(ranges[name]?.upper);
  const fits = {
    origin: isSnapshot(origin),
    directions: Array.isArray(directions) && directions.every(isSnapshot),
    base: isOutput(base),
    modes: Array.isArray(modes) && modes.length === directions?.length && modes.every(isOutput),
    weights: Array.isArray(weights) && weights.length === fieldNamesOf(low).length,
    ranges: isTable(ranges) && space.groups.every(hasRange),
  };
  return Object.entries(fits).find(([, fit]) => !fit)?.[0];
}

async function runLow(
  scheduler: Scheduler,
  plan: StudyPlan,
  parameters: ParameterValues,
): Promise<Float64Array> {
  const model = lowFidelityModel(scheduler, plan.low, REMEDY);
  const [{ values }] = await model([{ id: 0, label: "the prediction", parameters }]);
  return values;
}

async function checkedPlan(scheduler: Scheduler, study: StudyResult): Promise<StudyPlan> {
  const surrogate = surrogateOf(study);
  const plan = planStudy(parseScenario(study.scenario));
  const part = misfit(surrogate, plan);
  if (part) throw unusable(`surrogate.${part} is damaged, or belongs to another scenario`);
  // The projection magnifies any change in the low-fidelity model, so one of its runs is repeated.
  const first = completePoint(plan.space, study.selectedPoints?.[0] ?? {});
  const low = await runLow(scheduler, plan, first);
  const snapshot = createSketch(surrogate.weights, low.length)(low);
  if (rootMeanSquare(difference(snapshot, surrogate.origin)) !== 0) {
    throw unusable("its scenario was edited, or it comes from another version of ionwave");
  }
  return plan;
}

/**
 * A study's surrogate at a new point, for the cost of one low-fidelity run. Parameters that are not
 * named take their medians. `study.validation.error` is the error to expect.
 *
 * @example
 * const { fields } = await predict(study, { a: 0.25 });
 */
export async function predict(
  study: StudyResult,
  parameters: ParameterValues = {},
  options: ComputeOptions = {},
): Promise<Prediction> {
  checkOptions(options);
  const surrogate = surrogateOf(study);
  return Scheduler.use(options, async (scheduler) => {
    const plan = checkedPlans.get(study) ?? (await checkedPlan(scheduler, study));
    checkedPlans.set(study, plan);
    const point = completePoint(plan.space, parameters);
    const values = evaluateSurrogate(surrogate, await runLow(scheduler, plan, point));
    if (!values.every(Number.isFinite)) throw unusable("it gives values that are not finite");
    return {
      axes: study.axes,
      times: study.times,
      parameters: point,
      fields: unflattenEstimate(plan.scenario, values),
      warnings: [
        ...extrapolationWarnings(plan.scenario.uncertain, surrogate.ranges, point),
        ...qualityWarnings(study.verdict),
      ],
    };
  });
}

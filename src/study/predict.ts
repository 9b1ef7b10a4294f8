import type { Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import type { MeanFields } from "../run/averages/means.js";
import type { Side } from "../scenario/laboratory-types.js";
import type { Scenario } from "../scenario/types.js";
import { plainParameters, type WrittenParameters } from "../scenario/units/parameters.js";
import { extrapolationWarnings } from "../uq/sampling/extrapolation.js";
import { completePoint } from "../uq/sampling/point.js";
import { qualityWarnings } from "../uq/surrogate/prediction.js";
import { splitOutputs, unflatten, withoutNegatives } from "./flat-fields.js";
import { checkOptions, type ComputeOptions } from "./options.js";
import type { FieldSet } from "./result.js";
import { Scheduler } from "./scheduler.js";
import { type ReadySurrogate, readySurrogate, runLow, unusable } from "./stored-surrogate.js";
import type { StudyResult } from "./study-result.js";
import {
  averagedFieldsIn,
  outletsOf,
  scaleToFlux,
  wallBins,
  type WallBins,
  type WallOutputs,
  wallOutputsIn,
} from "./window-outputs.js";

/** The surrogate at one point, on the study's grid and at its times. */
export interface Prediction extends Pick<StudyResult, "axes" | "times"> {
  /** The values that all the uncertain parameters took. */
  parameters: ParameterValues;
  fields: FieldSet;
  /** Means over the window of `output.average`. */
  average?: { fields: MeanFields };
  walls?: Partial<Record<Side, WallOutputs & WallBins>>;
  warnings: Warning[];
}

/** The named parts of one output of a scenario's model. */
export function outputParts(
  scenario: Scenario,
  values: Float64Array,
): Pick<Prediction, "fields" | "average" | "walls"> {
  const outputs = splitOutputs(scenario, values);
  const walls = outletsOf(scenario).map((side) => [
    side,
    { ...wallOutputsIn(side, outputs), ...wallBins(scenario) },
  ]);
  return {
    fields: unflatten(scenario, values),
    ...(scenario.output.average && { average: { fields: averagedFieldsIn(scenario, outputs) } }),
    ...(walls.length > 0 && { walls: Object.fromEntries(walls) as Prediction["walls"] }),
  };
}

/** Studies whose surrogate has passed its checks, so that each later prediction is one cheap run. */
const checked = new WeakMap<StudyResult, ReadySurrogate>();

/**
 * A study's surrogate at a new point, for the cost of one low-fidelity run. Parameters that are not
 * named take their medians. `study.validation.error` is the error to expect.
 *
 * @example
 * const { fields } = await predict(study, { a: 0.25 });
 */
export async function predict(
  study: StudyResult,
  parameters: WrittenParameters = {},
  options: ComputeOptions = {},
): Promise<Prediction> {
  checkOptions(options);
  return Scheduler.use(options, async (scheduler) => {
    const ready = checked.get(study) ?? (await readySurrogate(scheduler, study));
    checked.set(study, ready);
    const { plan, surrogate } = ready;
    const point = completePoint(plan.space, plainParameters(study.scenario, parameters));
    const [low] = await runLow(scheduler, plan, [point]);
    const values = ready.evaluate(low);
    if (!values.every(Number.isFinite)) throw unusable("it gives values that are not finite");
    const parts = outputParts(plan.scenario, withoutNegatives(plan.scenario, values));
    for (const wall of Object.values(parts.walls ?? {})) scaleToFlux(wall);
    return {
      axes: study.axes,
      times: study.times,
      parameters: point,
      ...parts,
      warnings: [
        ...extrapolationWarnings(plan.space, surrogate.ranges, point),
        ...qualityWarnings(study.verdict),
        ...ready.warnings,
      ],
    };
  });
}

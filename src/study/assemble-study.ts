// From the engine's findings to the named parts of a study's result.
import { gridOf } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import type { BifidelityFindings, Spread, ValidationFindings } from "../uq/bifidelity-study.js";
import type { Findings } from "../uq/findings.js";
import { axesOf } from "./assemble.js";
import { guideFields, splitOutputs, unflattenEstimate, withoutNegatives } from "./flat-fields.js";
import { guideNames, isAveraged } from "./outputs.js";
import type { FieldSet, ResultBase, Rows } from "./result.js";
import { quantityTime } from "./row-quantities.js";
import { scenarioDigest } from "./scenario-digest.js";
import type { StudyPlan } from "./study-plan.js";
import type { Statistics, StudyResult, Validation } from "./study-result.js";
import {
  averagedFieldsIn,
  outletsOf,
  scaleToFlux,
  wallBins,
  wallOutputsIn,
} from "./window-outputs.js";

const DISCRETISATION = {
  separate:
    'Discretisation error is separate, and not in the intervals: "ionwave converge" measures it, and uq.includeDiscretisation adds it.',
  included: "Spreads, quantiles and probabilities are not corrected for the grid.",
};

function byField<T>(scenario: Scenario, values: T[]): Record<string, T> {
  return Object.fromEntries(guideNames(scenario).map((name, field) => [name, values[field]]));
}

function validationOf({ scenario, low }: StudyPlan, found: ValidationFindings): Validation {
  const { form, runs, errorByRank, relativeError, comparison } = found;
  const fields = (values: Float64Array): FieldSet => guideFields(scenario, values);
  const spread = ({ mean, std }: Spread): Spread<FieldSet> => ({
    mean: fields(mean),
    std: fields(std),
  });
  const errors = errorByRank.map((byRank) => byRank[byRank.length - 1]);
  return {
    form,
    runs,
    error: byField(scenario, errors),
    relativeError: byField(scenario, relativeError),
    errorByRank: byField(scenario, errorByRank),
    high: spread(found.high),
    bifidelity: spread(found.bifidelity),
    comparison: {
      parameters: comparison.parameters,
      high: fields(comparison.high),
      bifidelity: fields(withoutNegatives(scenario, comparison.bifidelity)),
      low: guideFields(low, comparison.low),
      lowAxes: axesOf(gridOf(low.domain)),
    },
  };
}

function windowParts(
  scenario: Scenario,
  { mean, std, meanInterval, stdInterval, quantiles }: Findings["statistics"],
): Pick<StudyResult, "average" | "walls"> {
  if (!scenario.output.average) return {};
  function statisticsOf<Part>(partOf: (outputs: Record<string, Rows>) => Part): Statistics<Part> {
    const part = (values: Float64Array): Part =>
      partOf(splitOutputs(scenario, withoutNegatives(scenario, values)));
    return {
      mean: part(mean),
      std: part(std),
      meanInterval: { lower: part(meanInterval.lower), upper: part(meanInterval.upper) },
      stdInterval: { lower: part(stdInterval.lower), upper: part(stdInterval.upper) },
      quantiles: quantiles.map(({ probability, values }) => ({
        probability,
        values: part(values),
      })),
    };
  }
  const walls = outletsOf(scenario).map((side) => {
    const wall = statisticsOf((outputs) => wallOutputsIn(side, outputs));
    scaleToFlux(wall.mean);
    for (const name of ["fluxByEnergy", "fluxByAngle"] as const) {
      const lower = wall.meanInterval.lower[name];
      wall.mean[name]?.forEach((flux, bin) => lower?.set([Math.min(lower[bin], flux)], bin));
    }
    return [side, { ...wallBins(scenario), ...wall }];
  });
  return {
    average: {
      from: scenario.output.average.from,
      to: scenario.endTime,
      ...statisticsOf((outputs) => averagedFieldsIn(scenario, outputs)),
    },
    ...(walls.length > 0 && { walls: Object.fromEntries(walls) as StudyResult["walls"] }),
  };
}

export function assembleStudy(
  plan: StudyPlan,
  base: ResultBase,
  findings: Findings & Partial<BifidelityFindings> & Pick<StudyResult, "discretisation">,
): StudyResult {
  const { statistics, verdict, validation, sensitivity, surrogate } = findings;
  const { meanInterval, stdInterval } = statistics;
  const fields = (values: Float64Array): FieldSet => unflattenEstimate(plan.scenario, values);
  const { discretisation } = findings;
  const note = DISCRETISATION[discretisation ? "included" : "separate"];
  const quantities = Object.entries(findings.quantities).map(([name, result]) => {
    if (isAveraged(plan.scenario.quantities[name])) return [name, result] as const;
    return [name, { time: quantityTime(plan.scenario, base.times, name), ...result }] as const;
  });
  return {
    kind: "study",
    ...base,
    mean: fields(statistics.mean),
    std: fields(statistics.std),
    meanInterval: { lower: fields(meanInterval.lower), upper: fields(meanInterval.upper) },
    stdInterval: { lower: fields(stdInterval.lower), upper: fields(stdInterval.upper) },
    quantiles: statistics.quantiles.map(({ probability, values }) => ({
      probability,
      fields: fields(values),
    })),
    ...windowParts(plan.scenario, statistics),
    fieldVerdicts: byField(plan.scenario, findings.outputVerdicts),
    verdict: { level: verdict.level, message: `${verdict.message} ${note}` },
    validation: validation ? validationOf(plan, validation) : null,
    selectedPoints: findings.selectedPoints ?? [],
    samples: findings.samples,
    quantities: Object.fromEntries(quantities),
    ...(discretisation && { discretisation }),
    ...(sensitivity && { sensitivity: byField(plan.scenario, sensitivity) }),
    ...(surrogate && { surrogate: { ...surrogate, digest: scenarioDigest(base.scenario) } }),
  };
}

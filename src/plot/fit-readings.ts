// A fit's figures in words, for its report and the command line's summary.
import { scenarioSpace } from "../plan/parameters.js";
import type { FitResult } from "../study/fit.js";
import { type Unknown, unknownsOf } from "../uq/inference/coordinates.js";
import { isHeldByTail } from "../uq/inference/marginals.js";
import { formatNumber, formatRange, formatVarying } from "./format.js";
import { type Measure, parameterMeasure } from "./measures.js";

export interface PosteriorReading {
  unknown: Unknown;
  measure: Measure;
  /** With the unit, if it has one. */
  name: string;
  mean: string;
  std: string;
  interval: string;
  priorInterval: string;
  remark: string;
}

export function readPosterior({ scenario, posterior }: FitResult): PosteriorReading[] {
  return unknownsOf(scenarioSpace(scenario)).map((unknown) => {
    const { mean, std, interval, constrained, pressesOn } = posterior[unknown.name];
    const measure = parameterMeasure(unknown.name, scenario);
    const { unit, factor } = measure;
    const end =
      pressesOn &&
      (isHeldByTail(unknown, posterior[unknown.name])
        ? "in the prior's tail"
        : `at the prior's ${pressesOn}`);
    return {
      unknown,
      measure,
      name: unit ? `${unknown.name} (${unit})` : unknown.name,
      mean: formatVarying(factor * mean, factor * std, 3),
      std: formatNumber(factor * std, 2),
      interval: formatRange(factor * interval.lower, factor * interval.upper, 3),
      priorInterval: formatRange(
        factor * unknown.quantile(0.025),
        factor * unknown.quantile(0.975),
        3,
      ),
      remark: end ?? (constrained ? "" : "not constrained"),
    };
  });
}

import { correlatedGroups } from "../math/correlation.js";
import type { ParameterValues } from "../math/distribution.js";
import { perAxis } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import { createParameterSpace, type ParameterSpace } from "../uq/sampling/parameter-space.js";
import { completePoint } from "../uq/sampling/point.js";

/** A value for every uncertain parameter: the one given, or else its median. */
export function completeParameters(
  { uncertain, domain }: Scenario,
  given: ParameterValues = {},
): ParameterValues {
  return completePoint(createParameterSpace(uncertain, perAxis(domain.length)), given);
}

export function scenarioSpace({ uncertain, domain, uq }: Scenario): ParameterSpace {
  const correlated = correlatedGroups("uq.correlations", uq.correlations ?? [], uncertain);
  return createParameterSpace(uncertain, perAxis(domain.length), "uncertain", correlated);
}

import { correlatedGroups } from "../math/correlation.js";
import type { ParameterValues } from "../math/distribution.js";
import { perAxis } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import { createParameterSpace, type ParameterSpace } from "../uq/sampling/parameter-space.js";
import { completePoint } from "../uq/sampling/point.js";

/** A value for every uncertain parameter: the one given, or else its median. */
export function completeParameters(
  { uncertain, domain, boundaries }: Scenario,
  given: ParameterValues = {},
): ParameterValues {
  const space = createParameterSpace(
    uncertain,
    perAxis(domain.length),
    "uncertain",
    [],
    boundaries !== undefined,
  );
  return completePoint(space, given);
}

export function scenarioSpace({ uncertain, domain, boundaries, uq }: Scenario): ParameterSpace {
  const correlated = correlatedGroups("uq.correlations", uq.correlations ?? [], uncertain);
  return createParameterSpace(
    uncertain,
    perAxis(domain.length),
    "uncertain",
    correlated,
    boundaries !== undefined,
  );
}

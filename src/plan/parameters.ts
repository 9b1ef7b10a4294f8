import { correlatedGroups } from "../math/correlation.js";
import type { ParameterValues } from "../math/distribution.js";
import { perAxis } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import { plainParameters, type WrittenParameters } from "../scenario/units/parameters.js";
import { createParameterSpace, type ParameterSpace } from "../uq/sampling/parameter-space.js";
import { completePoint } from "../uq/sampling/point.js";

/** A value for every uncertain parameter: the one given, or else its median. */
export function completeParameters(
  scenario: Scenario,
  given: WrittenParameters = {},
): ParameterValues {
  const { uncertain, domain, boundaries } = scenario;
  const space = createParameterSpace(
    uncertain,
    perAxis(domain.length),
    "uncertain",
    [],
    boundaries !== undefined,
  );
  return completePoint(space, plainParameters(scenario, given));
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

import type { ParameterValues } from "../scenario/distribution.js";
import { perAxis } from "../scenario/grid.js";
import type { Scenario } from "../scenario/types.js";
import { createParameterSpace } from "../uq/parameter-space.js";
import { completePoint } from "../uq/point.js";

/** A value for every uncertain parameter: the one given, or else its median. */
export function completeParameters(
  { uncertain, domain }: Scenario,
  given: ParameterValues = {},
): ParameterValues {
  return completePoint(createParameterSpace(uncertain, perAxis(domain.length)), given);
}

import type { ParameterValues } from "../math/distribution.js";
import { perAxis } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import { createParameterSpace } from "../uq/sampling/parameter-space.js";
import { completePoint } from "../uq/sampling/point.js";

/** A value for every uncertain parameter: the one given, or else its median. */
export function completeParameters(
  { uncertain, domain }: Scenario,
  given: ParameterValues = {},
): ParameterValues {
  return completePoint(createParameterSpace(uncertain, perAxis(domain.length)), given);
}

import { badValue } from "../../errors.js";
import { checkKeys } from "../../checks.js";
import type { ParameterValues } from "../../math/distribution.js";
import type { ParameterSpace } from "./parameter-space.js";

/** Checks the values that a caller names, and gives the other parameters their medians. */
export function completePoint(space: ParameterSpace, named: ParameterValues): ParameterValues {
  const point = space.at(new Float64Array(space.dimension).fill(0.5));
  checkKeys("parameters", named, Object.keys(point));
  for (const [name, value] of Object.entries(named)) {
    const median = point[name];
    if (typeof median === "number") {
      if (!Number.isFinite(value)) throw badValue(name, value, "use a finite number.");
    } else if (
      !Array.isArray(value) ||
      value.length !== median.length ||
      !value.every(Number.isFinite)
    ) {
      throw badValue(name, value, `give this random field's ${median.length} coefficients.`);
    }
    point[name] = value;
  }
  return point;
}

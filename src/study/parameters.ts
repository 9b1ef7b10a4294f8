import { badValue, InputError, show } from "../errors.js";
import type { ParameterValues } from "../scenario/distribution.js";
import { perAxis } from "../scenario/grid.js";
import { suggest } from "../scenario/suggest.js";
import type { Scenario } from "../scenario/types.js";
import { createParameterSpace } from "../uq/parameter-space.js";

/** A value for every uncertain parameter: the one given, or else its median. */
export function completeParameters(
  { uncertain, domain }: Scenario,
  given: ParameterValues = {},
): ParameterValues {
  const space = createParameterSpace(uncertain, perAxis(domain.length));
  const values = space.at(new Float64Array(space.dimension).fill(0.5));
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(values, name)) {
      throw new InputError(
        `The scenario has no uncertain parameter ${show(name)}. ${suggest(name, Object.keys(values))}`,
      );
    }
    if (!perAxis(value).every(Number.isFinite))
      throw badValue(`The parameter ${name}`, value, "use a finite number.");
    values[name] = value;
  }
  return values;
}

import { badValue, InputError } from "../errors.js";
import type { ParameterValues } from "../scenario/distribution.js";
import { suggest } from "../scenario/suggest.js";
import type { ParameterSpace } from "./parameter-space.js";

export function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Refuses anything but an object whose keys are all known. */
export function checkKeys(key: string, value: unknown, known: readonly string[]): void {
  if (!isTable(value)) throw badValue(key, value, "give an object.");
  const unknown = Object.keys(value).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const path = `${key}.${unknown}`;
  throw new InputError(`${path} is not known. ${suggest(unknown, known)}`, path);
}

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

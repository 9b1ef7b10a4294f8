// Values that are given for a scenario's parameters and keys after it is written.
import { isTable } from "../../checks.js";
import { badValue, rounded } from "../../errors.js";
import type { ParameterValues } from "../../math/distribution.js";
import { plainText } from "../formula.js";
import { type KeyPath, valueAt } from "../text/key-path.js";
import type { Plasma, Scenario } from "../types.js";
import { scalesOf } from "../units.js";
import { valueWithUnit } from "./convert.js";
import { scaleOf } from "./kinds.js";
import { literalsIn, unitNamed } from "./symbols.js";

/** A parameter whose distribution has units may be given with one, as "3 eV". */
export type WrittenParameters = Record<string, ParameterValues[string] | string>;

type Units = Pick<Scenario, "plasma" | "displayUnits">;

/** The unit that a constant or a parameter was written in, if any. */
export function displayUnitOf(name: string, { displayUnits = {} }: Units): string | undefined {
  return Object.hasOwn(displayUnits, name) ? displayUnits[name] : undefined;
}

/** What turns a dimensionless value into one in `unit`. */
export function factorTo(unit: string, plasma: Plasma): number {
  const { kind = "number", factor = 1 } = unitNamed(unit) ?? {};
  return scaleOf(kind, scalesOf(plasma)) / factor;
}

function hasUnit(value: unknown): value is string {
  return typeof value === "string" && literalsIn(plainText(value), new Set()).length > 0;
}

/** Converts the values that have units, and leaves the rest to be checked. */
export function plainParameters(scenario: Units, given: WrittenParameters): ParameterValues {
  if (!isTable(given)) return given;
  const entries = Object.entries(given).map(([name, value]) => {
    if (typeof value !== "string") return [name, value];
    const unit = unitNamed(displayUnitOf(name, scenario) ?? "");
    if (unit) return [name, valueWithUnit(name, value, unit.kind, scenario.plasma)];
    if (!hasUnit(value)) return [name, value];
    throw badValue(name, value, "the scenario gives this parameter no unit. Use a bare number.");
  });
  return Object.fromEntries(entries) as ParameterValues;
}

/** For a bare number in the place of a value in `unit`, which is easily meant to be in it too. */
export function bareNumberNote(
  key: string,
  value: unknown,
  unit: string | undefined,
  plasma: Plasma | undefined,
): string | undefined {
  if (typeof value !== "number" || value === 0 || !unit || !plasma) return undefined;
  const factor = factorTo(unit, plasma);
  if (Math.abs(factor - 1) < 1e-9) return undefined;
  return (
    `${key} = ${value} has no unit, so it is dimensionless: ${rounded(value * factor, 4)} ${unit}. ` +
    `For ${value} ${unit}, write the unit.`
  );
}

/** The unit of a value that is written as one number with its unit. */
export function unitOfValue(value: unknown): string | undefined {
  if (!hasUnit(value)) return undefined;
  const text = plainText(value).trim();
  const [{ unit, start, end }] = literalsIn(text, new Set());
  return /^[-+\s]*$/.test(text.slice(0, start)) && end === text.length ? unit : undefined;
}

/** The unit at a key of a scenario as it is written. A bare number in [plasma] is physical too. */
export function unitAt(written: unknown, path: KeyPath): string | undefined {
  return path[0] === "plasma" ? undefined : unitOfValue(valueAt(written, path));
}

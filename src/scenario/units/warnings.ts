import { rounded, type Warning } from "../../errors.js";
import type { Scenario } from "../types.js";
import { scalesOf } from "../units.js";
import { type Kind, KINDS, scaleOf } from "./kinds.js";

/** Says which of a gas's numbers are absurd in SI, as they are when a unit was left out. */
export function unitWarnings({ plasma, gas, collisions = [] }: Scenario): Warning[] {
  if (!plasma || !gas) return [];
  const scales = scalesOf(plasma);
  const outside = (key: string, value: unknown, kind: Kind, [low, high]: number[]): string[] => {
    const inSi = typeof value === "number" ? value * scaleOf(kind, scales) : 0;
    if (inSi === 0 || (inSi >= low && inSi <= high)) return [];
    return [`${key} comes to ${rounded(inSi)} ${KINDS[kind].si}`];
  };
  const findings = [
    ...outside("gas.temperature", gas.temperature, "temperature", [0, 50 * scales.temperature]),
    ...outside("gas.density", gas.density, "density", [0, 1e29]),
    ...collisions.flatMap(({ crossSection }, i) =>
      outside(`collisions[${i}].crossSection`, crossSection, "area", [1e-26, Infinity]),
    ),
  ];
  if (findings.length === 0) return [];
  const message =
    `${findings.join(", and ")}. A bare number is dimensionless: ` +
    'if it is meant in SI, write its unit, as in "300 K".';
  return [{ code: "unit-left-out", message }];
}

import { rounded } from "../../errors.js";
import type { ParameterValues } from "../../math/distribution.js";
import type { Sample } from "../types.js";

const MOST_SHOWN = 12;

function describeValue(value: number | number[]): string {
  if (typeof value === "number") return String(value);
  const extreme = value.reduce((most, each) => (Math.abs(each) > Math.abs(most) ? each : most));
  return `${value.length} coefficients, the largest ${rounded(extreme)}`;
}

function describePoint(parameters: ParameterValues): string {
  const entries = Object.entries(parameters);
  const shown = entries.slice(0, MOST_SHOWN).map(([name, v]) => `${name} = ${describeValue(v)}`);
  if (entries.length > MOST_SHOWN) shown.push(`and ${entries.length - MOST_SHOWN} more`);
  return shown.join(", ");
}

/** A sample as messages name it, with its values in full so that it can be run again. */
export function describeSample({ label, parameters }: Sample): string {
  return `${label} (${describePoint(parameters)})`;
}

import { badValue } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";

/** `--at a=0.05`, or `--at ripple=[0.3,-1,...]` for a random field's coefficients. */
export function parametersOf(assignments: string[] = []): ParameterValues {
  const entries = assignments.map((assignment) => {
    const [, name, text = ""] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(assignment) ?? [];
    const list = /^\s*\[(.*)\]\s*$/s.exec(text)?.[1];
    const numbers = (list?.split(",") ?? [text]).map((part) => (part.trim() ? Number(part) : NaN));
    if (!numbers.every(Number.isFinite)) {
      throw badValue("--at", assignment, "write NAME=NUMBER, such as a=0.05, once per parameter.");
    }
    return [name, list === undefined ? numbers[0] : numbers];
  });
  return Object.fromEntries(entries) as ParameterValues;
}

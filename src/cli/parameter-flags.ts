import { badValue } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import type { Scenario } from "../scenario/types.js";
import {
  bareNumberNote,
  displayUnitOf,
  plainParameters,
  unitOfValue,
  type WrittenParameters,
} from "../scenario/units/parameters.js";
import { printNote } from "./terminal.js";

/** `--at a=0.05`, `--at Te=3eV`, or `--at ripple=[0.3,-1,...]` for a random field's coefficients. */
export function parametersOf(scenario: Scenario, assignments: string[] = []): ParameterValues {
  const entries = assignments.map((assignment) => {
    const [, name, text = ""] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(assignment) ?? [];
    if (unitOfValue(text)) return [name, text];
    const list = /^\s*\[(.*)\]\s*$/s.exec(text)?.[1];
    const numbers = (list?.split(",") ?? [text]).map((part) => (part.trim() ? Number(part) : NaN));
    if (!numbers.every(Number.isFinite)) {
      throw badValue("--at", assignment, "write NAME=NUMBER, such as a=0.05, once per parameter.");
    }
    const value = list === undefined ? numbers[0] : numbers;
    const note = bareNumberNote(name, value, displayUnitOf(name, scenario), scenario.plasma);
    if (note) printNote(note);
    return [name, value];
  });
  return plainParameters(scenario, Object.fromEntries(entries) as WrittenParameters);
}

import { InputError } from "../errors.js";
import { scalarNames } from "../run/diagnostics/diagnostics.js";
import { checkScenario } from "../scenario/check-scenario.js";
import type { MethodDescriptor } from "../methods/method.js";
import { METHODS, methodsThat } from "../methods/methods.js";
import { solverSettings } from "../methods/settings.js";
import type { Scenario, ScenarioInput, SolverRules } from "../scenario/types.js";
import { checkMemory } from "./memory.js";

const RULES: SolverRules = {
  settings: solverSettings,
  isKinetic: ({ method }) => METHODS[method].ions !== "fluid",
  methodsInstead({ method }, ability) {
    const isAble = ({ ions, laboratory }: MethodDescriptor): boolean =>
      ability === "laboratory" ? laboratory : ions === "particles";
    return isAble(METHODS[method]) ? undefined : methodsThat(isAble);
  },
  scalarNames,
};

const sources = new WeakMap<object, ScenarioInput>();

/**
 * Checks a scenario and fills in its fixed defaults. Throws an InputError that names the key.
 *
 * @example
 * const scenario = parseScenario({
 *   epsilon: 0.01,
 *   endTime: 0.2,
 *   domain: { length: 1, cells: 200 },
 *   ions: [{ density: "1 + 0.5*sin(2*pi*x)" }],
 * });
 */
export function parseScenario(source: unknown): Scenario {
  const scenario = checkScenario(source, RULES);
  checkMemory(scenario);
  sources.set(scenario, source as ScenarioInput);
  return scenario;
}

/**
 * What a checked scenario was made from, if neither has been changed since. Only there do the times,
 * the lengths and the defaults still follow the other keys.
 */
export function writtenForm(scenario: ScenarioInput): ScenarioInput {
  const source = sources.get(scenario);
  try {
    const isSame = source && JSON.stringify(parseScenario(source)) === JSON.stringify(scenario);
    return isSame ? writtenForm(source) : scenario;
  } catch (error) {
    if (error instanceof InputError) return scenario;
    throw error;
  }
}

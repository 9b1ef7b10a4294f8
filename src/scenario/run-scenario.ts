import { given } from "../checks.js";
import { type Laboratory, LABORATORY_KEYS } from "./laboratory-types.js";
import type { RunScenario } from "./types.js";

/** Only what a run depends on. A key that is not in use is absent, as job keys hash these. */
export function runScenarioOf(scenario: RunScenario): RunScenario {
  const { epsilon, endTime, domain, ions, constants, uncertain, profiles, solver, output } =
    scenario;
  const laboratory: Laboratory = Object.fromEntries(
    LABORATORY_KEYS.map((key) => [key, scenario[key]]),
  );
  return {
    epsilon,
    endTime,
    domain,
    ions,
    ...given({ constants }),
    uncertain,
    profiles,
    solver,
    output,
    ...given(laboratory),
  };
}

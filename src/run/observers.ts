// The one list of observers.
import { Averages } from "./averages/averages.js";
import { budgetObserver } from "./budgets.js";
import type { RunScenario } from "../scenario/types.js";
import type { Observer } from "./observer.js";
import { modeObserver, probeObserver } from "./traces.js";
import { trackObserver } from "./tracks.js";

/** Each makes its observer for a planned scenario, or nothing if the scenario has no use for it. */
const OBSERVERS: ((scenario: RunScenario) => Observer | undefined)[] = [
  probeObserver,
  modeObserver,
  Averages.of,
  budgetObserver,
  trackObserver,
];

export function observersOf(scenario: RunScenario): Observer[] {
  return OBSERVERS.flatMap((make) => make(scenario) ?? []);
}

// Where ions come and go, budgets take the place of conservation.
import { hasProcesses } from "../scenario/species.js";
import type { RunScenario } from "../scenario/types.js";
import { energyOf } from "./diagnostics/diagnostics.js";
import type { Observer } from "./observer.js";

/** Per area, over the whole run: end − start = gained − lost + external + residual. */
export interface Budget {
  start: number;
  end: number;
  gained: number;
  lost: number;
  external: number;
  residual: number;
}

export interface Budgets {
  /** Gained from sources and inflows, and lost through the ends. */
  ions: Budget;
  /** Gained and lost as the ions' kinetic energy. External is the work of potentials and of the gas. */
  energy: Budget;
  /** Of the walls: gained with ions, and lost with electrons. External came from their supplies. */
  charge: Budget;
}

const ENTRIES = 5;

export function budgetObserver(scenario: RunScenario): Observer | undefined {
  if (!hasProcesses(scenario)) return undefined;
  return {
    name: "budgets",
    length: 3 * ENTRIES,
    watch: (run, part) => () => {
      const { exchange } = run.solver;
      if (!exchange || (run.stepsTaken > 0 && run.stepsTaken < run.clock.steps)) return;
      const { readings } = run.observe();
      const {
        initial = 0,
        held = 0,
        ions = 0,
        electrons = 0,
        external = 0,
      } = exchange.wallCharge() ?? {};
      if (run.stepsTaken === 0) [part[0], part[ENTRIES]] = [readings.mass, energyOf(readings)];
      part.set([readings.mass, exchange.entry("ionsIn"), exchange.entry("ionsOut"), 0], 1);
      const energies = (["energyIn", "energyOut", "work"] as const).map((name) =>
        exchange.entry(name),
      );
      part.set([energyOf(readings), ...energies], ENTRIES + 1);
      part.set([initial, held, ions, electrons, external], 2 * ENTRIES);
    },
  };
}

export function budgetsOf(part: Float64Array): Budgets {
  const [ions, energy, charge] = [0, 1, 2].map((row): Budget => {
    const [start, end, gained, lost, external] = part.subarray(row * ENTRIES);
    return {
      start,
      end,
      gained,
      lost,
      external,
      residual: end - start - (gained - lost + external),
    };
  });
  return { ions, energy, charge };
}

import { given } from "../checks.js";
import { InputError } from "../errors.js";
import { product } from "../grid/grid.js";
import type { ParameterValues } from "../math/distribution.js";
import { RecordLayout } from "../run/record.js";
import { isWarm } from "../scenario/initial-formulas.js";
import { METHODS } from "../methods/methods.js";
import { parseScenario } from "./parse.js";
import type { Scenario } from "../scenario/types.js";
import { type Plan, planScenario } from "./plan.js";

/** A planned scenario with `factor` times the cells and steps, and its last output or all. */
export function refined(
  scenario: Scenario,
  factor: number,
  points: ParameterValues[],
  outputs: "last" | "all" = "last",
): Plan {
  const { domain, solver } = scenario;
  const { clock, outputSteps, grid } = new RecordLayout(scenario);
  const times = (value: number | undefined, by: number): number | undefined => value && value * by;
  const onVelocityGrid = METHODS[solver.method].ions === "velocity grid";
  // In 1D, warm particles sample x and v, and both are refined.
  const sampledAxes = grid.dimension === 1 && scenario.ions.some(isWarm) ? [0, 1] : grid.cells;
  try {
    const finer = parseScenario({
      ...scenario,
      domain: { length: domain.length, cells: grid.cells.map((cells) => cells * factor) },
      solver: {
        ...solver,
        timeStep: clock.timeStep / factor,
        particles: times(solver.particles, product(sampledAxes.map(() => factor))),
        ...(onVelocityGrid && {
          velocityCells: times(solver.velocityCells, factor),
          kernelWidth: times(solver.kernelWidth, 1 / Math.sqrt(factor)),
        }),
      },
      output: {
        times: outputSteps.slice(outputs === "all" ? 0 : -1).map((step) => clock.timeAt(step)),
        history: 1,
        phaseSpace: false,
        ...given({ average: scenario.output.average, distribution: scenario.output.distribution }),
      },
      quantities: {},
    });
    return planScenario(finer, points);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const advice = "Start from fewer cells, or use fewer levels.";
    throw new InputError(`At ${factor} times the resolution: ${error.message} ${advice}`);
  }
}

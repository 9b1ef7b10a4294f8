import type { ParameterValues } from "../scenario/distribution.js";
import { type Grid, gridOf } from "../scenario/grid.js";
import { log } from "../uq/portable-math.js";
import type { GridProfiles } from "../wasm/population.js";
import { Workspace } from "../wasm/workspace.js";
import type { RunScenario } from "../scenario/types.js";
import { Problem } from "./problem.js";

/** The extremes of the initial state, from which default settings follow. */
export interface Survey {
  /** Per axis. */
  lowestFlow: number[];
  highestFlow: number[];
  /** The largest speed relative to the centre of mass, per axis. */
  relativeFlow: number[];
  temperature: number;
  /** ln(highest density / lowest), up to VACUUM_CONTRAST: the fall in potential open to an ion. */
  contrast: number;
}

export const VACUUM_CONTRAST = 12;
const POINTS_PER_AXIS = [4096, 96, 24];

function surveyOnce(populations: GridProfiles[], { size, cells }: Grid): Survey {
  const total = new Float64Array(size);
  const lowestFlow = cells.map(() => Infinity);
  const highestFlow = cells.map(() => -Infinity);
  const momentum = cells.map(() => 0);
  let temperature = 0;
  for (const profiles of populations) {
    for (let j = 0; j < size; j++) {
      // Impossible values are passed over here: the run that meets them says where they are.
      const density = profiles.density[j];
      if (!(density > 0 && density < 1e24)) continue;
      total[j] += density;
      if (profiles.temperature[j] < 1e24)
        temperature = Math.max(temperature, profiles.temperature[j]);
      for (let axis = 0; axis < cells.length; axis++) {
        const flow = profiles.velocity[axis][j];
        if (!(Math.abs(flow) < 1e24)) continue;
        lowestFlow[axis] = Math.min(lowestFlow[axis], flow);
        highestFlow[axis] = Math.max(highestFlow[axis], flow);
        momentum[axis] += density * flow;
      }
    }
  }
  const mass = total.reduce((sum, n) => sum + n, 0);
  const ratio = total.reduce((a, b) => Math.max(a, b)) / total.reduce((a, b) => Math.min(a, b));
  const orRest = (flow: number): number => (Number.isFinite(flow) ? flow : 0);
  return {
    lowestFlow: lowestFlow.map(orRest),
    highestFlow: highestFlow.map(orRest),
    relativeFlow: momentum.map((sum, axis) =>
      orRest(Math.max(highestFlow[axis] - sum / mass, sum / mass - lowestFlow[axis])),
    ),
    temperature,
    contrast: ratio < 1e300 ? Math.min(VACUUM_CONTRAST, log(ratio)) : VACUUM_CONTRAST,
  };
}

function combine(a: Survey, b: Survey): Survey {
  return {
    lowestFlow: a.lowestFlow.map((flow, axis) => Math.min(flow, b.lowestFlow[axis])),
    highestFlow: a.highestFlow.map((flow, axis) => Math.max(flow, b.highestFlow[axis])),
    relativeFlow: a.relativeFlow.map((flow, axis) => Math.max(flow, b.relativeFlow[axis])),
    temperature: Math.max(a.temperature, b.temperature),
    contrast: Math.max(a.contrast, b.contrast),
  };
}

/** The extremes over all the given points of parameter space. */
export function surveyScenario(scenario: RunScenario, points: ParameterValues[]): Survey {
  const problem = Problem.of(scenario);
  const { lengths, cells, dimension } = problem.grid;
  const grid = gridOf({
    length: lengths,
    cells: cells.map((count) => Math.min(count, POINTS_PER_AXIS[dimension - 1])),
  });
  const surveys = points.map((parameters) =>
    Workspace.borrow((workspace) => {
      const populations = problem.populations(workspace, parameters, grid);
      return surveyOnce(
        populations.map(({ profiles }) => profiles.onGrid({ checked: false })),
        grid,
      );
    }),
  );
  return surveys.reduce(combine);
}

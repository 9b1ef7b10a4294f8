import { badValue } from "../errors.js";
import type { Grid } from "../grid/grid.js";
import { LIMITS } from "./limits.js";
import { METHODS } from "./methods.js";
import type { Method, Shape, SolverSettings } from "./types.js";

function defaultSmoothing(method: Method, shape: Shape): number {
  // Unsmoothed, dvm's cold ions are unstable at the grid scale when ε is below a cell.
  if (method === "dvm") return 1;
  if (METHODS[method].ions === "fluid" || shape === "nearest") return 0;
  // One pass lets the finite-grid instability through on fine grids at small ε.
  return method === "ap-pic" ? 1 : 2;
}

export function checkVelocityRange(key: string, range: [number, number] | undefined): void {
  if (range && !(range[0] < range[1])) {
    throw badValue(`${key}.velocityRange`, range, "put the lowest velocity first.");
  }
}

/** Drops keys that are set to undefined, which would hide a default when spread over it. */
export function given<T extends object>(settings: T | undefined): Partial<T> {
  const entries = Object.entries(settings ?? {}).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<T>;
}

/** Fills in and checks solver settings. `key` is `solver` or `uq.lowFidelity`. */
export function solverSettings(
  key: string,
  input: Partial<SolverSettings> | undefined,
  grid: Grid,
): SolverSettings {
  const { method = "ap-pic2", shape = "quadratic" } = input ?? {};
  const settings: SolverSettings = {
    method,
    shape,
    loading: "quiet",
    smoothing: defaultSmoothing(method, shape),
    field: "newton",
    precision: "double",
    repetitions: 1,
    seed: 1,
    ...given(input),
  };
  if (grid.dimension > 1 && !METHODS[method].anyDimension) {
    throw badValue(
      `${key}.method`,
      method,
      `this method is one-dimensional. In ${grid.dimension}D, use ap-pic2 or euler.`,
    );
  }
  if (settings.timeStep !== undefined && settings.cfl !== undefined) {
    throw badValue(
      `${key}.cfl`,
      settings.cfl,
      "give either timeStep or cfl; --set KEY=null removes one.",
    );
  }
  const fitsSingle = grid.dimension === 1 && grid.size <= LIMITS.singlePrecisionCells;
  if (settings.precision === "single" && !fitsSingle) {
    throw badValue(
      `${key}.precision`,
      "single",
      `it serves 1D grids of at most ${LIMITS.singlePrecisionCells} cells. Use "double".`,
    );
  }
  checkVelocityRange(key, settings.velocityRange);
  return settings;
}

import { given } from "../checks.js";
import { checkVelocityRange } from "../scenario/output-settings.js";
import { badValue } from "../errors.js";
import type { Grid } from "../grid/grid.js";
import { LIMITS } from "../scenario/limits.js";
import { DEFAULT_METHOD, METHODS, methodsThat } from "./methods.js";
import type { SolverSettings } from "../scenario/types.js";

/** Fills in and checks solver settings. `key` is `solver` or `uq.lowFidelity`. */
export function solverSettings(
  key: string,
  input: Partial<SolverSettings> | undefined,
  grid: Grid,
): SolverSettings {
  const { method = DEFAULT_METHOD, shape = "quadratic" } = input ?? {};
  const settings: SolverSettings = {
    method,
    shape,
    loading: "quiet",
    smoothing: METHODS[method].smoothing(shape),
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
      `this method is one-dimensional. In ${grid.dimension}D, use ${methodsThat(({ anyDimension }) => anyDimension)}.`,
    );
  }
  if (settings.timeStep !== undefined && settings.cfl !== undefined) {
    throw badValue(
      `${key}.cfl`,
      settings.cfl,
      "give either timeStep or cfl; --set KEY=null removes one.",
    );
  }
  const fitsSingle = Math.max(...grid.cells) <= LIMITS.singlePrecisionCells;
  if (settings.precision === "single" && !fitsSingle) {
    throw badValue(
      `${key}.precision`,
      "single",
      `it serves grids of at most ${LIMITS.singlePrecisionCells} cells along an axis. Use "double".`,
    );
  }
  checkVelocityRange(key, settings.velocityRange);
  return settings;
}

import type { ScenarioInput } from "../../index.js";
import { overridden, smoothWave, waveSolver } from "../recipe.js";
import type { Recipe } from "../types.js";

const CELLS = 100;
const END_TIME = 15;
const OUTPUTS_PER_TIME = 10;

/** The smooth wave up to t = 15. Two experiments read these runs, and so share them. */
export function longRun(epsilon: number, recipe: Recipe): ScenarioInput {
  const wave = smoothWave(epsilon, CELLS, END_TIME);
  const length = END_TIME * OUTPUTS_PER_TIME + 1;
  const times = Array.from({ length }, (_, i) => i / OUTPUTS_PER_TIME);
  const solver = waveSolver(recipe, { cells: CELLS, cfl: 0.2, paperRepetitions: 200 });
  return overridden({ ...wave, solver, output: { ...wave.output, times } }, recipe);
}

/** Where a time lies among the outputs of `longRun`. */
export function outputIndex(time: number): number {
  return Math.round(time * OUTPUTS_PER_TIME);
}

import { rounded, type Warning } from "../errors.js";
import { DENSITY_FLOOR } from "../fields/field-solver.js";
import { METHODS } from "../scenario/methods.js";
import type { SolverSettings } from "../scenario/types.js";

/** Energy may change by this share of the free energy before a run says so. */
const DRIFT_LIMIT = 0.05;

export function floorWarnings(floorUsed: boolean, remedy = "Use an epsilon above 0"): Warning[] {
  if (!floorUsed) return [];
  const message =
    "Some cells are empty, where a quasineutral potential is not finite, so the density there was " +
    `raised to ${DENSITY_FLOOR} of its mean. The potential there, and the fastest ions, depend on ` +
    `that floor. ${remedy} to resolve the front.`;
  return [{ code: "density-floor", message }];
}

/** `change` is the energy's largest departure from its start, as a share of the free energy. */
export function energyWarnings({ method, field }: SolverSettings, change: number): Warning[] {
  // A fluid loses energy in shocks, and an isothermal one trades it with a heat bath.
  if (METHODS[method].ions === "fluid" || Math.abs(change) <= DRIFT_LIMIT) return [];
  const amount = `${rounded(100 * Math.abs(change), 2)}% of the energy in waves and heat`;
  if (change > 0) {
    let remedy = "Use a smaller solver.timeStep, more solver.particles or more solver.smoothing.";
    if (field === "penalty") remedy = 'Use solver.field = "newton", or a smaller solver.timeStep.';
    else if (method === "dvm") remedy = "Use more solver.velocityCells.";
    else if (method !== "ap-pic2") remedy += ' The method "ap-pic2" heats least.';
    return [
      {
        code: "numerical-heating",
        message: `The run heats itself: its energy rose by ${amount}. ${remedy}`,
      },
    ];
  }
  const remedy = METHODS[method].keepsEnergy
    ? "Use a smaller solver.timeStep, or more cells."
    : 'This first-order method damps waves: use more cells, or solver.method = "ap-pic2".';
  return [{ code: "energy-drift", message: `The run lost ${amount}. ${remedy}` }];
}

/** The first warning of each code. */
export function distinctWarnings(warnings: Warning[]): Warning[] {
  return warnings.filter(({ code }, i) => warnings.findIndex((other) => other.code === code) === i);
}

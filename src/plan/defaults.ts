// The rules behind default settings. docs/methods.md states them for users.
import { METHODS } from "../methods/methods.js";
import type { Grid } from "../grid/grid.js";
import { defaultPerCell } from "../particles/count.js";
import type { Scenario, SolverSettings } from "../scenario/types.js";
import type { Survey } from "./survey.js";
import { warmParticlesNeeded } from "./warm-resolution.js";

/** Past this contrast, a few particles at the edge of the dense part must fill the thin part. */
const STEEP_CONTRAST = 4;

/** How far a long warm run may raise its particles unasked: in a cell, and in all by dimension. */
const MOST_WARM_PER_CELL = 8192;
const MOST_WARM_PARTICLES = [2_000_000, 10_000_000, 10_000_000];

export function defaultParticlesPerCell(scenario: Scenario, grid: Grid, survey: Survey): number {
  const usual = defaultPerCell(scenario, grid.dimension, survey.contrast > STEEP_CONTRAST);
  const most = MOST_WARM_PARTICLES[grid.dimension - 1];
  const affordable = 2 * Math.floor(most / (2 * grid.size * scenario.ions.length));
  return Math.max(
    usual,
    Math.min(warmParticlesNeeded(scenario, grid, survey), MOST_WARM_PER_CELL, affordable),
  );
}

/** The speed, per axis, of the fastest signal that a method has to follow across its grid. */
export function signalSpeeds(settings: SolverSettings, survey: Survey): number[] {
  const { temperature, contrast, lowestFlow, highestFlow } = survey;
  return survey.relativeFlow.map((relativeFlow, axis) => {
    const flow = Math.max(-lowestFlow[axis], highestFlow[axis]);
    return METHODS[settings.method].signalSpeed(
      { flow, relativeFlow, temperature, contrast },
      settings,
    );
  });
}

/** Velocities that ions are unlikely to pass, in 1D, widened by `margin`. */
export function velocityBounds(survey: Survey, margin: number): [number, number] {
  const [[lowest], [highest]] = [survey.lowestFlow, survey.highestFlow];
  const gain = Math.min(
    survey.contrast + (highest - lowest),
    2 + survey.contrast / 2 + (highest - lowest) / 2,
  );
  const reach = Math.max(
    gain + 5.5 * Math.sqrt(survey.temperature) + margin,
    1e-6 * (1 + Math.abs(highest)),
  );
  return [lowest - reach, highest + reach];
}

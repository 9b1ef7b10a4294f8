// The rules behind default settings. docs/methods.md states them for users.
import type { Grid } from "../grid/grid.js";
import { defaultPerCell } from "../particles/count.js";
import type { Method, Scenario, SolverSettings } from "../scenario/types.js";
import type { Survey } from "./survey.js";
import { warmParticlesNeeded } from "./warm-resolution.js";

export const DEFAULT_CFL: Record<Method, number> = {
  "ap-pic2": 1,
  "ap-pic": 0.8,
  pic: 0.6,
  dvm: 0.9,
  euler: 0.9,
  "euler-poisson": 0.7,
};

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

function topFlow({ lowestFlow, highestFlow }: Survey, axis: number): number {
  return Math.max(-lowestFlow[axis], highestFlow[axis]);
}

/** The speed, per axis, of the fastest signal that a method has to follow across its grid. */
export function signalSpeeds({ method, velocityRange }: SolverSettings, survey: Survey): number[] {
  const { temperature, contrast, relativeFlow } = survey;
  const sound = Math.sqrt(1 + temperature);
  return relativeFlow.map((relative, axis) => {
    // u ± c·ln n are the fluid's Riemann invariants, which bound the flow for all time.
    if (method === "euler") return topFlow(survey, axis) + 1 + contrast / 2;
    if (method === "euler-poisson") return topFlow(survey, axis) + sound * (1 + contrast);
    if (method === "dvm" && velocityRange) return Math.max(...velocityRange.map(Math.abs));
    const flow = method === "ap-pic" ? topFlow(survey, axis) : relative;
    // Ions that fall down a steep profile outrun sound.
    return flow + Math.max(sound, contrast / 4) + 2 * Math.sqrt(temperature);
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

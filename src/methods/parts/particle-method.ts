// What the methods with particles, or with a field solve, say of themselves alike.
import type { Grid } from "../../grid/grid.js";
import type { SolverSettings } from "../../scenario/types.js";
import type { Extremes } from "../method.js";

// By dimension.
const NANOSECONDS_PER_PARTICLE = [2, 8, 25];
const NANOSECONDS_PER_FIELD_CELL = [50, 120, 200];

export function fieldNanoseconds({ size, dimension }: Grid): number {
  return 500 + size * NANOSECONDS_PER_FIELD_CELL[dimension - 1];
}

/** Sound and two thermal speeds on top of `flow`. Ions that fall down a steep profile outrun sound. */
export function kineticSpeed(flow: number, { temperature, sound, contrast }: Extremes): number {
  return (
    flow +
    Math.max(Math.sqrt(sound * sound + temperature), (sound * contrast) / 4) +
    2 * Math.sqrt(temperature)
  );
}

export const PARTICLE_METHOD = {
  ions: "particles",
  coldQuasineutral: false,
  fieldArrays: (dimension: number): number => (dimension === 1 ? 19 : 12 + 2 * dimension),
  nanoseconds: (grid: Grid, { particles = 0 }: SolverSettings): number =>
    fieldNanoseconds(grid) + particles * NANOSECONDS_PER_PARTICLE[grid.dimension - 1],
  heatingRemedy: "Use a smaller solver.timeStep, more solver.particles or more solver.smoothing.",
} as const;

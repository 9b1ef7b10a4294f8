import { addCombination, addScaled, dot } from "../../math/vectors.js";

/**
 * The low-fidelity snapshot at a point is about origin + Σ yₖ directionsₖ, and the surrogate there
 * is base + Σ yₖ modesₖ with the same coordinates y. `origin` and `base` belong to the first
 * selected point, and each later one adds a direction and a mode. This equals a weighted sum of the
 * high-fidelity runs whose weights add up to 1, so what is the same in every run stays constant.
 */
export interface Surrogate {
  origin: Float64Array;
  /** Orthonormal. */
  directions: Float64Array[];
  base: Float64Array;
  modes: Float64Array[];
}

/** Removes a unit direction from a residual, and returns how much of it there was. */
export function deflate(residual: Float64Array, direction: Float64Array): number {
  const coordinate = dot(residual, direction);
  addScaled(residual, -coordinate, direction);
  return coordinate;
}

/** The coordinates of a snapshot, by modified Gram–Schmidt. It leaves the residual in `snapshot`. */
export function project(
  { origin, directions }: Pick<Surrogate, "origin" | "directions">,
  snapshot: Float64Array,
): number[] {
  addScaled(snapshot, -1, origin);
  return directions.map((direction) => deflate(snapshot, direction));
}

export function expand(
  { base, modes }: Pick<Surrogate, "base" | "modes">,
  coordinates: number[],
): Float64Array {
  const values = base.slice();
  addCombination(values, coordinates, modes);
  return values;
}

/** Adds the mode that makes the surrogate exact at the next selected point. */
export function addMode(
  surrogate: Pick<Surrogate, "base" | "modes">,
  coordinates: number[],
  high: Float64Array,
): void {
  const pivot = coordinates[surrogate.modes.length];
  const known = expand(surrogate, coordinates);
  surrogate.modes.push(high.map((value, i) => (value - known[i]) / pivot));
}

// A stored surrogate whose low-fidelity model no longer gives the bits that it was built on. The
// projection divides by pivots as small as round-off, so even a small drift cannot be ignored.
import { dot } from "../../math/vectors.js";
import { addMode, deflate, expand, project, type Surrogate } from "./projection.js";

/** A pivot this small, relative to a snapshot, is rounding error. */
const LEAST_PIVOT = 1e-12;

/**
 * The surrogate on the same high-fidelity runs and new snapshots, which it takes over. Both lists
 * are by selected point: the old `coordinates` give those runs back.
 */
export function rebuild(
  stored: Surrogate,
  coordinates: number[][],
  [origin, ...snapshots]: Float64Array[],
): Surrogate {
  const surrogate: Surrogate = { origin, directions: [], base: stored.base, modes: [] };
  snapshots.forEach((residual, k) => {
    const size = Math.sqrt(dot(residual, residual));
    const point = project(surrogate, residual);
    // A small residual has lost its orthogonality to rounding; a second pass restores it.
    surrogate.directions.forEach((direction, j) => (point[j] += deflate(residual, direction)));
    const pivot = Math.sqrt(dot(residual, residual));
    if (pivot <= LEAST_PIVOT * size) return;
    const high = expand(truncate(stored, k + 1), coordinates[k + 1]);
    surrogate.directions.push(residual.map((value) => value / pivot));
    addMode(surrogate, [...point, pivot], high);
  });
  return surrogate;
}

export function truncate({ origin, directions, base, modes }: Surrogate, count: number): Surrogate {
  return { origin, directions: directions.slice(0, count), base, modes: modes.slice(0, count) };
}

/**
 * How far some measured drifts of a snapshot move each coordinate. A few drifts may miss a direction
 * by chance, so each counts with at least its even share of their length.
 */
export function coordinateDrifts({ directions }: Surrogate, drifts: Float64Array[]): number[] {
  const even = drifts.map((drift) => Math.sqrt(dot(drift, drift) / drift.length));
  return directions.map((direction) =>
    Math.max(...even, ...drifts.map((drift) => Math.abs(dot(drift, direction)))),
  );
}

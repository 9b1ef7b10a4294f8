// A stored surrogate whose low-fidelity model no longer gives the bits that it was built on. The
// projection divides by pivots as small as round-off, so even a small drift cannot be ignored.
import { dot } from "../../math/vectors.js";
import { expand, interpolate } from "./basis.js";
import { KernelBasis } from "./kernel.js";
import { ProjectionBasis } from "./projection.js";
import type { Surrogate } from "./surrogate.js";

/**
 * The surrogate on the same high-fidelity runs and new snapshots. Both lists are by selected point:
 * the old `coordinates` give those runs back.
 */
export function rebuild(
  stored: Surrogate,
  coordinates: number[][],
  snapshots: Float64Array[],
): Surrogate & { coordinates: number[][] } {
  const span = new ProjectionBasis(snapshots);
  const kernel = stored.kernel && { ...stored.kernel, centres: span.triangle };
  const { triangle } = kernel ? new KernelBasis(kernel.centres, kernel.length) : span;
  const runs = coordinates.map((point) => expand(stored, point));
  const { origin, directions } = span;
  return { origin, directions, ...interpolate(triangle, runs), kernel, coordinates: triangle };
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

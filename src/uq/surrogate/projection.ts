import { addScaled, dot } from "../../math/vectors.js";
import type { Basis, Point } from "./basis.js";

/** A residual this small, relative to a snapshot, is rounding error. */
export const RANK_TOLERANCE = 1e-12;

/** An affine space of snapshots: origin + Σ yₖ directionsₖ. */
export interface Span {
  origin: Float64Array;
  /** Orthonormal. */
  directions: Float64Array[];
}

/** Removes a unit direction from a residual, and returns how much of it there was. */
export function deflate(residual: Float64Array, direction: Float64Array): number {
  const coordinate = dot(residual, direction);
  addScaled(residual, -coordinate, direction);
  return coordinate;
}

/** The coordinates of a snapshot, by modified Gram–Schmidt. It leaves the residual in `snapshot`. */
export function project({ origin, directions }: Span, snapshot: Float64Array): number[] {
  addScaled(snapshot, -1, origin);
  return directions.map((direction) => deflate(snapshot, direction));
}

/** The paper's weights: least squares. A centre in the span of those before it adds a direction of 0. */
export class ProjectionBasis implements Basis, Span {
  readonly origin: Float64Array;
  readonly directions: Float64Array[] = [];
  readonly triangle: number[][] = [[]];

  /** The centres are of one length. */
  constructor([first, ...others]: Point[]) {
    this.origin = Float64Array.from(first);
    for (const centre of others) {
      const residual = Float64Array.from(centre);
      const size = Math.sqrt(Math.max(dot(residual, residual), dot(this.origin, this.origin)));
      const point = project(this, residual);
      // A small residual has lost its orthogonality to rounding; a second pass restores it.
      this.directions.forEach((direction, j) => (point[j] += deflate(residual, direction)));
      const norm = Math.sqrt(dot(residual, residual));
      const pivot = norm > RANK_TOLERANCE * size ? norm : 0;
      this.directions.push(pivot > 0 ? residual.map((value) => value / pivot) : residual.fill(0));
      this.triangle.push([...point, pivot]);
    }
  }

  coordinates(point: Point): number[] {
    return project(this, Float64Array.from(point));
  }
}

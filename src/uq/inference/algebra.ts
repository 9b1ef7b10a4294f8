// Dense algebra on rows. A lower triangle is the list of its rows, each up to the diagonal.
import { addScaled, dot, largest } from "../../math/vectors.js";

/** What is left of a vector that lies in the span of others, relative to its length. */
const ROUND_OFF = 1e-12;

/** Solves L y = b in place, where b is 0 before the index `from`. */
export function solveLower(factor: Float64Array[], values: Float64Array, from = 0): void {
  for (let i = from; i < values.length; i++) {
    const row = factor[i];
    let rest = values[i];
    for (let j = from; j < i; j++) rest -= row[j] * values[j];
    values[i] = rest / row[i];
  }
}

/** Solves Lᵀ y = b in place. */
export function solveUpper(factor: Float64Array[], values: Float64Array): void {
  for (let i = values.length - 1; i >= 0; i--) {
    const row = factor[i];
    const value = (values[i] /= row[i]);
    for (let j = 0; j < i; j++) values[j] -= row[j] * value;
  }
}

/** Turns a lower triangle into its Cholesky factor; undefined if a pivot is not above `least`. */
export function cholesky(rows: Float64Array[], least: number): Float64Array[] | undefined {
  for (const [i, row] of rows.entries()) {
    const before = row.subarray(0, i);
    solveLower(rows, before);
    const pivot = row[i] - dot(before, before);
    if (!(pivot > least)) return undefined;
    row[i] = Math.sqrt(pivot);
  }
  return rows;
}

export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

/** Squared. */
export function distanceToNearest(point: Float64Array, others: Float64Array[]): number {
  return others.reduce((least, other) => Math.min(least, squaredDistance(point, other)), Infinity);
}

/** Removes orthonormal directions from a vector, and returns how much of each there was. */
export function projectOut(basis: Float64Array[], vector: Float64Array): number[] {
  return basis.map((direction) => {
    const coordinate = dot(vector, direction);
    addScaled(vector, -coordinate, direction);
    return coordinate;
  });
}

/** Takes over a vector, adds its direction to an orthonormal basis if it is new, and returns its coordinates. */
export function absorb(basis: Float64Array[], vector: Float64Array): Float64Array {
  const length = Math.sqrt(dot(vector, vector));
  const coordinates = projectOut(basis, vector);
  // A second pass restores the orthogonality that a small remainder has lost.
  projectOut(basis, vector).forEach((rest, k) => (coordinates[k] += rest));
  const rest = Math.sqrt(dot(vector, vector));
  if (rest > ROUND_OFF * length) {
    basis.push(vector.map((value) => value / rest));
    coordinates.push(rest);
  }
  return Float64Array.from(coordinates);
}

/** Orthonormal directions, until there are `most` or no vector lies farther than `within` from their span. */
export function spanOf(vectors: Float64Array[], most: number, within: number): Float64Array[] {
  const residuals = vectors.map((vector) => vector.slice());
  const basis: Float64Array[] = [];
  for (let size = 0; size < most && size === basis.length; size++) {
    const squares = Float64Array.from(residuals, (residual) => dot(residual, residual));
    if (!(largest(squares) > within * within)) break;
    absorb(basis, residuals[squares.indexOf(largest(squares))]);
    for (const residual of residuals) projectOut(basis.slice(size), residual);
  }
  return basis;
}

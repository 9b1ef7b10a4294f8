// Interpolation through some centres, in Newton's form: centre k is the first with a coordinate
// k − 1, so each centre adds one term and leaves those before it alone.
import { addCombination } from "../../math/vectors.js";

/** Entries past the end of a point are 0. */
export type Point = ArrayLike<number>;

export interface Basis {
  /** Row k has the k coordinates of centre k. Its last is 0 if the others already explain it. */
  readonly triangle: number[][];
  coordinates(point: Point): number[];
}

/** The values at a point with the coordinates y are base + Σ yₖ modesₖ. */
export interface Expansion {
  base: Float64Array;
  modes: Float64Array[];
}

/** With fewer coordinates than modes, it is the interpolant of the first centres alone. */
export function expand({ base, modes }: Expansion, coordinates: number[]): Float64Array {
  const values = base.slice();
  addCombination(values, coordinates, modes.slice(0, coordinates.length));
  return values;
}

/** The expansion that takes the given values at the centres. */
export function interpolate(triangle: number[][], [base, ...others]: Float64Array[]): Expansion {
  const modes: Float64Array[] = [];
  others.forEach((values, k) => {
    const pivot = triangle[k + 1][k];
    const known = expand({ base, modes }, triangle[k + 1]);
    modes.push(pivot === 0 ? known.fill(0) : values.map((value, i) => (value - known[i]) / pivot));
  });
  return { base, modes };
}

/** What each centre's values count for at some coordinates. The weights add up to 1. */
export function centreWeights(triangle: number[][], coordinates: number[]): number[] {
  const rest = [...coordinates];
  const weights = triangle.map((_, k): number => (k === 0 ? 1 : 0));
  for (let k = triangle.length - 1; k > 0; k--) {
    const pivot = triangle[k][k - 1];
    if (pivot === 0) continue;
    weights[k] = rest[k - 1] / pivot;
    weights[0] -= weights[k];
    for (let j = 0; j < k - 1; j++) rest[j] -= weights[k] * triangle[k][j];
  }
  return weights;
}

/** The weights that predict one centre from a basis of the others. Its own is 0. */
export function weightsWithout(
  centres: Point[],
  left: number,
  basisOf: (centres: Point[]) => Basis,
): number[] {
  const basis = basisOf(centres.toSpliced(left, 1));
  return centreWeights(basis.triangle, basis.coordinates(centres[left])).toSpliced(left, 0, 0);
}

export function weightedSum(weights: number[], vectors: Float64Array[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  addCombination(sum, weights, vectors);
  return sum;
}

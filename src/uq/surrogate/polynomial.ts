// A polynomial of the parameters, fitted by least squares to vectors that are known at some points.
import type { ParameterValues } from "../../math/distribution.js";
import { addScaled, dot, knotAfter } from "../../math/vectors.js";
import { deflate } from "./projection.js";

const MOST_TERMS = 70;
const MOST_DEGREE = 10;
const POINTS_PER_TERM = 6;
/** More points than this hardly improve the fit. */
export const MOST_FITTED_POINTS = 1024;
/** A term is dropped if no more than this share of it lies outside the span of those before. */
const LEAST_NEW_SHARE = 1e-6;

/** A term is an earlier one times one input. */
interface Term {
  parent: number;
  input: number;
}

/** The monomials after the constant, up to the highest degree that `most` terms hold whole. */
function termsOf(inputs: number, most: number): { terms: Term[]; degree: number } {
  const terms: Term[] = [{ parent: 0, input: 0 }];
  let [start, degree] = [0, 0];
  for (; degree < MOST_DEGREE; degree++) {
    const next: Term[] = [];
    for (let parent = start; parent < terms.length && next.length <= most; parent++) {
      for (let input = terms[parent].input; input < inputs; input++) next.push({ parent, input });
    }
    if (terms.length + next.length > most) break;
    start = terms.length;
    terms.push(...next);
  }
  return { terms, degree };
}

function inputsOf(point: ParameterValues): number[] {
  return Object.values(point).flat();
}

/**
 * From −1 to 1, by a value's rank and by its size in equal parts. In sizes alone the polynomial runs
 * wild where a tail has few points, and in ranks alone it cannot follow the tail.
 */
function placeAmong(sorted: number[], value: number): number {
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const size = high > low ? Math.max(0, Math.min(1, (value - low) / (high - low))) : 0;
  return size + knotAfter(sorted, value) / sorted.length - 1;
}

/** The least-squares weights of `columns`, which are overwritten, for each of `targets`. */
function leastSquares(columns: Float64Array[], targets: Float64Array[]): Float64Array[] {
  const directions: Float64Array[] = [];
  // How each direction is made of the columns.
  const recipes: Float64Array[] = [];
  for (const [k, column] of columns.entries()) {
    const size = Math.sqrt(dot(column, column));
    const recipe = new Float64Array(columns.length).with(k, 1);
    directions.forEach((direction, j) =>
      addScaled(recipe, -deflate(column, direction), recipes[j]),
    );
    const left = Math.sqrt(dot(column, column));
    if (!(left > LEAST_NEW_SHARE * size)) continue;
    directions.push(column.map((value) => value / left));
    recipes.push(recipe.map((value) => value / left));
  }
  return targets.map((target) => {
    const weights = new Float64Array(columns.length);
    directions.forEach((direction, j) =>
      addScaled(weights, deflate(target, direction), recipes[j]),
    );
    return weights;
  });
}

/** Undefined if the points are too few, or the parameters too many, for a quadratic. */
export function fitPolynomial(
  points: ParameterValues[],
  vectors: number[][],
): ((point: ParameterValues) => number[]) | undefined {
  const rows = points.map(inputsOf);
  const most = Math.min(MOST_TERMS, rows.length / POINTS_PER_TERM);
  const { terms, degree } = termsOf(rows[0].length, most);
  if (degree < 2) return undefined;
  const sorted = rows[0].map((_, input) => rows.map((row) => row[input]).sort((a, b) => a - b));
  const monomials = new Float64Array(terms.length).fill(1);
  function monomialsAt(inputs: number[]): Float64Array {
    const scaled = sorted.map((values, input) => placeAmong(values, inputs[input]));
    for (let k = 1; k < terms.length; k++)
      monomials[k] = monomials[terms[k].parent] * scaled[terms[k].input];
    return monomials;
  }
  const columns = terms.map(() => new Float64Array(rows.length));
  rows.forEach((row, i) => monomialsAt(row).forEach((value, k) => (columns[k][i] = value)));
  const targets = vectors[0].map((_, k) => Float64Array.from(vectors, (vector) => vector[k]));
  const weights = leastSquares(columns, targets);
  return (point) => {
    const values = monomialsAt(inputsOf(point));
    return weights.map((row) => dot(row, values));
  };
}

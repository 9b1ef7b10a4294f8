// Turns a low-fidelity output into the short vector that selection and projection work on.
import { hash } from "../../math/hash.js";
import { meanVector, rootMeanSquare, roundOff, stdVector } from "../../math/vectors.js";
import { fieldView } from "../layout.js";
import type { UqProblem } from "../types.js";

/**
 * Longer outputs are folded to this length with random signs (a CountSketch). That keeps linear
 * relations exactly and distances to a few percent, at 4 kB a candidate on any grid.
 */
const SKETCH_LENGTH = 512;

/** A field is magnified at most this much relative to the one that varies most. */
const MAX_MAGNIFICATION = 10;

function sum(sizes: number[]): number {
  return sizes.reduce((all, size) => all + size, 0);
}

/** One over each field's spread, so that the largest field does not choose the points alone. */
export function fieldWeights(pilot: Float64Array[], problem: UqProblem): number[] {
  const { layout, resolution } = problem;
  const length = sum(layout.sizes(pilot[0].length).slice(0, problem.fields.length));
  const mean = meanVector(pilot).subarray(0, length);
  const std = stdVector(pilot);
  const spreads = Array.from({ length: problem.fields.length }, (_, field) =>
    rootMeanSquare(fieldView(layout, field)(std)),
  );
  const floor = Math.max(Math.max(...spreads) / MAX_MAGNIFICATION, roundOff(mean, resolution));
  return spreads.map((spread) => 1 / (Math.max(spread, floor) || 1));
}

/** For fields of the given sizes. */
export function snapshotLength(sizes: number[]): number {
  return Math.min(sum(sizes), SKETCH_LENGTH);
}

/** The map to snapshots from fields of the given sizes. Those without a weight are left out. */
export function createSketch(
  weights: number[],
  fieldSizes: number[],
): (output: Float64Array) => Float64Array {
  const sizes = fieldSizes.slice(0, weights.length);
  const outputLength = sum(sizes);
  const length = snapshotLength(sizes);
  const factors = new Float64Array(outputLength);
  const slots = new Uint16Array(outputLength);
  sizes.forEach((_, field) => factors.fill(weights[field], sum(sizes.slice(0, field))));
  for (let i = 0; i < outputLength; i++) {
    if (!(hash(1, i) & 1)) factors[i] = -factors[i];
    // Each stretch of the output is rotated as a whole, so neighbouring cells do not collide.
    slots[i] = (i + hash(2, Math.floor(i / length))) % length;
  }
  return (output) => {
    const snapshot = new Float64Array(length);
    for (let i = 0; i < outputLength; i++) snapshot[slots[i]] += factors[i] * output[i];
    return snapshot;
  };
}

// Turns a low-fidelity output into the short vector that selection and projection work on.
import { hash } from "../../math/hash.js";
import { meanVector, part, rootMeanSquare, roundOff, stdVector } from "../../math/vectors.js";

/**
 * Longer outputs are folded to this length with random signs (a CountSketch). That keeps linear
 * relations exactly and distances to a few percent, at 4 kB a candidate on any grid.
 */
const SKETCH_LENGTH = 512;

/** A field is magnified at most this much relative to the one that varies most. */
const MAX_MAGNIFICATION = 10;

/** One over each field's spread, so that the largest field does not choose the points alone. */
export function fieldWeights(pilot: Float64Array[], fields: number, resolution: number): number[] {
  const mean = meanVector(pilot);
  const std = stdVector(pilot);
  const spreads = Array.from({ length: fields }, (_, f) => rootMeanSquare(part(std, f, fields)));
  const floor = Math.max(Math.max(...spreads) / MAX_MAGNIFICATION, roundOff(mean, resolution));
  return spreads.map((spread) => 1 / (Math.max(spread, floor) || 1));
}

export function snapshotLength(outputLength: number): number {
  return Math.min(outputLength, SKETCH_LENGTH);
}

/** The map from outputs of a given length to snapshots. */
export function createSketch(
  weights: number[],
  outputLength: number,
): (output: Float64Array) => Float64Array {
  const length = snapshotLength(outputLength);
  const factors = new Float64Array(outputLength);
  const slots = new Uint16Array(outputLength);
  for (let i = 0; i < outputLength; i++) {
    const weight = weights[Math.floor((i * weights.length) / outputLength)];
    factors[i] = hash(1, i) & 1 ? weight : -weight;
    // Each stretch of the output is rotated as a whole, so neighbouring cells do not collide.
    slots[i] = (i + hash(2, Math.floor(i / length))) % length;
  }
  return (output) => {
    const snapshot = new Float64Array(length);
    for (let i = 0; i < outputLength; i++) snapshot[slots[i]] += factors[i] * output[i];
    return snapshot;
  };
}

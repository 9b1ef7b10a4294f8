// Views of the fields within an output, of either model.
import type { Statistics } from "./estimators/statistics.js";
import type { RowQuantity, UqProblem } from "./types.js";
import { fieldView, lastRowView, rowView, type View } from "./layout.js";
import { rootMeanSquare, roundOff } from "../math/vectors.js";

/** A study holds about this many numbers of model output at once, besides the runs that it keeps. */
const BATCH_NUMBERS = 4e6;

/** How many outputs of a given length to ask a model for at once. */
export function batchSize(outputLength: number): number {
  return Math.max(16, Math.min(1024, Math.floor(BATCH_NUMBERS / outputLength)));
}

export type { View };

export function wholeField({ layout }: UqProblem, field: number): View {
  return fieldView(layout, field);
}

export function lastTime({ layout }: UqProblem, field: number): View {
  return lastRowView(layout, field);
}

export function rowOf(
  { layout }: UqProblem,
  { row }: RowQuantity,
  values: Float64Array,
): Float64Array {
  return rowView(layout, row)(values);
}

/** The size of each field in an output of a given length. */
export function sizesIn({ layout }: UqProblem, length: number): number[] {
  return layout.sizes(length);
}

/** The root mean square of the standard deviation in a view, or null if that is only round-off. */
export function spreadIn(view: View, { mean, std }: Statistics, problem: UqProblem): number | null {
  const spread = rootMeanSquare(view(std));
  return spread > roundOff(view(mean), problem.resolution) ? spread : null;
}

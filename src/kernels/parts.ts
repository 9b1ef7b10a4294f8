// How passes are cut into parts. The cut fixes the order of sums, so it follows from sizes alone.
import { MOST_PARTS } from "./team.js";

/** A power of two, which shares out evenly, such that each part has `least` items or more. */
export function partsFor(items: number, least: number): number {
  let parts = 1;
  while (parts < MOST_PARTS && 2 * parts * least <= items) parts *= 2;
  return parts;
}

/** The first of `items` that belongs to a part. */
export function startOf(part: number, parts: number, items: number): number {
  return Math.floor((part * items) / parts);
}

/** Where each of some pieces starts when they lie in a row from `first` on, and where the last ends. */
export function startsOf(first: number, lengths: number[]): number[] {
  const starts = [first];
  for (const length of lengths) starts.push(starts[starts.length - 1] + length);
  return starts;
}

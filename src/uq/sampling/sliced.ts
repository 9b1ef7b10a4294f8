// Independent scramblings may all put their few points outside a small region: eight of eight points
// miss the last 3% of a parameter's range one time in nine. Coupling them removes that chance.
import { hash } from "../../math/hash.js";
import type { Sequence } from "./sobol-sequence.js";

/**
 * Makes the first `count`² points a Latin hypercube. `sequence` deals its points in turn to `count`
 * scramblings, a power of two, each of whose first `count` points fall one into each of as many
 * strata. Every scrambling is given its own slice of each stratum, by flipping the digits that pick
 * the slice. That is one more nested scrambling, so each stays a Sobol' sequence of uniform points.
 */
export function sliced(sequence: Sequence, count: number, key: number): Sequence {
  const cells = count * count;
  /** By scrambling, then by axis and stratum. */
  const flips: Uint8Array[] = [];

  function flipsOf(turn: number): Uint8Array {
    const points = Array.from({ length: count }, (_, k) => sequence(k * count + turn));
    const table = new Uint8Array(points[0].length * count);
    for (const point of points) {
      point.forEach((unit, axis) => {
        const cell = Math.floor(unit * cells);
        const place = axis * count + Math.floor(cell / count);
        table[place] = (cell % count) ^ sliceOf(turn, hash(key, place));
      });
    }
    return table;
  }

  /** The scrambling's place in a random order of all. */
  function sliceOf(turn: number, orderKey: number): number {
    let before = 0;
    for (let other = 0; other < count; other++) {
      if ((hash(orderKey, other) - hash(orderKey, turn) || other - turn) < 0) before++;
    }
    return before;
  }

  return (index) => {
    const table = (flips[index % count] ??= flipsOf(index % count));
    return sequence(index).map((unit, axis) => {
      const cell = Math.floor(unit * cells);
      return unit + ((cell ^ table[axis * count + Math.floor(cell / count)]) - cell) / cells;
    });
  };
}

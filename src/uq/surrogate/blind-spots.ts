// Where the validation runs are blind. The same weights that combine the high-fidelity runs into the
// surrogate can combine the low-fidelity ones, and the error of that is known at every candidate.
// What the validation points fail to show of it, they probably miss in the surrogate too.
import {
  difference,
  dot,
  largestMagnitude,
  meanVector,
  rootMeanSquare,
  roundOff,
  safeUnit,
  stdVector,
} from "../../math/vectors.js";
import type { Evidence } from "../estimators/corrected-estimator.js";
import { lastTime, type View, wholeField } from "../fields.js";
import type { Pacer } from "../pacer.js";
import type { UqProblem } from "../types.js";
import { type Crossing, findCrossings } from "./crossings.js";
import { expand } from "./basis.js";

/** Two outputs show the same thing, entry by entry, if they correlate at least this well. */
const LEAST_CORRELATION = 0.5;
/** A coarse model blurs what it misses, so its error is scaled up to the surrogate's, this far. */
const MOST_SHARPENING = 3;

/** The low-fidelity model's outputs, and their own expansion in the surrogate's coordinates. */
export interface LowFidelityRuns extends Pick<Evidence, "surrogate"> {
  /** At the first candidates, or at all. */
  candidates: Float64Array[];
  validation: Float64Array[];
}

/** By cell, the error that the low-fidelity runs lead one to expect of the surrogate. */
export interface Missed {
  /** Its root mean square over the parameters, and the part that the validation runs do not show. */
  size: Float64Array;
  unseen: Float64Array;
  peak: Float64Array;
}

function nothingMissed(length: number): Missed {
  const zeros = (): Float64Array => new Float64Array(length);
  return { size: zeros(), unseen: zeros(), peak: zeros() };
}

export interface BlindSpots {
  crossings: Crossing[];
  missed: Missed;
}

/** How far some vectors stray over the candidates from their mean over the validation runs. */
interface Straying extends Omit<Missed, "unseen"> {
  /** Their spread over the validation runs. */
  checked: Float64Array;
}

/** How one field of the low-fidelity model stands for that of the high-fidelity one. */
interface Link {
  /** For each entry of a row, the nearest in a low-fidelity row. */
  nearest: Uint32Array;
  scale: number;
  sharpening: number;
  /** Whether a variation that the high-fidelity runs were seen not to follow counts all the same. */
  binding: boolean;
}

async function straying(
  validation: Float64Array[],
  count: number,
  candidate: (index: number) => Float64Array,
  pacer: Pacer,
): Promise<Straying> {
  const centre = meanVector(validation);
  const [squares, peak] = [new Float64Array(centre.length), new Float64Array(centre.length)];
  const unit = safeUnit(Math.max(largestMagnitude(centre), largestMagnitude(candidate(0))));
  for (let i = 0; i < count; i++) {
    const values = candidate(i);
    for (let cell = 0; cell < centre.length; cell++) {
      const offset = Math.abs(values[cell] - centre[cell]);
      squares[cell] += (offset / unit) * (offset / unit);
      if (offset > peak[cell]) peak[cell] = offset;
    }
    if (pacer.due()) await pacer.pause();
  }
  const size = squares.map((sum) => unit * Math.sqrt(sum / count));
  return { size, peak, checked: stdVector(validation) };
}

/** The part of a cell's straying that the validation runs do not show. */
function unseen({ size, checked }: Straying, cell: number): number {
  const ratio = checked[cell] / size[cell];
  return ratio < 1 ? size[cell] * Math.sqrt(1 - ratio * ratio) : 0;
}

function nearestCells(high: number[], low: number[]): Uint32Array {
  let nearest = Uint32Array.of(0);
  high.forEach((count, axis) => {
    const outer = nearest;
    nearest = new Uint32Array(outer.length * count).map((_, cell) => {
      const along = Math.floor((((cell % count) + 0.5) * low[axis]) / count);
      return outer[Math.floor(cell / count)] * low[axis] + along;
    });
  });
  return nearest;
}

/** Low-fidelity rows, end to end, on the high-fidelity cells. */
function onHighCells(rows: Float64Array, count: number, nearest: Uint32Array): Float64Array {
  const values = new Float64Array(count * nearest.length);
  for (let row = 0, cell = 0; row < count; row++) {
    const start = (row * rows.length) / count;
    for (let i = 0; i < nearest.length; i++) values[cell++] = rows[start + nearest[i]];
  }
  return values;
}

function fluctuations(vectors: Float64Array[]): Float64Array[] {
  const mean = meanVector(vectors);
  return vectors.map((vector) => difference(vector, mean));
}

function sizeOf(vectors: Float64Array[]): number {
  return rootMeanSquare(Float64Array.from(vectors, rootMeanSquare));
}

/** Of two lists of vectors, each with the given root mean square. */
function correlation(a: Float64Array[], b: Float64Array[], sizes: [number, number]): number {
  const scaled = (vector: Float64Array, size: number): Float64Array => vector.map((v) => v / size);
  const sum = a.reduce(
    (total, each, i) => total + dot(scaled(each, sizes[0]), scaled(b[i], sizes[1])),
    0,
  );
  return sum / (a.length * a[0].length);
}

export class LowFidelityWitness {
  readonly crossings: Crossing[];

  constructor(
    private readonly problem: UqProblem,
    private readonly evidence: Evidence,
    private readonly low: LowFidelityRuns,
  ) {
    this.crossings = findCrossings(low, evidence.candidates, problem.resolution);
  }

  /** In one view, what the surrogate's weights leave of the low-fidelity output at a point. */
  private errors(view: View): { validation: Float64Array[]; at: (i: number) => Float64Array } {
    const { low, evidence } = this;
    const viewed = { base: view(low.surrogate.base), modes: low.surrogate.modes.map(view) };
    const error = (output: Float64Array, point: number[]): Float64Array =>
      difference(view(output), expand(viewed, point));
    return {
      validation: low.validation.map((each, i) => error(each, evidence.validation.coordinates[i])),
      at: (i) => error(low.candidates[i], evidence.candidates[i]),
    };
  }

  private link(view: View, times: number): Link | undefined {
    const { grids } = this.problem;
    const { surrogate, validation, remainders } = this.evidence;
    const [highRow, lowRow] = [surrogate, this.low.surrogate].map(
      ({ base }) => view(base).length / times,
    );
    const onGrid = grids?.high.reduce((size, cells) => size * cells) === highRow;
    const nearest = onGrid
      ? nearestCells(grids.high, grids.low)
      : nearestCells([highRow], [lowRow]);
    const high = validation.outputs.map(({ values }) => view(values));
    const viewed = { base: view(surrogate.base), modes: surrogate.modes.map(view) };
    const errors = high.map((each, i) =>
      difference(each, expand(viewed, validation.coordinates[i])),
    );
    const error = sizeOf(errors);
    // A transport takes away a share of the error of the plain sum, and so of what is missed.
    const moved = errors.map((each, i) =>
      remainders ? difference(each, view(remainders.validation[i])) : each,
    );
    const left = Math.min(1, sizeOf(moved) / error || 1);
    const lowError = sizeOf(this.errors(view).validation);
    const linked = (scale: number, binding: boolean): Link => {
      const sharpening = Math.min(MOST_SHARPENING, Math.max(1, error / (scale * lowError) || 1));
      return { nearest, scale, sharpening: left * sharpening, binding };
    };
    if (grids) return linked(1, true);

    const ofHigh = fluctuations(high);
    const ofLow = fluctuations(
      this.low.validation.map((each) => onHighCells(view(each), times, nearest)),
    );
    const sizes: [number, number] = [sizeOf(ofHigh), sizeOf(ofLow)];
    if (sizes[0] === 0 || sizes[1] === 0) {
      const isConstant =
        sizes[0] === 0 && viewed.modes.every((mode) => largestMagnitude(mode) === 0);
      return isConstant || highRow === lowRow ? linked(1, isConstant) : undefined;
    }
    const agrees = correlation(ofHigh, ofLow, sizes) >= LEAST_CORRELATION;
    return agrees ? linked(sizes[0] / sizes[1], false) : undefined;
  }

  /**
   * Fills one cell of `missed`, from cell `source` of the low-fidelity error. `variation` is that of
   * the low-fidelity output itself, given where no high-fidelity run has varied.
   */
  private static fill(
    missed: Missed,
    [cell, source]: [number, number],
    { scale, sharpening, binding }: Link,
    error: Straying,
    variation?: Straying,
  ): void {
    missed.size[cell] = scale * sharpening * error.size[source];
    missed.unseen[cell] = scale * sharpening * unseen(error, source);
    missed.peak[cell] = scale * sharpening * error.peak[source];
    if (!variation || !(binding || variation.checked[source] < variation.size[source] / 2)) return;
    missed.size[cell] = Math.max(missed.size[cell], scale * variation.size[source]);
    missed.unseen[cell] = missed.size[cell];
    missed.peak[cell] = Math.max(missed.peak[cell], scale * variation.peak[source]);
  }

  /** In the first `fields` fields, or in all. */
  async inFields(fields = this.problem.fields.length): Promise<BlindSpots> {
    const { problem, evidence, low } = this;
    const { base, modes } = evidence.surrogate;
    const missed = nothingMissed(base.length);
    const count = low.candidates.length;
    for (let field = 0; field < fields; field++) {
      const view = wholeField(problem, field);
      const times = view(base).length / lastTime(problem, field)(base).length;
      const link = this.link(view, times);
      if (!link) continue;
      const errors = this.errors(view);
      const error = await straying(errors.validation, count, errors.at, problem.pacer);
      const output = (i: number): Float64Array => view(low.candidates[i]);
      const variation = await straying(low.validation.map(view), count, output, problem.pacer);
      const sources = onHighCells(
        error.size.map((_, cell) => cell),
        times,
        link.nearest,
      );
      const runs = evidence.validation.outputs.map(({ values }) => view(values));
      const [start, changes] = [view(base), modes.map(view)];
      const target = {
        size: view(missed.size),
        unseen: view(missed.unseen),
        peak: view(missed.peak),
      };
      const lowBase = view(low.surrogate.base);
      sources.forEach((source, cell) => {
        const floor = roundOff(lowBase.subarray(source, source + 1), problem.resolution);
        if (variation.peak[source] <= floor) return;
        const isConstant =
          runs.every((run) => Math.abs(run[cell] - start[cell]) <= problem.resolution) &&
          changes.every((mode) => Math.abs(mode[cell]) <= problem.resolution);
        LowFidelityWitness.fill(
          target,
          [cell, source],
          link,
          error,
          isConstant ? variation : undefined,
        );
      });
    }
    return { crossings: this.crossings, missed };
  }

  /**
   * For a quantity of one `row` of a field. `effect` gives its change when the surrogate's row at a
   * point is offset, and `isConstant` says that no high-fidelity run has varied it.
   */
  async inQuantity(
    row: View,
    effect: (point: number[], offset: Float64Array) => number,
    isConstant: boolean,
  ): Promise<Missed> {
    const { problem, evidence, low } = this;
    const missed = nothingMissed(1);
    const link = this.link(row, 1);
    if (!link) return missed;
    const changeAt = (point: number[], offset: Float64Array): Float64Array => {
      const scaled = onHighCells(
        offset.map((value) => link.scale * value),
        1,
        link.nearest,
      );
      return Float64Array.of(effect(point, scaled) / link.scale);
    };
    const strayingOf = (
      validation: Float64Array[],
      at: (i: number) => Float64Array,
    ): Promise<Straying> =>
      straying(
        validation.map((offset, i) => changeAt(evidence.validation.coordinates[i], offset)),
        low.candidates.length,
        (i) => changeAt(evidence.candidates[i], at(i)),
        problem.pacer,
      );
    const errors = this.errors(row);
    const error = await strayingOf(errors.validation, errors.at);
    const offset = (output: Float64Array): Float64Array =>
      difference(row(output), row(low.surrogate.base));
    const variation = isConstant
      ? await strayingOf(low.validation.map(offset), (i) => offset(low.candidates[i]))
      : undefined;
    LowFidelityWitness.fill(missed, [0, 0], link, error, variation);
    return missed;
  }
}

// The surrogate B as a control variate for the high-fidelity model H:
//   mean = mean of B over the candidates + mean of H − B over the validation runs.
// This is unbiased however poor B is. Noise in the runs that B is built from is part of B, and noise
// in the validation runs is part of H − B, so the interval holds both without a term of their own.
//
// Student's interval sees only the scatter of the runs at hand, and n validation runs may all miss
// a share of about 3/n of the parameter space. The margins allow for what that share could hold.
import { missableShare } from "../../math/binomial.js";
import { studentFactor } from "../../math/student.js";
import {
  addCombination,
  average,
  largest,
  largestMagnitude,
  rootMeanSquare,
  safeUnit,
  smallest,
  variance,
} from "../../math/vectors.js";
import type { Pacer } from "../pacer.js";
import type { BlindSpots } from "../surrogate/blind-spots.js";
import type { LeftOut } from "../surrogate/choice.js";
import type { Expansion } from "../surrogate/basis.js";
import type { Interval, Output } from "../types.js";
import type { PooledMoments } from "./candidate-moments.js";
import { candidateMoments, valueMoments } from "./candidate-moments.js";
import type { Estimator, MomentEstimates } from "./estimator.js";
import { matchMoments, meanNoise } from "./estimator.js";
import { allowForJump, Histogram } from "./jumps.js";
import { Margins } from "./margins.js";
import { combined } from "./replicates.js";
import { createTailCheck, type TailCheck } from "./tails.js";

// Jumps, tails and quantiles cost cells × candidates, so a large grid uses the first candidates only.
const DRAW_WORK = 1e8;
const MIN_DRAWS = 256;
/** Beyond this error, relative to the spread, the surrogate says little about the tails. */
const UNINFORMATIVE = 0.5;

/** A run left out leaves a hole, so on a smooth response its error is up to this many times the true. */
const LEFT_OUT_EXCESS = 5;

/** An error's mean square may be this many times its estimate. */
export const ERROR_SAFETY = 2;

/** A surrogate, with its coordinates at the candidates and at the validation runs. */
export interface Evidence {
  surrogate: Expansion;
  candidates: number[][];
  /** The candidates that the surrogate is built on, where it is exact. */
  selected: number[];
  leftOut: LeftOut[];
  validation: { coordinates: number[][]; outputs: Output[] };
  /** What a transport adds to the expansion at each point. */
  remainders?: { candidates: Float64Array[]; validation: Float64Array[] };
}

export interface CorrectedMoments extends MomentEstimates {
  /** The parts of the mean's margin that more candidates, and more validation runs, would cut. */
  meanErrors: { candidates: number; validation: number };
}

function weighted(weights: Float64Array, coordinates: number[]): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += coordinates[k] * weights[k];
  return sum;
}

function farthestFromMean(values: Float64Array): number {
  const mean = average(values);
  return Math.max(largest(values) - mean, mean - smallest(values));
}

/** A cell's moments over the candidates. */
type Pool = (weights: Float64Array, values: Float64Array) => PooledMoments;

/** How many candidates a cell's values are computed for. */
function drawsOf({ surrogate, candidates, remainders }: Evidence): number {
  const affordable = Math.max(MIN_DRAWS, Math.floor(DRAW_WORK / surrogate.base.length));
  return remainders ? candidates.length : Math.min(candidates.length, affordable);
}

/** Whether the moments come from those values. From the weights they cost rank² a cell. */
function poolsValues(evidence: Evidence): boolean {
  const [rank, count] = [evidence.surrogate.modes.length, evidence.candidates.length];
  return evidence.remainders !== undefined || (drawsOf(evidence) === count && rank * rank > count);
}

export class CorrectedEstimator implements Estimator {
  readonly length: number;
  private readonly student: number;
  /** The shares of parameter space that the validation runs, and the candidates, may all miss. */
  private readonly missable: { validation: number; candidates: number };
  private readonly tails: { validation: TailCheck; candidates: TailCheck };
  private readonly histogram = new Histogram();
  // One cell, less the base and in a unit that can be squared: its modes, H, B and H − B at the
  // validation runs, B at the candidates, and H at the selected ones.
  private readonly weights: Float64Array;
  private readonly high: Float64Array;
  private readonly predicted: Float64Array;
  private readonly residuals: Float64Array;
  private readonly values: Float64Array;
  private readonly selected: Float64Array;
  private range: Interval = { lower: 0, upper: 0 };

  static async of(
    evidence: Evidence,
    blind: BlindSpots,
    pacer: Pacer,
  ): Promise<CorrectedEstimator> {
    const { surrogate, candidates } = evidence;
    const columns = surrogate.modes.map((_, k) => Float64Array.from(candidates, (y) => y[k]));
    const byValues = poolsValues(evidence);
    const moments = byValues
      ? valueMoments(candidates.length)
      : await candidateMoments(columns, candidates.length, pacer);
    const pool: Pool = (weights, values) => moments(byValues ? values : weights);
    return new CorrectedEstimator(evidence, blind, columns, pool);
  }

  private constructor(
    private readonly evidence: Evidence,
    private readonly blind: BlindSpots,
    private readonly columns: Float64Array[],
    private readonly pool: Pool,
  ) {
    const [runs, candidates] = [evidence.validation.outputs.length, evidence.candidates.length];
    this.length = evidence.surrogate.base.length;
    const draws = drawsOf(evidence);
    this.student = studentFactor(runs - 1) / Math.sqrt(runs);
    // The two candidates of a mirrored pair may give the same value.
    this.missable = { validation: missableShare(runs), candidates: missableShare(candidates / 2) };
    this.tails = { validation: createTailCheck(runs), candidates: createTailCheck(draws) };
    this.weights = new Float64Array(columns.length);
    [this.high, this.predicted, this.residuals] = [0, 1, 2].map(() => new Float64Array(runs));
    this.values = new Float64Array(draws);
    this.selected = new Float64Array(evidence.selected.length);
  }

  /** Returns the cell's unit. */
  private load(cell: number): number {
    const { weights, high, predicted, residuals, values } = this;
    const { surrogate, validation, remainders } = this.evidence;
    for (let k = 0; k < weights.length; k++) weights[k] = surrogate.modes[k][cell];
    for (let i = 0; i < high.length; i++) {
      high[i] = validation.outputs[i].values[cell] - surrogate.base[cell];
    }
    const missed = this.blind.missed.peak[cell];
    const unit = safeUnit(Math.max(largestMagnitude(weights), largestMagnitude(high), missed));
    for (let k = 0; k < weights.length; k++) weights[k] /= unit;
    for (let i = 0; i < high.length; i++) {
      high[i] /= unit;
      predicted[i] = weighted(weights, validation.coordinates[i]);
      if (remainders) predicted[i] += remainders.validation[i][cell] / unit;
      residuals[i] = high[i] - predicted[i];
    }
    this.evidence.selected.forEach((index, k) => {
      this.selected[k] = weighted(weights, this.evidence.candidates[index]);
    });
    addCombination(values.fill(0), weights, this.columns);
    if (remainders) {
      for (let i = 0; i < values.length; i++) values[i] += remainders.candidates[i][cell] / unit;
    }
    return unit;
  }

  /** Student's margin, and that of one more value as far out as the farthest seen. */
  private scatterOf(values: Float64Array): number {
    const unseen = this.missable.validation * farthestFromMean(values);
    return combined(this.student * Math.sqrt(variance(values)), unseen);
  }

  // Var H ≈ Var H over the validation runs + gain·(Var B over the candidates − over those runs).
  // A gain of 1 corrects the second moment like the first, but can give a negative variance when B
  // varies most at the validation runs. There the gain is lowered, which makes the correction a ratio.
  private correctedVariance(pooled: PooledMoments, margins: Margins): number {
    const { high, predicted } = this;
    const [highVariance, predictedVariance] = [variance(high), variance(predicted)];
    const overstated = predictedVariance > Math.max(highVariance, pooled.variance);
    const gain = overstated ? highVariance / predictedVariance : 1;
    const [highMean, predictedMean] = [average(high), average(predicted)];
    const squares = high.map((value, i) => {
      const [h, b] = [value - highMean, predicted[i] - predictedMean];
      return ((h * h - gain * b * b) * high.length) / (high.length - 1);
    });
    margins.variance.addScatter(combined(gain * pooled.varianceError, this.scatterOf(squares)));
    return highVariance + gain * (pooled.variance - predictedVariance);
  }

  /** What the selected runs alone add to the variance over the candidates. */
  private provenVariance(mean: number): number {
    const sum = this.selected.reduce((total, value) => total + (value - mean) * (value - mean), 0);
    return sum / this.evidence.candidates.length;
  }

  /** The range of the runs, and of B as far as its error cannot explain that. */
  private plausibleRange(base: number, unit: number, isInformative: boolean): Interval {
    const { high, selected, histogram } = this;
    const doubt = isInformative ? 2 * rootMeanSquare(this.residuals) : Infinity;
    const lower = Math.min(histogram.least + doubt, smallest(high), smallest(selected));
    const upper = Math.max(histogram.greatest - doubt, largest(high), largest(selected));
    return { lower: base + unit * lower, upper: base + unit * upper };
  }

  /** An error with this mean square may lie in a missed region that holds `exposed` of Var B. */
  private allowForError(margins: Margins, square: number, peak: number, exposed: number): void {
    const share = this.missable.validation;
    margins.mean.addScatter(Math.min(Math.sqrt(share * square), share * peak));
    const cross = 2 * Math.sqrt(square * exposed);
    margins.variance.addScatter(cross, cross + ERROR_SAFETY * square);
  }

  /**
   * Where B varies more over the candidates than the validation runs have checked, the rest is
   * taken to be as wrong, relative to its size, as the part checked. Returns the mean square error.
   */
  private allowForUnchecked(margins: Margins, pooled: PooledMoments, mean: number): number {
    const { high, histogram } = this;
    const [checked, wrong] = [variance(this.predicted), variance(this.residuals)];
    const isChecked = checked > wrong && checked > Number.EPSILON * pooled.variance;
    const relative = isChecked ? Math.sqrt(wrong / checked) : 1;
    const unchecked = Math.max(0, pooled.variance - checked);
    const square = relative * relative * unchecked;
    this.allowForError(
      margins,
      square,
      relative * (histogram.greatest - histogram.least),
      unchecked,
    );
    // B passes through the selected runs, so H may reach as far as B does. If B is no more
    // concentrated than at the validation runs, nothing says that it does so rarely.
    const share = this.missable.validation * (unchecked > 0 ? checked / pooled.variance : 1);
    const [top, bottom] = [largest(high) - mean, smallest(high) - mean];
    const [above, below] = [histogram.greatest - mean - top, histogram.least - mean - bottom];
    margins.allowMove(top, top + relative * Math.max(0, above), share);
    margins.allowMove(bottom, bottom + relative * Math.min(0, below), share);
    return square;
  }

  /** What the runs left out show beyond the validation runs' error. Returns its mean square. */
  private allowForLeftOut(margins: Margins, cell: number, unit: number, total: number): number {
    const { leftOut } = this.evidence;
    let [sum, peak] = [0, 0];
    for (const { high, predicted } of leftOut) {
      const error = Math.abs(high[cell] - predicted[cell]) / unit;
      sum += (error * error) / leftOut.length;
      peak = Math.max(peak, error);
    }
    const explained = LEFT_OUT_EXCESS * rootMeanSquare(this.residuals);
    const square = Math.max(0, sum - explained * explained) / LEFT_OUT_EXCESS;
    this.allowForError(margins, square, peak, this.missable.validation * total);
    return square;
  }

  /** H may jump elsewhere than B does, unseen by the validation runs. Returns the mean square error. */
  private allowForJumps(margins: Margins, mean: number): number {
    const share = this.missable.validation;
    const valley = this.histogram.widestValley(share);
    allowForJump(margins, valley, mean, share);
    let square = valley ? share * (valley.to - valley.from) * (valley.to - valley.from) : 0;
    for (const crossing of this.blind.crossings) {
      const start = weighted(this.weights, crossing.centre) - mean;
      const step = weighted(this.weights, crossing.to) - weighted(this.weights, crossing.from);
      margins.allowMove(start, start + step, crossing.share);
      square = Math.max(square, crossing.share * step * step);
    }
    return square;
  }

  moments(cell: number): CorrectedMoments {
    const unit = this.load(cell);
    const { residuals, values, missable } = this;
    const { surrogate, validation } = this.evidence;
    const pooled = this.pool(this.weights, values);
    const mean = pooled.mean + average(residuals);

    const margins = new Margins();
    margins.mean.addScatter(pooled.meanError);
    allowForJump(
      margins,
      this.histogram.fill(values).widestGap(),
      pooled.mean,
      missable.candidates,
    );
    let heavyTail = this.tails.candidates(values, margins);
    const ofCandidates = margins.mean.longest();

    margins.mean.addScatter(this.scatterOf(residuals));
    const total = Math.max(this.correctedVariance(pooled, margins), this.provenVariance(mean));
    const expected = this.blind.missed.size[cell] / unit;
    const missed = this.blind.missed.unseen[cell] / unit;
    const peak = this.blind.missed.peak[cell] / unit;
    this.allowForError(margins, missed * missed, peak, missable.validation * total);
    // Runs that met a blurred event of the low-fidelity model may have only grazed the true one.
    margins.variance.addScatter(0, ERROR_SAFETY * expected * expected);
    const isInformative = variance(residuals) <= UNINFORMATIVE * UNINFORMATIVE * total;
    if (!isInformative) {
      const isHeavy = this.tails.validation(this.high, margins);
      // So few runs cannot tell a tail from a rare event, unless neither model knows of one.
      const known = Math.max(peak, this.histogram.greatest - this.histogram.least);
      heavyTail ||= isHeavy && known < farthestFromMean(this.high) / 4;
    }
    const unchecked = Math.max(
      missed * missed,
      this.allowForUnchecked(margins, pooled, mean),
      this.allowForJumps(margins, pooled.mean),
      this.allowForLeftOut(margins, cell, unit, total),
    );

    this.range = this.plausibleRange(surrogate.base[cell], unit, isInformative);
    const whole = margins.mean.longest();
    const noise = meanNoise(validation.outputs, cell) / unit / unit;
    return {
      ...margins.around(surrogate.base[cell] + unit * mean, total - noise, unit),
      error: unit * rootMeanSquare(residuals),
      unchecked: unit * Math.sqrt(unchecked),
      heavyTail,
      meanErrors: {
        candidates: unit * ofCandidates,
        validation: unit * Math.sqrt(Math.max(0, whole * whole - ofCandidates * ofCandidates)),
      },
    };
  }

  /** The shape of the distribution is that of the surrogate plus its measured errors, within a plausible range. */
  draws(moments: MomentEstimates): Float64Array {
    const { values, residuals } = this;
    for (let i = 0; i < values.length; i++) values[i] += residuals[i % residuals.length];
    matchMoments(values, moments);
    const { lower, upper } = this.range;
    for (let i = 0; i < values.length; i++) values[i] = Math.min(upper, Math.max(lower, values[i]));
    return values;
  }
}

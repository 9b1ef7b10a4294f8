// Gaussian-process regression of a vector on a few inputs. All outputs share one kernel: a constant,
// a linear part and a rational quadratic, which needs no exponential and so is fast and portable.
import { log } from "../../math/portable.js";
import { dot } from "../../math/vectors.js";
import type { Pacer } from "../pacer.js";
import { cholesky, solveLower, solveUpper } from "./algebra.js";

export interface Training {
  inputs: Float64Array[];
  /** For each input, which of the length scales it has. */
  scaleOf: number[];
  /** Indexed `[output][run]`. */
  targets: Float64Array[];
  /**
   * How far each run is from the data, 1 on average. The kernel may miss a run in proportion, so
   * that a jump far from the posterior does not blur the regression inside it.
   */
  remoteness: number[];
}

/** Base-2 logarithms: of the linear part, the nugget, the nugget of remote runs, then each length. */
export type Kernel = number[];

/** The lower the score, the likelier the kernel. */
interface Tuned {
  kernel: Kernel;
  score: number;
}

const [LINEAR, NUGGET, REMOTE, FIRST_LENGTH] = [0, 1, 2, 3];
const START = { others: [0, -14, -14], length: 1 };
/** A search that ends with a nugget above `SUSPECT` may have taken detail for noise, and starts again here. */
const SHORT = { others: [-4, -20, -20], length: -3 };
const SUSPECT = -12;
const LEAST = { others: [-10, -34, -34], length: -6 };
const MOST = { others: [10, 4, 6], length: 7 };
/** The variance of the constant, which leaves it all but free. */
const CONSTANT = 16;
/** The kernel is tuned on at most this many runs, as each trial costs their cube. */
const MOST_TUNED = 144;
const MOST_PASSES = 3;

function powerOfTwo(exponent: number): number {
  let power = 1;
  for (let i = 0; i < Math.abs(exponent); i++) power *= 2;
  return exponent < 0 ? 1 / power : power;
}

/** For each input, one over its length scale. */
export function inverseLengthsOf(kernel: Kernel, scaleOf: number[]): Float64Array {
  return Float64Array.from(scaleOf, (k) => powerOfTwo(-kernel[FIRST_LENGTH + k]));
}

/** The prior covariance between any input and the runs. */
class Covariance {
  readonly nugget: number;
  private readonly linear: number;
  private readonly inverseLengths: Float64Array;
  private readonly points: Float64Array;
  private readonly scaled: Float64Array;

  constructor(
    private readonly training: Training,
    private readonly kernel: Kernel,
  ) {
    const { inputs, scaleOf } = training;
    this.nugget = powerOfTwo(kernel[NUGGET]);
    this.linear = powerOfTwo(kernel[LINEAR]);
    this.inverseLengths = inverseLengthsOf(kernel, scaleOf);
    this.scaled = new Float64Array(scaleOf.length);
    this.points = new Float64Array(inputs.length * scaleOf.length);
    inputs.forEach((input, run) => this.points.set(this.scale(input), run * scaleOf.length));
  }

  private scale(input: Float64Array): Float64Array {
    for (let a = 0; a < input.length; a++) this.scaled[a] = input[a] * this.inverseLengths[a];
    return this.scaled;
  }

  /** Fills `out` with the covariances with the first runs, and returns the input's own variance. */
  withRuns(input: Float64Array, out: Float64Array): number {
    const { points, linear } = this;
    const scaled = this.scale(input);
    for (let run = 0, at = 0; run < out.length; run++) {
      let distance = 0;
      let product = 0;
      for (let a = 0; a < scaled.length; a++, at++) {
        const step = scaled[a] - points[at];
        distance += step * step;
        product += scaled[a] * points[at];
      }
      const decay = 1 / (1 + distance / 4);
      out[run] = CONSTANT + linear * product + decay * decay;
    }
    return CONSTANT + linear * dot(scaled, scaled) + 1;
  }

  /** The Cholesky factor of the runs' covariance; undefined if rounding has made that indefinite. */
  factor(): Float64Array[] | undefined {
    const { inputs, remoteness } = this.training;
    const remote = powerOfTwo(this.kernel[REMOTE]);
    const rows = inputs.map((input, run) => {
      const row = new Float64Array(run + 1);
      this.withRuns(input, row);
      row[run] += this.nugget + remote * remoteness[run];
      return row;
    });
    return cholesky(rows, this.nugget / 2);
  }
}

/**
 * −2 log of the marginal likelihood at the best amplitude, with the outputs counted as one, plus a
 * weak prior that keeps the lengths alike and near the width of the parameters' own prior.
 */
function improbability(training: Training, kernel: Kernel): number {
  const factor = new Covariance(training, kernel).factor();
  if (!factor) return Infinity;
  let squares = Number.MIN_VALUE;
  for (const target of training.targets) {
    const whitened = target.slice();
    solveLower(factor, whitened);
    squares += dot(whitened, whitened);
  }
  const lengths = kernel.slice(FIRST_LENGTH);
  const mean = lengths.reduce((sum, each) => sum + each) / lengths.length;
  const scatter = lengths.reduce((sum, each) => sum + (each - mean) * (each - mean), 0);
  const prior = (scatter + (mean - START.length) * (mean - START.length)) / 4;
  const logDeterminant = factor.reduce((sum, row, i) => sum + 2 * log(row[i]), 0);
  return (factor.length - 1) * log(squares) + logDeterminant + prior;
}

function thinned(training: Training): Training {
  const count = training.inputs.length;
  if (count <= MOST_TUNED) return training;
  const runs = Array.from({ length: MOST_TUNED }, (_, k) => Math.floor((k * count) / MOST_TUNED));
  return {
    scaleOf: training.scaleOf,
    inputs: runs.map((run) => training.inputs[run]),
    targets: training.targets.map((target) => Float64Array.from(runs, (run) => target[run])),
    remoteness: runs.map((run) => training.remoteness[run]),
  };
}

/** The likeliest kernel, by a pattern search from `start`. */
export async function tuneKernel(whole: Training, pacer: Pacer, start?: Kernel): Promise<Tuned> {
  const training = thinned(whole);
  const lengths = Math.max(...training.scaleOf) + 1;
  const spell = ({ others, length }: typeof START): Kernel => [
    ...others,
    ...Array<number>(lengths).fill(length),
  ];
  const [first, short, least, most] = [START, SHORT, LEAST, MOST].map(spell);
  const along = (size: number, moves: (entry: number) => boolean): number[] =>
    first.map((_, entry) => (moves(entry) ? size : 0));
  const steps = [
    along(1, (entry) => entry >= FIRST_LENGTH),
    along(2, (entry) => entry === NUGGET || entry === REMOTE),
    ...first.map((_, one) => along(one < FIRST_LENGTH ? 2 : 1, (entry) => entry === one)),
  ];
  const scored = (kernel: Kernel): Tuned => {
    const isAllowed = kernel.every((value, entry) => value >= least[entry] && value <= most[entry]);
    return { kernel, score: isAllowed ? improbability(training, kernel) : Infinity };
  };
  const better = (a: Tuned, b: Tuned): Tuned => (b.score < a.score - 1e-3 ? b : a);
  async function search(from: Tuned): Promise<Tuned> {
    let best = from;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const before = best.score;
      for (const step of steps) {
        const move = (sign: number): boolean => {
          const last = best;
          best = better(last, scored(last.kernel.map((value, at) => value + sign * step[at])));
          return best !== last;
        };
        const sign = [1, -1].find(move);
        while (sign !== undefined && move(sign));
        if (pacer.due()) await pacer.pause();
      }
      if (!(best.score < before - 1)) break;
    }
    return best;
  }
  const starts = start?.length === first.length ? [first, start] : [first];
  const found = await search(starts.map(scored).reduce(better));
  return found.kernel[NUGGET] > SUSPECT ? better(found, await search(scored(short))) : found;
}

/** Variances are in the unit of the kernel's amplitude, which `leaveOneOut` lets a caller measure. */
export class Regression {
  readonly dimension: number;
  private readonly covariance: Covariance;
  private readonly factor: Float64Array[];
  /** Indexed `[output][run]`. */
  private readonly weights: Float64Array[];
  private readonly row: Float64Array;

  constructor(training: Training, kernel: Kernel) {
    let covariance = new Covariance(training, kernel);
    let factor = covariance.factor();
    for (let raised = kernel[NUGGET] + 2; !factor; raised += 2) {
      if (raised > 64) throw new RangeError("The surrogate's inputs are not finite.");
      covariance = new Covariance(training, kernel.with(NUGGET, raised));
      factor = covariance.factor();
    }
    this.dimension = training.scaleOf.length;
    this.covariance = covariance;
    this.factor = factor;
    this.weights = training.targets.map((target) => {
      const weights = target.slice();
      solveLower(this.factor, weights);
      solveUpper(this.factor, weights);
      return weights;
    });
    this.row = new Float64Array(training.inputs.length);
  }

  get runs(): number {
    return this.row.length;
  }

  /** The variance of a run about the smooth function behind it. */
  get noise(): number {
    return this.covariance.nugget;
  }

  /** Writes the outputs to `out`, from the index `offset` on. */
  predict(input: Float64Array, out: Float64Array, offset = 0): void {
    const { row, weights } = this;
    this.covariance.withRuns(input, row);
    for (let k = 0; k < weights.length; k++) out[offset + k] = dot(weights[k], row);
  }

  /** Of the smooth function about its prediction. */
  variance(input: Float64Array): number {
    const own = this.covariance.withRuns(input, this.row);
    solveLower(this.factor, this.row);
    return Math.max(0, own - dot(this.row, this.row));
  }

  /** The error of predicting a run from the others, over the root of the variance expected of it. */
  leaveOneOut(run: number): number[] {
    const column = new Float64Array(this.row.length).with(run, 1);
    solveLower(this.factor, column, run);
    const rootPrecision = Math.sqrt(dot(column, column));
    return this.weights.map((weights) => weights[run] / rootPrecision);
  }
}

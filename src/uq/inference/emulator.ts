// The surrogate that the sampler evaluates, which runs neither model. One regression follows the
// low-fidelity outputs over the parameters. A second takes the parameters and that prediction to the
// high-fidelity outputs, so its errors at the high-fidelity runs hold those of the first as well.
import { addCombination, addScaled, difference, dot, meanVector } from "../../math/vectors.js";
import type { Pacer } from "../pacer.js";
import { spanOf } from "./algebra.js";
import { type Kernel, Regression, type Training, tuneKernel } from "./regression.js";

export interface Runs {
  inputs: Float64Array[];
  outputs: Float64Array[];
  /** How far each lies from the data, as a χ². */
  misfits: number[];
}

/** The most directions in which outputs may vary, and how many of them guide the second regression. */
const MOST_DIRECTIONS = { low: 40, high: 64, guides: 12 };
/** Beyond this many parameters, they share one length scale. */
const MOST_LENGTHS = 10;
/** Directions that hold less than this share of the outputs' spread are left out. */
const NEGLIGIBLE = 1e-9;

/** Outputs as base + Σ targetₖ directionₖ, and the regression of those targets. */
interface Level {
  base: Float64Array;
  directions: Float64Array[];
  /** The root mean square distance of the outputs from their mean. */
  spread: number;
  regression: Regression;
  kernel: Kernel;
  score: number;
}

/** For each parameter, which length scale it has. */
export function lengthScalesOf(dimension: number): number[] {
  return Array.from({ length: dimension }, (_, axis) => (dimension > MOST_LENGTHS ? 0 : axis));
}

function remotenessOf(misfits: number[]): number[] {
  const least = Math.min(...misfits);
  const mean = misfits.reduce((sum, each) => sum + (each - least) / misfits.length, 0);
  return misfits.map((each) => (mean > 0 ? (each - least) / mean : 0));
}

async function fitLevel(
  { inputs, outputs, misfits }: Runs,
  { scaleOf, most, pacer }: { scaleOf: number[]; most: number; pacer: Pacer },
  start?: Kernel,
): Promise<Level> {
  const base = meanVector(outputs);
  const centred = outputs.map((output) => difference(output, base));
  const spread = Math.sqrt(
    centred.reduce((sum, each) => sum + dot(each, each), 0) / outputs.length,
  );
  const directions = spanOf(centred, most, NEGLIGIBLE * spread);
  const targets = directions.map((direction) =>
    Float64Array.from(centred, (each) => dot(each, direction)),
  );
  const training: Training = { inputs, scaleOf, targets, remoteness: remotenessOf(misfits) };
  const { kernel, score } = await tuneKernel(training, pacer, start);
  return { base, directions, spread, regression: new Regression(training, kernel), kernel, score };
}

/** The first regression, and what it adds to the inputs of the second. */
class Guide {
  readonly rank: number;
  readonly count: number;

  constructor(readonly level?: Level) {
    this.rank = level?.directions.length ?? 0;
    this.count = Math.min(this.rank, MOST_DIRECTIONS.guides);
  }

  /** Writes the low-fidelity coefficients to the start of `out`, and the longer input to `guided`. */
  extend(input: Float64Array, out: Float64Array, guided: Float64Array): void {
    guided.set(input);
    if (!this.level) return;
    this.level.regression.predict(input, out);
    for (let k = 0; k < this.count; k++) guided[input.length + k] = out[k] / this.level.spread;
  }
}

/** The high-fidelity output at an input is about base + Σ coefficientₖ directionₖ. */
export class Emulator {
  readonly base: Float64Array;
  readonly directions: Float64Array[];
  private readonly coefficients: Float64Array;
  private readonly guided: Float64Array;

  /** The search for each kernel starts from that of `previous`. */
  static async fit(
    runs: { low?: Runs; high: Runs },
    pacer: Pacer,
    previous?: Emulator,
  ): Promise<Emulator> {
    const dimension = runs.high.inputs[0].length;
    const scaleOf = lengthScalesOf(dimension);
    const lowShape = { scaleOf, most: MOST_DIRECTIONS.low, pacer };
    const guide = new Guide(
      runs.low && (await fitLevel(runs.low, lowShape, previous?.guide.level?.kernel)),
    );
    const lows = runs.high.inputs.map(() => new Float64Array(guide.rank));
    const inputs = runs.high.inputs.map((input, run) => {
      const guided = new Float64Array(dimension + guide.count);
      guide.extend(input, lows[run], guided);
      return guided;
    });
    const guideScale = Array<number>(guide.count).fill(scaleOf[dimension - 1] + 1);
    const shape = { scaleOf: [...scaleOf, ...guideScale], most: MOST_DIRECTIONS.high, pacer };
    const fitTo = (outputs: Float64Array[]): Promise<Level> =>
      fitLevel({ ...runs.high, inputs, outputs }, shape, previous?.high.kernel);

    const whole = await fitTo(runs.high.outputs);
    const lowDirections = guide.level?.directions ?? [];
    if (lowDirections[0]?.length !== whole.base.length) return new Emulator(guide, whole, false);
    const remainders = runs.high.outputs.map((output, run) => {
      const remainder = output.slice();
      lowDirections.forEach((direction, k) => addScaled(remainder, -lows[run][k], direction));
      return remainder;
    });
    const correction = await fitTo(remainders);
    const corrects = correction.score < whole.score;
    return new Emulator(guide, corrects ? correction : whole, corrects);
  }

  /** With `corrects`, the second regression gives only what the low-fidelity output lacks. */
  private constructor(
    private readonly guide: Guide,
    private readonly high: Level,
    private readonly corrects: boolean,
  ) {
    this.base = high.base;
    this.directions = [...(corrects ? (guide.level?.directions ?? []) : []), ...high.directions];
    this.coefficients = new Float64Array(guide.rank + high.directions.length);
    this.guided = new Float64Array(high.regression.dimension);
  }

  /** A view that the next call overwrites. */
  coefficientsAt(input: Float64Array): Float64Array {
    const { guide, coefficients, guided } = this;
    guide.extend(input, coefficients, guided);
    this.high.regression.predict(guided, coefficients, guide.rank);
    return this.corrects ? coefficients : coefficients.subarray(guide.rank);
  }

  predict(input: Float64Array): Float64Array {
    const output = this.base.slice();
    addCombination(output, this.coefficientsAt(input), this.directions);
    return output;
  }

  /**
   * Errors such as the emulator makes at `inputs`: the leave-one-out errors of some high-fidelity
   * runs, scaled to the variance there. `noiseShare` of that variance is the scatter of the runs.
   */
  errorsAt(inputs: Float64Array[], runs: number[]): { errors: Float64Array[]; noiseShare: number } {
    const { regression, directions, kernel } = this.high;
    // The kernel was tuned on these same runs, which flatters their errors: each number costs a run.
    const flattery = 1 / Math.max(1 / 3, 1 - (kernel.length + 1) / regression.runs);
    let variance = regression.noise;
    for (const input of inputs) {
      this.guide.extend(input, this.coefficients, this.guided);
      variance += (flattery * regression.variance(this.guided)) / inputs.length;
    }
    const errors = runs.map((run) => {
      const error = new Float64Array(this.base.length);
      const factors = regression.leaveOneOut(run).map((each) => each * Math.sqrt(variance));
      addCombination(error, factors, directions);
      return error;
    });
    return { errors, noiseShare: regression.noise / variance };
  }
}

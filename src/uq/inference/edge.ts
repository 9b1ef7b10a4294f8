// The emulator may miss runs that lie far from the data, so it can carry a branch of the response
// across a jump, or a plateau past its end. The runs that contradict it there mark where that is.
import { log } from "../../math/portable.js";
import { difference, dot } from "../../math/vectors.js";
import type { Pacer } from "../pacer.js";
import { distanceToNearest } from "./algebra.js";
import { type Emulator, lengthScalesOf, type Runs } from "./emulator.js";
import { type ErrorModel, modelVariance, whitening } from "./likelihood.js";
import { inverseLengthsOf, tuneKernel } from "./regression.js";

/** A rise of χ² by this much rules a point out. */
const RULED_OUT = 25;
/** The emulator is wrong at a run that it misses by this many times the expected χ², and `RULED_OUT` more. */
const WRONG = 9;
const LEAST_CHANCE = 1e-12;

function scaled(input: Float64Array, scales: Float64Array): Float64Array {
  return input.map((value, axis) => value * scales[axis]);
}

/** Parts the runs that bear the emulator out from those that it wrongly admits to the posterior. */
export class Edge {
  /** Undefined unless the emulator admits a run that the data rule out. */
  static async find(
    emulator: Emulator,
    runs: Runs,
    { data, errors, pacer }: { data: Float64Array; errors: ErrorModel; pacer: Pacer },
  ): Promise<Edge | undefined> {
    const whiten = whitening(errors);
    const between = (a: Float64Array, b: Float64Array): number => {
      const residual = whiten(difference(a, b));
      return dot(residual, residual);
    };
    const expected = modelVariance(errors).reduce((sum, each) => sum + each / (1 + each), 0);
    const judged = runs.inputs.map((input, run) => {
      const [prediction, output] = [emulator.predict(input), runs.outputs[run]];
      const isRight = between(prediction, output) < RULED_OUT + WRONG * expected;
      return { input, isRight, predicted: between(prediction, data), found: between(output, data) };
    });
    const least = Math.min(...judged.map(({ predicted }) => predicted));
    const telling = judged.filter(
      ({ isRight, predicted, found }) =>
        isRight || (predicted < least + RULED_OUT && found > predicted + RULED_OUT),
    );
    if (new Set(telling.map(({ isRight }) => isRight)).size < 2) return undefined;
    const training = {
      inputs: telling.map(({ input }) => input),
      scaleOf: lengthScalesOf(runs.inputs[0].length),
      targets: [Float64Array.from(telling, ({ isRight }) => (isRight ? 0.5 : -0.5))],
      remoteness: telling.map(() => 0),
    };
    // A regression would blur the edge, but its lengths tell which parameters move it.
    const scales = inverseLengthsOf((await tuneKernel(training, pacer)).kernel, training.scaleOf);
    const [right, wrong] = [true, false].map((side) =>
      telling.filter(({ isRight }) => isRight === side).map(({ input }) => scaled(input, scales)),
    );
    return new Edge(scales, right, wrong);
  }

  private constructor(
    private readonly scales: Float64Array,
    private readonly right: Float64Array[],
    private readonly wrong: Float64Array[],
  ) {}

  /** That the emulator holds at an input. It passes a half midway between the nearest runs of each kind. */
  chance(input: Float64Array): number {
    const point = scaled(input, this.scales);
    const ratio = distanceToNearest(point, this.right) / distanceToNearest(point, this.wrong);
    return Math.max(LEAST_CHANCE, 1 / (1 + ratio * ratio * ratio));
  }

  /** What that chance adds to χ². */
  penalty(input: Float64Array): number {
    return -2 * log(this.chance(input));
  }
}

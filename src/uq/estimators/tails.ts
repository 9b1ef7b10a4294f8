// What lies beyond the most extreme run. Most samples of a heavy tail lack the values that carry
// its variance, and their scatter does not show it. Each tail is fitted by Tukey's family: the
// distance from the median grows as (exp(g·z) − 1)/g with the normal score z, so that g is 0 for a
// normal tail and `logStd` for a lognormal one. Hill's statistic of the outer runs gives g.
import { exp, log, normalQuantile } from "../../math/portable.js";
import { average, variance } from "../../math/vectors.js";
import type { Margins } from "./margins.js";

const FEWEST_VALUES = 8;
/** A tail is light if it ends within this many times the reach of a normal sample of its size. */
const LIGHT_REACH = 1.25;
/** Beyond this g, runs that no study can afford carry most of the variance. */
const TOO_HEAVY = 1.5;
/** In such a tail the two farthest runs carry at least this share of the variance seen. */
const DOMINANT = 0.25;
/** Runs agree if they differ by less than this share of the farthest one's distance. */
const AGREEMENT = 1e-6;
const HEAVIEST = 2;
const SHAPES = 40;
/** The fitted tail is integrated over normal scores up to 10. */
const SCORE_STEP = 0.1;
const SCORES = Float64Array.from({ length: 100 }, (_, i) => (i + 0.5) * SCORE_STEP);

const shapeAt = (index: number): number => (HEAVIEST * (index + 1)) / SHAPES;
const distanceAt = (g: number, score: number): number => (exp(g * score) - 1) / g;

let tables: { weights: Float64Array; distances: Float64Array[] } | undefined;

function quadrature(): NonNullable<typeof tables> {
  return (tables ??= {
    weights: SCORES.map((z) => (SCORE_STEP * exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI)),
    distances: Array.from({ length: SHAPES }, (_, index) =>
      SCORES.map((z) => distanceAt(shapeAt(index), z)),
    ),
  });
}

/** The mean logarithm of the `outer` largest distances, over the next one. */
function hill(distance: (rank: number) => number, outer: number): number {
  let sum = 0;
  for (let rank = 0; rank < outer; rank++) sum += log(distance(rank) / distance(outer));
  return sum / outer;
}

/** Fits g to the `outer` most extreme of `count` values. Shapes are indices for `shapeAt`. */
class TailFit {
  private readonly expected: number[];
  readonly innerScore: number;

  constructor(
    count: number,
    readonly outer: number,
  ) {
    const scores = Array.from({ length: outer + 1 }, (_, k) => -normalQuantile((k + 0.5) / count));
    this.innerScore = scores[outer];
    this.expected = Array.from({ length: SHAPES }, (_, index) =>
      hill((rank) => distanceAt(shapeAt(index), scores[rank]), outer),
    );
  }

  /** The shape that lies `errors` standard errors above the best fit. */
  shape(distance: (rank: number) => number, errors: number): number {
    if (!(distance(this.outer) > 0)) return 0;
    // Hill's statistic has a gamma distribution, whose cube root is nearly normal.
    const root = 1 - errors / (3 * Math.sqrt(this.outer));
    const statistic = hill(distance, this.outer) / (root * root * root);
    const index = this.expected.findIndex((each) => each >= statistic);
    return index < 0 ? SHAPES - 1 : index;
  }

  /**
   * Whether the outer runs rise like a bounded response, and not like a tail: by one jump that
   * several have made, or more steeply than any shape here and then hardly at all.
   */
  levelsOff(distance: (rank: number) => number): boolean {
    const { outer } = this;
    const statistic = hill(distance, outer);
    // In a tail these terms are alike, and their mean is the statistic.
    for (let rank = 2; rank <= outer; rank++) {
      if (rank * log(distance(rank - 1) / distance(rank)) > 0.7 * outer * statistic) return true;
    }
    const isSteep = statistic > 1.25 * this.expected[SHAPES - 1];
    return isSteep && hill(distance, Math.max(1, outer >> 3)) < 0.15 * statistic;
  }
}

/**
 * For an event that few runs met, while the others agree. Unless those few agree too, their sizes
 * count as exponential, with a mean so large that only one sample in ten would stay as small.
 */
function allowForEventSize(
  distance: (rank: number) => number,
  count: number,
  margins: Margins,
): void {
  const size = distance(0);
  let hits = 1;
  while (distance(hits) > AGREEMENT * size) hits++;
  if (hits > 1 && size - distance(1) <= AGREEMENT * size) return;
  const typical = size / -log(1 - exp(log(0.1) / hits));
  margins.variance.allowShift((2 * hits * typical * typical) / count);
}

/** Widens `margins` for the tails of some values, and returns whether one is too heavy for that. */
export type TailCheck = (values: Float64Array, margins: Margins) => boolean;

export function createTailCheck(count: number): TailCheck {
  if (count < FEWEST_VALUES) return () => false;
  const lightReach = -LIGHT_REACH * normalQuantile(1 / count);
  const outer = Math.min(Math.round(Math.sqrt(count)), count >> 2);
  let fits: TailFit[] | undefined;

  /** `offset` is the median less the mean, and like `distance` it counts outward. */
  function extend(
    distance: (rank: number) => number,
    offset: number,
    side: number,
    margins: Margins,
  ): boolean {
    const [fit, tip] = (fits ??= [outer, Math.max(2, outer >> 2)].map(
      (k) => new TailFit(count, k),
    ));
    // A bounded response, such as a pulse, may rise like a heavy tail, but levels off at the tip.
    const most = tip.shape(distance, 2.33);
    const best = fit.shape(distance, 0);
    // The heavier the tail, the less sure is its scale too, so the shape takes a wider allowance.
    const shape = Math.min(fit.shape(distance, 0.5 + shapeAt(best)), most);
    const scale = distance(outer) / distanceAt(shapeAt(shape), fit.innerScore);
    const { weights, distances } = quadrature();
    const last = distance(0) + offset;
    let [mean, square] = [0, 0];
    for (let i = 0; i < weights.length; i++) {
      const value = scale * distances[shape][i] + offset;
      if (value <= last) continue;
      mean += weights[i] * (value - last);
      square += weights[i] * (value * value - last * last);
    }
    margins.mean.addBias(side * mean);
    margins.variance.addBias(square);
    return shapeAt(Math.min(best, most)) > TOO_HEAVY && !fit.levelsOff(distance);
  }

  return (values, margins) => {
    const mean = average(values);
    const square = variance(values);
    const reach = lightReach * Math.sqrt(square);
    let sorted: Float64Array | undefined;
    let heavy = false;
    for (const side of [1, -1]) {
      let farthest = 0;
      for (let i = 0; i < count; i++) farthest = Math.max(farthest, side * (values[i] - mean));
      if (!(farthest > reach)) continue;
      const order = (sorted ??= values.toSorted());
      const median = (order[count >> 1] + order[(count - 1) >> 1]) / 2;
      const distance = (rank: number): number =>
        side * (order[side > 0 ? count - 1 - rank : rank] - median);
      if (distance(outer) <= AGREEMENT * distance(0)) {
        allowForEventSize(distance, count, margins);
        continue;
      }
      const offset = side * (median - mean);
      const second = distance(1) + offset;
      const dominates = farthest * farthest + second * second > DOMINANT * count * square;
      if (extend(distance, offset, side, margins) && dominates) heavy = true;
    }
    return heavy;
  };
}

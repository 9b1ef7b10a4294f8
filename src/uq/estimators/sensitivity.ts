// Sobol indices by pick and freeze, for a vector output: variances are summed over its cells. With
// A and B independent points, Aᵢ the point A with factor i taken from B, and d a squared distance
// between outputs, Jansen's estimators are
//   total = E d(A, Aᵢ) / E d(A, B),   first = 1 − E d(B, Aᵢ) / E d(A, B).
// Sharing the points between numerator and denominator makes an idle parameter's indices exactly 0.
import type { Design } from "../sampling/design.js";
import { SCRAMBLINGS, take } from "../sampling/design.js";
import { createReplicates } from "./replicates.js";
import type { Interval, QuantityResult, UqProblem, Sample, SobolIndex } from "../types.js";
import { roundOff } from "../../math/vectors.js";

/** By parameter, or group of correlated ones. */
export type Indices = Record<string, SobolIndex>;

export interface Sensitivity {
  /** By field; null for one that does not vary. */
  sensitivity: (Indices | null)[];
  /** Each with its indices. */
  quantities: Record<string, QuantityResult>;
}

export interface Evaluation {
  vector: Float64Array;
  quantities: number[];
}

/** A model whose outputs are vectors of any kind, and their squared distance in each field. */
export interface Response {
  evaluate(samples: Sample[]): Promise<Evaluation[]>;
  distance(field: number, a: Float64Array, b: Float64Array): number;
  /** How many samples may be held at once. */
  batch: number;
}

function clamp(share: number): number {
  return Math.min(1, Math.max(0, share));
}

/** By scrambling; the lists are by factor. */
interface Sums {
  whole: Float64Array;
  first: Float64Array[];
  total: Float64Array[];
}

/**
 * A control variate: a cheap likeness of the response, on the same rows and on many more. The
 * difference between the two is what chance did to those rows. A poor likeness adds no bias.
 */
export interface Control {
  same: PickFreeze;
  more: PickFreeze;
}

/** Sums of squared distances over the design's rows. Outputs are the fields, then the quantities. */
export class PickFreeze {
  rows = 0;
  private readonly sums: Sums[];

  constructor(
    private readonly problem: UqProblem,
    private readonly design: Design,
    private readonly response: Response,
  ) {
    const zeros = (): Float64Array => new Float64Array(SCRAMBLINGS);
    const { factors } = problem.space;
    this.sums = [...problem.fields, ...Object.keys(problem.quantities)].map(() => ({
      whole: zeros(),
      first: factors.map(zeros),
      total: factors.map(zeros),
    }));
  }

  get runsPerRow(): number {
    return this.problem.space.factors.length + 2;
  }

  /** `rows` is a multiple of the number of scramblings. */
  async extendTo(rows: number): Promise<void> {
    const { runsPerRow, problem } = this;
    const rowsAtOnce = Math.max(1, Math.floor(this.response.batch / runsPerRow));
    while (this.rows < rows) {
      const end = Math.min(rows, this.rows + rowsAtOnce);
      const samples = take((row) => this.design.pickFreeze(row), this.rows, end).flat();
      const outputs = await this.response.evaluate(samples);
      for (let start = 0; start < outputs.length; start += runsPerRow) {
        this.addRow(outputs.slice(start, start + runsPerRow));
        if (problem.pacer.due()) await problem.pacer.pause();
      }
    }
  }

  private distance(output: number, a: Evaluation, b: Evaluation): number {
    const quantity = output - this.problem.fields.length;
    if (quantity < 0) return this.response.distance(output, a.vector, b.vector);
    const step = a.quantities[quantity] - b.quantities[quantity];
    return step * step;
  }

  private addRow([a, b, ...mixed]: Evaluation[]): void {
    const turn = this.rows++ % SCRAMBLINGS;
    this.sums.forEach(({ whole, first, total }, output) => {
      const distance = this.distance(output, a, b);
      whole[turn] += distance;
      mixed.forEach((other, factor) => {
        first[factor][turn] += distance - this.distance(output, b, other);
        total[factor][turn] += this.distance(output, a, other);
      });
    });
  }

  private controlled(output: number, { same, more }: Control): Sums {
    const weight = same.rows / more.rows;
    const corrected = (pick: (sums: Sums) => Float64Array): Float64Array => {
      const [own, few, many] = [this, same, more].map(({ sums }) => pick(sums[output]));
      // An idle parameter stays at exactly 0.
      if (own.every((sum) => sum === 0)) return own;
      return own.map((sum, s) => sum + (weight * many[s] - few[s]));
    };
    const { factors } = this.problem.space;
    return {
      whole: corrected(({ whole }) => whole),
      first: factors.map((_, factor) => corrected(({ first }) => first[factor])),
      total: factors.map((_, factor) => corrected(({ total }) => total[factor])),
    };
  }

  /** With intervals for the sampling error alone. */
  indices(output: number, control?: Control): Indices {
    const { whole, first, total } = control ? this.controlled(output, control) : this.sums[output];
    const replicates = createReplicates(SCRAMBLINGS, (turn) => turn);
    const variance = replicates.mean(whole);

    function share(sums: Float64Array): [number, Interval] {
      if (!(variance > 0)) return [0, { lower: 0, upper: 1 }];
      const ratio = replicates.mean(sums) / variance;
      const reach = replicates.halfWidth(sums.map((sum, s) => sum - ratio * whole[s])) / variance;
      return [clamp(ratio), { lower: clamp(ratio - reach), upper: clamp(ratio + reach) }];
    }

    return Object.fromEntries(
      this.problem.space.factors.map(({ name }, factor) => {
        const [firstShare, firstInterval] = share(first[factor]);
        const [totalShare, totalInterval] = share(total[factor]);
        // A first-order index cannot exceed the total, which is the better estimated when small.
        firstInterval.lower = Math.min(firstInterval.lower, totalShare);
        firstInterval.upper = Math.min(firstInterval.upper, totalInterval.upper);
        const index = { first: Math.min(firstShare, totalShare), total: totalShare };
        return [name, { ...index, firstInterval, totalInterval }];
      }),
    );
  }
}

/** Null for a quantity whose spread is only round-off. */
export function quantitySpreads(
  problem: UqProblem,
  results: Record<string, QuantityResult>,
): (number | null)[] {
  return Object.keys(problem.quantities).map((name) => {
    const { mean, std } = results[name];
    return std > roundOff(Float64Array.of(mean), problem.resolution) ? std : null;
  });
}

/** Deals the indices of the outputs to the fields and the quantities. */
export function sensitivityOf(
  { fields, quantities }: UqProblem,
  results: Record<string, QuantityResult>,
  indices: (Indices | null)[],
): Sensitivity {
  const entries = Object.keys(quantities).map(
    (name, k) => [name, { ...results[name], sensitivity: indices[fields.length + k] }] as const,
  );
  return { sensitivity: indices.slice(0, fields.length), quantities: Object.fromEntries(entries) };
}

/**
 * Widens intervals from a surrogate to hold for the model. An index is the squared sine of the angle
 * between the output and a subspace, and a relative error ρ turns the output by at most asin ρ.
 */
export function allowForError(indices: Indices, relativeError: number): Indices {
  const sine = Math.min(1, relativeError);
  const cosine = Math.sqrt(1 - sine * sine);

  function turned(share: number, sign: number): number {
    const root = Math.sqrt(share) * cosine + sign * sine * Math.sqrt(1 - share);
    return clamp(root * root);
  }

  function widen({ lower, upper }: Interval): Interval {
    return {
      lower: lower <= sine * sine ? 0 : Math.min(lower, turned(lower, -1)),
      upper: upper >= cosine * cosine ? 1 : Math.max(upper, turned(upper, 1)),
    };
  }

  return Object.fromEntries(
    Object.entries(indices).map(([name, index]) => [
      name,
      {
        ...index,
        firstInterval: widen(index.firstInterval),
        totalInterval: widen(index.totalInterval),
      },
    ]),
  );
}

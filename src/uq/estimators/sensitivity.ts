// Sobol indices by pick and freeze, for a vector output: variances are summed over its cells. With
// A and B independent points, Aᵢ the point A with parameter i taken from B, and d a squared distance
// between outputs, Jansen's estimators are
//   total = E d(A, Aᵢ) / E d(A, B),   first = 1 − E d(B, Aᵢ) / E d(A, B).
// Sharing the points between numerator and denominator makes an idle parameter's indices exactly 0.
import type { Design } from "../sampling/design.js";
import { SCRAMBLINGS, take } from "../sampling/design.js";
import { createReplicates } from "./replicates.js";
import type { Interval, UqProblem, Sample, SobolIndex } from "../types.js";

/** By parameter. */
export type Indices = Record<string, SobolIndex>;

/** A model whose outputs are vectors of any kind, and their squared distance in each field. */
export interface Response {
  evaluate(samples: Sample[]): Promise<Float64Array[]>;
  distance(field: number, a: Float64Array, b: Float64Array): number;
  /** How many samples may be held at once. */
  batch: number;
}

function clamp(share: number): number {
  return Math.min(1, Math.max(0, share));
}

/** Sums of squared distances over the rows of the design, for each field and scrambling. */
export class PickFreeze {
  rows = 0;
  private readonly sums: { whole: Float64Array; first: Float64Array[]; total: Float64Array[] }[];

  constructor(
    private readonly problem: UqProblem,
    private readonly design: Design,
    private readonly response: Response,
  ) {
    const zeros = (): Float64Array => new Float64Array(SCRAMBLINGS);
    const { groups } = problem.space;
    this.sums = problem.fields.map(() => ({
      whole: zeros(),
      first: groups.map(zeros),
      total: groups.map(zeros),
    }));
  }

  get runsPerRow(): number {
    return this.problem.space.groups.length + 2;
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

  private addRow([a, b, ...mixed]: Float64Array[]): void {
    const turn = this.rows++ % SCRAMBLINGS;
    this.sums.forEach(({ whole, first, total }, field) => {
      const distance = this.response.distance(field, a, b);
      whole[turn] += distance;
      mixed.forEach((output, group) => {
        first[group][turn] += distance - this.response.distance(field, b, output);
        total[group][turn] += this.response.distance(field, a, output);
      });
    });
  }

  /** With intervals for the sampling error alone. */
  indices(field: number): Indices {
    const { whole, first, total } = this.sums[field];
    const replicates = createReplicates(SCRAMBLINGS, (turn) => turn);
    const variance = replicates.mean(whole);

    function share(sums: Float64Array): [number, Interval] {
      if (!(variance > 0)) return [0, { lower: 0, upper: 1 }];
      const ratio = replicates.mean(sums) / variance;
      const reach = replicates.halfWidth(sums.map((sum, s) => sum - ratio * whole[s])) / variance;
      return [clamp(ratio), { lower: clamp(ratio - reach), upper: clamp(ratio + reach) }];
    }

    return Object.fromEntries(
      this.problem.space.groups.map(({ name }, group) => {
        const [firstShare, firstInterval] = share(first[group]);
        const [totalShare, totalInterval] = share(total[group]);
        // A first-order index cannot exceed the total, which is the better estimated when small.
        firstInterval.lower = Math.min(firstInterval.lower, totalShare);
        firstInterval.upper = Math.min(firstInterval.upper, totalInterval.upper);
        const index = { first: Math.min(firstShare, totalShare), total: totalShare };
        return [name, { ...index, firstInterval, totalInterval }];
      }),
    );
  }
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

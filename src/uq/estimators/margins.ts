import type { Interval } from "../types.js";
import { combined } from "./replicates.js";

/** The least margin of a value that varies, as a share of its spread and of the value itself. */
const ROUND_OFF = { spread: 1e-12, value: 4 * Number.EPSILON };

/** How far the truth may lie below and above one estimate. */
class Margin {
  /** Independent errors add in quadrature. */
  private readonly scatter = { lower: 0, upper: 0 };
  /** Of several accounts of one misplaced jump, the largest counts. */
  private readonly shift = { lower: 0, upper: 0 };
  /** A bias adds in full. */
  private readonly bias = { lower: 0, upper: 0 };

  addScatter(below: number, above = below): void {
    this.scatter.lower = combined(this.scatter.lower, below);
    this.scatter.upper = combined(this.scatter.upper, above);
  }

  allowShift(change: number): void {
    this.shift.lower = Math.max(this.shift.lower, -change);
    this.shift.upper = Math.max(this.shift.upper, change);
  }

  addBias(change: number): void {
    this.bias[change < 0 ? "lower" : "upper"] += Math.abs(change);
  }

  reach(side: keyof Interval): number {
    return combined(this.scatter[side], this.shift[side]) + this.bias[side];
  }

  longest(): number {
    return Math.max(this.reach("lower"), this.reach("upper"));
  }
}

/** The 95% margins of one cell's mean and variance, gathered from each source of error. */
export class Margins {
  readonly mean = new Margin();
  readonly variance = new Margin();

  /** Up to `share` of the probability may belong at `to`, not `from`. Both count from the mean. */
  allowMove(from: number, to: number, share: number): void {
    const step = to - from;
    const slope = to * to - from * from;
    this.mean.allowShift(share * step);
    // The variance is a parabola in the share moved, and may peak before the end.
    const peak = step === 0 ? 0 : Math.min(share, Math.max(0, slope / (2 * step * step)));
    for (const moved of [share, peak]) {
      this.variance.allowShift(moved * slope - moved * step * moved * step);
    }
  }

  /** The estimates with their intervals. The margins and the variance are in terms of `unit`. */
  around(
    mean: number,
    variance: number,
    unit: number,
  ): { mean: number; std: number; meanInterval: Interval; stdInterval: Interval } {
    const root = (square: number): number => unit * Math.sqrt(Math.max(0, square));
    const std = root(variance);
    const least = std > 0 ? ROUND_OFF.spread * std + ROUND_OFF.value * Math.abs(mean) : 0;
    return {
      mean,
      std,
      meanInterval: {
        lower: mean - unit * this.mean.reach("lower") - least,
        upper: mean + unit * this.mean.reach("upper") + least,
      },
      stdInterval: {
        lower: Math.max(0, root(variance - this.variance.reach("lower")) - least),
        upper: root(Math.max(0, variance) + this.variance.reach("upper")) + least,
      },
    };
  }
}

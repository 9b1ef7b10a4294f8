import { type Range, rangeOf, widened } from "../../plot/axis.js";

const ROOM_TO_GROW = 0.12;

/** The range of an animated axis. It never shrinks and grows in leaps, so that it seldom moves. */
export class GrowingRange {
  private seen: Range = [Infinity, -Infinity];
  private covered: Range = this.seen;

  /** A range that holds these values and all earlier ones. */
  include(values: ArrayLike<number>): Range {
    const [low, high] = rangeOf([values]);
    this.seen = [Math.min(this.seen[0], low), Math.max(this.seen[1], high)];
    if (low < this.covered[0] || high > this.covered[1]) {
      const spare = ROOM_TO_GROW * (this.seen[1] - this.seen[0]);
      this.covered = [this.seen[0] - spare, this.seen[1] + spare];
    }
    return widened(this.covered);
  }
}

import { type Range, rangeOf, widened } from "../../plot/axis.js";

const ROOM_TO_GROW = 0.12;
const LEAST_FILL = 0.5;

/** The range of an animated axis. It grows in leaps, so that it seldom moves. */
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

  /** Like `include`, but starts afresh when the values fill too little of it to be told apart. */
  follow(values: ArrayLike<number>): Range {
    const [low, high] = rangeOf([values]);
    if (high - low < LEAST_FILL * (this.covered[1] - this.covered[0])) {
      this.seen = this.covered = [Infinity, -Infinity];
    }
    return this.include(values);
  }
}

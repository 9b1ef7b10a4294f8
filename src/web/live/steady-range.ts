import { type Range, rangeOf, widened } from "../../plot/axis.js";

const NOTHING: Range = [Infinity, -Infinity];
const ROOM_TO_GROW = 0.12;
/** An axis shrinks once the values have kept within this share of it. */
const LEAST_FILL = 0.45;

function union(a: Range, b: Range): Range {
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}

function widthOf([low, high]: Range): number {
  return high - low;
}

/** The range of an animated axis. It changes in leaps, so that it seldom moves. */
export class SteadyRange {
  private readonly patience: number;
  private covered = NOTHING;
  private seen = NOTHING;
  private recent = NOTHING;
  private frames = 0;

  /** `patience` is the number of frames over which it judges whether to shrink. */
  constructor(patience: number) {
    this.patience = patience;
  }

  /** A range that holds this frame's values. */
  include(values: ArrayLike<number>): Range {
    const range = rangeOf([values]);
    this.seen = union(this.seen, range);
    this.recent = union(this.recent, range);
    if (++this.frames % this.patience === 0) {
      if (widthOf(this.recent) < LEAST_FILL * widthOf(this.covered)) this.cover(this.recent);
      this.recent = NOTHING;
    }
    if (range[0] < this.covered[0] || range[1] > this.covered[1]) this.cover(this.seen);
    return widened(this.covered);
  }

  private cover(range: Range): void {
    const spare = ROOM_TO_GROW * widthOf(range);
    this.seen = range;
    this.covered = [range[0] - spare, range[1] + spare];
  }
}

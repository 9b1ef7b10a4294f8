// Jumps of a response, found from the histogram of its values. Replicates that count the same runs
// on each side of a jump agree exactly, and so show nothing of their error.
import type { Margins } from "./margins.js";

const BINS = 32;
/** A narrower gap or valley is left to the scatter of the replicates. */
const FEWEST_BINS = 2;
/** A valley's bins hold at most 1 / CONTRAST of the fullest bin on each side. */
const CONTRAST = 32;
/** More than three mirrored pairs, which the end of a tail may put into one bin by chance. */
const LEAST_PEAK = 7;

/** A stretch of values that few runs or none fall into. */
export interface Jump {
  from: number;
  to: number;
  /** The shares of the runs on each side of the stretch, which `from` and `to` pass by a bin. */
  below: number;
  above: number;
}

export class Histogram {
  least = 0;
  greatest = 0;
  private total = 0;
  private readonly counts = new Int32Array(BINS);
  private readonly peaksAbove = new Int32Array(BINS);

  fill(values: Float64Array): this {
    let [least, greatest] = [values[0], values[0]];
    for (let i = 1; i < values.length; i++) {
      if (values[i] < least) least = values[i];
      if (values[i] > greatest) greatest = values[i];
    }
    const { counts, peaksAbove } = this;
    const perUnit = (BINS * (1 - 1e-9)) / (greatest - least);
    counts.fill(0);
    if (Number.isFinite(perUnit)) {
      for (let i = 0; i < values.length; i++) counts[((values[i] - least) * perUnit) | 0]++;
    }
    for (let bin = BINS - 2; bin >= 0; bin--) {
      peaksAbove[bin] = Math.max(peaksAbove[bin + 1], counts[bin + 1]);
    }
    [this.least, this.greatest, this.total] = [least, greatest, values.length];
    return this;
  }

  get binWidth(): number {
    return (this.greatest - this.least) / BINS;
  }

  /** The widest stretch with no value at all. */
  widestGap(): Jump | undefined {
    return this.widest((count) => count === 0, 0);
  }

  /**
   * The widest sparse stretch between two crowded ones, holding at most `share` of the values: a
   * jump or a steep rise, and not the thinning of a tail.
   */
  widestValley(share: number): Jump | undefined {
    return this.widest((count, peak) => peak >= LEAST_PEAK && CONTRAST * count <= peak, share);
  }

  private widest(
    isSparse: (count: number, peak: number) => boolean,
    share: number,
  ): Jump | undefined {
    const { counts, peaksAbove, least, total } = this;
    if (counts[0] === 0) return undefined;
    const edge = (bin: number): number => least + bin * this.binWidth;
    let jump: Jump | undefined;
    let [start, below, inside, peakBelow, widest] = [0, 0, 0, 0, FEWEST_BINS - 1];
    for (let bin = 0; bin < BINS; bin++) {
      if (
        bin > 0 &&
        bin < BINS - 1 &&
        isSparse(counts[bin], Math.min(peakBelow, peaksAbove[bin]))
      ) {
        inside += counts[bin];
        continue;
      }
      if (bin - start > widest && inside <= share * total) {
        widest = bin - start;
        const above = total - below - inside;
        jump = {
          from: edge(start - 1),
          to: edge(bin + 1),
          below: below / total,
          above: above / total,
        };
      }
      below += inside + counts[bin];
      [start, inside, peakBelow] = [bin + 1, 0, Math.max(peakBelow, counts[bin])];
    }
    return jump;
  }
}

/** Up to `share` of the probability may lie on the other side of a jump. */
export function allowForJump(
  margins: Margins,
  jump: Jump | undefined,
  mean: number,
  share: number,
): void {
  if (!jump) return;
  const [from, to] = [jump.from - mean, jump.to - mean];
  margins.allowMove(from, to, Math.min(share, 1 - jump.above));
  margins.allowMove(to, from, Math.min(share, 1 - jump.below));
}

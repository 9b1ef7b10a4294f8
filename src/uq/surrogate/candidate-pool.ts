// Greedy selection as a column-pivoted QR factorisation, one column at a time. It picks the same
// points as pivoted Cholesky of the Gramian, without squaring the condition number.
import type { Pacer } from "../pacer.js";
import { deflate, project, RANK_TOLERANCE } from "./projection.js";
import { difference, dot, meanVector } from "../../math/vectors.js";

function indexOfLargest(values: number[]): number {
  return values.reduce((best, value, i) => (value > values[best] ? i : best), 0);
}

export class CandidatePool {
  /** Indices of the candidates, in the order of selection. */
  readonly selected: number[];
  /** Those that lie outside the span of the ones before them. Each but the first has a direction. */
  readonly spanning: number[];
  readonly origin: Float64Array;
  readonly directions: Float64Array[] = [];
  /** Indexed `[candidate][direction]`. */
  readonly coordinates: number[][] = [];
  /** What the span leaves of each snapshot, and the square of its length. */
  readonly residuals: Float64Array[] = [];
  readonly squaredNorms: number[] = [];
  private largestSquaredNorm = 0;

  /** Takes over the snapshots, and selects the one farthest from their mean, or the nearest. */
  constructor(snapshots: Float64Array[], first: "farthest" | "nearest" = "farthest") {
    const mean = meanVector(snapshots);
    const distances = snapshots.map((snapshot) => {
      const offset = difference(snapshot, mean);
      return (first === "farthest" ? 1 : -1) * dot(offset, offset);
    });
    this.selected = [indexOfLargest(distances)];
    this.spanning = [...this.selected];
    this.origin = snapshots[this.selected[0]].slice();
    for (const snapshot of snapshots) this.add(snapshot);
  }

  get size(): number {
    return this.residuals.length;
  }

  /** Whether the selected points already span every snapshot. */
  get exhausted(): boolean {
    return this.isSpanned(indexOfLargest(this.squaredNorms));
  }

  /** Takes over one more snapshot. */
  add(snapshot: Float64Array): void {
    this.largestSquaredNorm = Math.max(this.largestSquaredNorm, dot(snapshot, snapshot));
    this.coordinates.push(project(this, snapshot));
    this.residuals.push(snapshot);
    this.squaredNorms.push(dot(snapshot, snapshot));
  }

  /**
   * Selects up to `count` points in all: those that `prefer` gives while it has any, and else the
   * farthest from the span of those before.
   */
  async select(count: number, pacer: Pacer, prefer?: () => number | undefined): Promise<void> {
    while (this.selected.length < count) {
      const preferred = prefer?.();
      if (preferred === undefined && this.exhausted) return;
      const pivot = preferred ?? indexOfLargest(this.squaredNorms);
      this.selected.push(pivot);
      if (this.isSpanned(pivot)) continue;
      const direction = this.directionOf(pivot);
      for (let i = 0; i < this.size; i++) {
        const residual = this.residuals[i];
        this.coordinates[i].push(deflate(residual, direction));
        this.squaredNorms[i] = dot(residual, residual);
        if (i % 64 === 0 && pacer.due()) await pacer.pause();
      }
      this.spanning.push(pivot);
      this.directions.push(direction);
    }
  }

  private isSpanned(candidate: number): boolean {
    return (
      this.squaredNorms[candidate] <= RANK_TOLERANCE * RANK_TOLERANCE * this.largestSquaredNorm
    );
  }

  private directionOf(candidate: number): Float64Array {
    const direction = this.residuals[candidate].slice();
    // A small residual has lost its orthogonality to rounding; a second pass restores it.
    for (const earlier of this.directions) deflate(direction, earlier);
    const norm = Math.sqrt(dot(direction, direction));
    return direction.map((value) => value / norm);
  }
}

// Selection by greedy reduction of a kernel's trace: each point is the one that most lowers the
// kriging variance, averaged over the candidates. Pivoting on the largest residual goes to the
// corners first instead, and had twice the error with ten points on the paper's Test 1. It still
// leads where a few pivots span every snapshot, and steps in for a corner that was left behind.
import { addScaled, average } from "../../math/vectors.js";
import type { Pacer } from "../pacer.js";
import type { UqProblem } from "../types.js";
import { CandidatePool } from "./candidate-pool.js";
import { squaredDistance, variogram } from "./kernel.js";

/** The first candidates stand for all, but for the outermost of the rest, as in a heavy tail. */
const TYPICAL = 384;
const OUTERMOST = 16;
/** In typical distances between candidates. The points hardly depend on it. */
const LENGTH = 2;
/** A variance below this share of the candidate's first one is rounding error. */
const LEAST_VARIANCE = 1e-11;
/** Pivots lead if this many points span all, and may step in after so many. */
const FEW_POINTS = 10;
/** A candidate is left behind if its squared residual is this many times the mean one. */
const LEFT_BEHIND = 25;

/** Points inside the cloud extrapolate, which magnified the noise of random runs 1.35 times. */
export function usesRepresentatives({ settings, noise }: UqProblem): boolean {
  return settings.surrogate === "auto" && !noise?.present;
}

/** Of the differences from the first selected point, which `offsets` are. */
function covarianceOf(offsets: Float64Array[], squares: number[]): Float64Array[] {
  const unit = 2 * average(squares) || 1;
  const between = (square: number): number => variogram(square / unit, LENGTH);
  const anchors = squares.map(between);
  const covariance = offsets.map(() => new Float64Array(offsets.length));
  offsets.forEach((offset, i) => {
    for (let j = 0; j <= i; j++) {
      const apart = between(squaredDistance(offset, offsets[j]));
      covariance[i][j] = covariance[j][i] = anchors[i] + anchors[j] - apart;
    }
  });
  return covariance;
}

async function hasLowRank(
  offsets: Float64Array[],
  pool: CandidatePool,
  pacer: Pacer,
): Promise<boolean> {
  const trial = new CandidatePool(
    offsets.map((offset) => offset.map((value, i) => value + pool.origin[i])),
  );
  await trial.select(FEW_POINTS, pacer);
  return trial.exhausted;
}

/**
 * For a pool that has only its first point. Gives the next candidate at each call, until the kernel
 * explains them all.
 */
export async function representatives(
  pool: CandidatePool,
  pacer: Pacer,
): Promise<() => number | undefined> {
  const { residuals, squaredNorms } = pool;
  const all = [...residuals.keys()];
  const outermost = all
    .slice(TYPICAL)
    .sort((a, b) => squaredNorms[b] - squaredNorms[a])
    .slice(0, OUTERMOST);
  const members = [...all.slice(0, TYPICAL), ...outermost];
  const shares = members.map((index) => (index < TYPICAL ? 1 / TYPICAL : 1 / all.length));
  const offsets = members.map((index) => residuals[index]);
  const squares = (): number[] => members.map((index) => squaredNorms[index]);
  const pivotsLead = await hasLowRank(offsets, pool, pacer);
  const covariance = covarianceOf(offsets, squares());
  const floors = covariance.map((row, i) => LEAST_VARIANCE * row[i]);

  function pivot(): number | undefined {
    if (!pivotsLead && pool.selected.length < FEW_POINTS) return undefined;
    const left = squares();
    const farthest = left.indexOf(Math.max(...left));
    if (pool.isSpanned(members[farthest])) return undefined;
    return pivotsLead || left[farthest] > LEFT_BEHIND * average(left) ? farthest : undefined;
  }

  function mostTelling(): number | undefined {
    let [best, most]: [number | undefined, number] = [undefined, 0];
    covariance.forEach((row, i) => {
      if (!(row[i] > floors[i]) || pool.selected.includes(members[i])) return;
      let gain = 0;
      for (let j = 0; j < row.length; j++) gain += shares[j] * row[j] * row[j];
      if (gain / row[i] > most) [best, most] = [i, gain / row[i]];
    });
    return best;
  }

  return () => {
    const next = pivot() ?? mostTelling();
    if (next === undefined) return undefined;
    const column = covariance[next].slice();
    if (column[next] > floors[next]) {
      covariance.forEach((row, i) => addScaled(row, -column[i] / column[next], column));
    }
    return members[next];
  };
}

// Selection by greedy reduction of a kernel's trace: each point is the one that most lowers the
// kriging variance, averaged over the candidates. Pivoting on the largest residual goes to the
// corners first instead, and had twice the error with ten points on the paper's Test 1.
import { addScaled, average } from "../../math/vectors.js";
import type { UqProblem } from "../types.js";
import type { CandidatePool } from "./candidate-pool.js";
import { squaredDistance, variogram } from "./kernel.js";

/** The first candidates stand for all, but for the outermost of the rest, as in a heavy tail. */
const TYPICAL = 384;
const OUTERMOST = 16;
/**
 * In typical distances between candidates. The points hardly depend on the length, but a long one
 * explains a single parameter with ten of them, and then the next takes over.
 */
const LENGTHS = [2, 0.2, 0.02];
/** A variance below this share of the candidate's first one is rounding error. */
const LEAST_VARIANCE = 1e-11;

type Chooser = () => number | undefined;

/** Gives the next candidate at each call, until the kernel explains them all. */
function representatives(pool: CandidatePool, length: number): Chooser {
  const { residuals, coordinates, squaredNorms, selected } = pool;
  const all = [...residuals.keys()];
  const squares = all.map((i) => squaredNorms[i] + squaredDistance(coordinates[i], []));
  const outermost = all
    .slice(TYPICAL)
    .sort((a, b) => squares[b] - squares[a])
    .slice(0, OUTERMOST);
  const members = [...new Set([...all.slice(0, TYPICAL), ...outermost, ...selected])];
  const shares = members.map((index) => (index < TYPICAL ? 1 / TYPICAL : 1 / all.length));

  // Of the differences from the first selected point.
  const covariance = members.map(() => new Float64Array(members.length));
  const unit = 2 * average(squares) || 1;
  const between = (square: number): number => variogram(square / unit, length);
  const anchors = members.map((index) => between(squares[index]));
  members.forEach((a, i) => {
    members.slice(0, i + 1).forEach((b, j) => {
      const apart =
        squaredDistance(coordinates[a], coordinates[b]) +
        squaredDistance(residuals[a], residuals[b]);
      covariance[i][j] = covariance[j][i] = anchors[i] + anchors[j] - between(apart);
    });
  });
  const isOpen = (i: number): boolean => covariance[i][i] > LEAST_VARIANCE * 2 * anchors[i];

  function condition(known: number): void {
    if (!isOpen(known)) return;
    const column = covariance[known].slice();
    covariance.forEach((row, i) => addScaled(row, -column[i] / column[known], column));
  }

  for (const index of selected) condition(members.indexOf(index));
  return () => {
    let [best, most] = [-1, 0];
    covariance.forEach((row, i) => {
      if (!isOpen(i) || selected.includes(members[i])) return;
      let gain = 0;
      for (let j = 0; j < row.length; j++) gain += shares[j] * row[j] * row[j];
      if (gain / row[i] > most) [best, most] = [i, gain / row[i]];
    });
    if (best < 0) return undefined;
    condition(best);
    return members[best];
  };
}

/**
 * Points inside the cloud extrapolate, which magnifies whatever the snapshots do not show: noise 1.35
 * times, and the error of a fluid guide 2.6 times. So they come first only for models that are alike.
 */
export function startsInside({ settings, alike }: UqProblem): boolean {
  return settings.surrogate === "auto" && alike === true;
}

/** For `pool.select`. Once pivots span every snapshot, a kernel still gains from more points. */
export function preferredPoints(problem: UqProblem, pool: CandidatePool): Chooser | undefined {
  if (problem.settings.surrogate !== "auto") return undefined;
  const lengths = [...LENGTHS];
  let next: Chooser | undefined;
  return () => {
    if (!next && !startsInside(problem) && !pool.exhausted) return undefined;
    let index = next?.();
    while (index === undefined && lengths.length > 0) {
      next = representatives(pool, lengths.splice(0, 1)[0]);
      index = next();
    }
    return index;
  };
}

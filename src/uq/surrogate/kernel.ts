// Interpolation by Hardy's multiquadric with a constant term, which is ordinary kriging with the
// variogram √(d² + ℓ²) − ℓ. A long ℓ tends to polynomial interpolation, and a short one to a
// piecewise linear one. It was as accurate as a Gaussian on moving fronts, keeps rising beyond the
// centres, and needs no exponential, so its bits are the same in every engine.
import type { Basis, Point } from "./basis.js";

/** The lengths worth trying, in typical distances between centres. */
const LENGTHS = [8, 4, 2, 1, 0.5, 0.2];
/** A squared pivot below this share of the centre's own variance is rounding error. */
const LEAST_PIVOT = 1e-12;

export function squaredDistance(a: Point, b: Point): number {
  if (a.length < b.length) return squaredDistance(b, a);
  let sum = 0;
  for (let i = 0; i < b.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  for (let i = b.length; i < a.length; i++) sum += a[i] * a[i];
  return sum;
}

/** Of a squared distance. The quotient avoids the cancellation of the difference. */
export function variogram(square: number, length: number): number {
  return square === 0 ? 0 : square / (Math.sqrt(square + length * length) + length);
}

/** From the longest down. */
export function kernelLengths(centres: Point[]): number[] {
  let sum = 0;
  for (const a of centres) for (const b of centres) sum += squaredDistance(a, b);
  const typical = Math.sqrt(sum) / centres.length;
  return LENGTHS.map((length) => length * typical);
}

/** Its triangle is the Cholesky factor of the covariance of the differences from the first centre. */
export class KernelBasis implements Basis {
  readonly triangle: number[][] = [[]];
  /** The variogram between each centre and the first. */
  private readonly anchors: number[];

  constructor(
    private readonly centres: Point[],
    private readonly length: number,
  ) {
    this.anchors = centres.map((centre) => variogram(squaredDistance(centre, centres[0]), length));
    centres.slice(1).forEach((centre, k) => {
      const row = this.coordinates(centre);
      const prior = 2 * this.anchors[k + 1];
      const left = row.reduce((rest, y) => rest - y * y, prior);
      this.triangle.push([...row, left > LEAST_PIVOT * prior ? Math.sqrt(left) : 0]);
    });
  }

  /** `beyond` is the point's squared distance from the space in which it is given. */
  coordinates(point: Point, beyond = 0): number[] {
    const { centres, length, anchors, triangle } = this;
    const to = (k: number): number =>
      variogram(squaredDistance(point, centres[k]) + beyond, length);
    const toFirst = to(0);
    const coordinates: number[] = [];
    for (let k = 1; k < triangle.length; k++) {
      const row = triangle[k];
      let covariance = toFirst + anchors[k] - to(k);
      for (let j = 0; j < k - 1; j++) covariance -= row[j] * coordinates[j];
      coordinates.push(row[k - 1] === 0 ? 0 : covariance / row[k - 1]);
    }
    return coordinates;
  }
}

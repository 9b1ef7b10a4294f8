// Moves cell values onto other cells, or to a point, of the same box.
import { type Grid, product } from "./grid.js";

/** The share that one of the given cells has in a new value. */
export interface Tap {
  cell: number;
  weight: number;
}

/** The taps for a new cell whose centre and width are in given cells. Cell j spans [j, j + 1). */
type Kernel = (centre: number, width: number, cellsBetweenEnds?: number) => Tap[];

/** The polynomial through the `count` nearest cell centres. */
function lagrange(count: number): Kernel {
  return (centre, _, between) => {
    let first = Math.floor(centre + 0.5 - count / 2);
    if (between !== undefined) first = Math.max(0, Math.min(first, between - count));
    const cells = Array.from({ length: count }, (_, k) => first + k);
    return cells.map((cell) => ({
      cell,
      weight: product(cells.map((to) => (to === cell ? 1 : (centre - 0.5 - to) / (cell - to)))),
    }));
  };
}

/** A window that reaches `reach` new cells each way, given by its integral from the centre. */
function window(reach: number, integral: (distance: number) => number): Kernel {
  return (centre, width) => {
    const upTo = (edge: number): number =>
      integral(Math.max(-reach, Math.min(reach, (edge - centre) / width)));
    const taps: Tap[] = [];
    for (let cell = Math.floor(centre - reach * width); cell < centre + reach * width; cell++) {
      taps.push({ cell, weight: upTo(cell + 1) - upTo(cell) });
    }
    return taps;
  };
}

const KERNELS = {
  linear: lagrange(2),
  cubic: lagrange(4),
  /** The mean over each new cell. It keeps the integral. */
  average: window(0.5, (distance) => distance),
  /** A triangle, which keeps the integral too, and lets little of a short wave pass as a long one. */
  smooth: window(1, (distance) => distance * (1 - Math.abs(distance) / 2)),
};

function tapsOf(grid: Grid, axis: number, kernel: Kernel, centre: number, width: number): Tap[] {
  const count = grid.cells[axis];
  // What a window covers beyond an end is folded back.
  const period = grid.bounded ? 2 * count : count;
  return kernel(centre, width, grid.bounded ? count : undefined).map(({ cell, weight }) => {
    const image = ((cell % period) + period) % period;
    return { cell: image < count ? image : period - 1 - image, weight };
  });
}

/** For each of `cells` new cells along an axis, the given cells that make its value. */
export function axisTaps(
  grid: Grid,
  axis: number,
  cells: number,
  kernel: keyof typeof KERNELS,
): Tap[][] {
  const width = grid.cells[axis] / cells;
  return Array.from({ length: cells }, (_, j) =>
    tapsOf(grid, axis, KERNELS[kernel], (j + 0.5) * width, width),
  );
}

function sweep(values: Float64Array, count: number, inner: number, taps: Tap[][]): Float64Array {
  const outer = values.length / (count * inner);
  const out = new Float64Array(outer * taps.length * inner);
  for (let block = 0; block < outer; block++) {
    for (let j = 0; j < taps.length; j++) {
      const to = (block * taps.length + j) * inner;
      for (const { cell, weight } of taps[j]) {
        const from = (block * count + cell) * inner;
        for (let i = 0; i < inner; i++) out[to + i] += weight * values[from + i];
      }
    }
  }
  return out;
}

/** Takes values on `grid` to `cells` per axis. An axis that keeps its cells keeps its values. */
export function resampler(
  grid: Grid,
  cells: number[],
  kernel: keyof typeof KERNELS,
): (values: Float64Array) => Float64Array {
  const sweeps = grid.cells.flatMap((count, axis) => {
    if (count === cells[axis]) return [];
    const inner = product(grid.cells.slice(axis + 1));
    return [{ count, inner, taps: axisTaps(grid, axis, cells[axis], kernel) }];
  });
  return (values) =>
    sweeps.reduce((last, { count, inner, taps }) => sweep(last, count, inner, taps), values);
}

/** The cells around a point, with their weights in linear interpolation. */
export function pointTaps(grid: Grid, point: number[]): Tap[] {
  let corners: Tap[] = [{ cell: 0, weight: 1 }];
  point.forEach((x, axis) => {
    const taps = tapsOf(grid, axis, KERNELS.linear, x / grid.spacing[axis], 1);
    corners = corners.flatMap(({ cell, weight }) =>
      taps.map((tap) => ({
        cell: cell * grid.cells[axis] + tap.cell,
        weight: weight * tap.weight,
      })),
    );
  });
  return corners;
}

/** Interpolates values on `grid` linearly at a point. */
export function interpolator(grid: Grid, point: number[]): (values: Float64Array) => number {
  const corners = pointTaps(grid, point);
  return (values) => corners.reduce((sum, { cell, weight }) => sum + weight * values[cell], 0);
}

// The sizes of the multigrid hierarchy, which both the solver and the memory estimate need.
import type { Grid } from "../grid/grid.js";

/** Point smoothers fail across weak couplings, so an axis waits until its cells are this narrow. */
const WIDEST_MERGED = 1.42;

/** Which axes merge on a grid with these numbers of cells, and their relative conductances. */
export function couplings(
  lengths: number[],
  cells: number[],
): { merges: boolean; strength: number }[] {
  const spacing = cells.map((count, axis) => (count > 1 ? lengths[axis] / count : Infinity));
  const finest = Math.min(...spacing);
  return spacing.map((width) => ({
    merges: width <= WIDEST_MERGED * finest,
    strength: (finest / width) * (finest / width),
  }));
}

/** The numbers of cells of each grid, from the given one down to a single cell. */
export function levelCells(grid: Grid): number[][] {
  const levels = [grid.cells];
  let cells = grid.cells;
  while (cells.some((count) => count > 1)) {
    const axes = couplings(grid.lengths, cells);
    cells = cells.map((count, axis) => (axes[axis].merges ? Math.ceil(count / 2) : count));
    levels.push(cells);
  }
  return levels;
}

import { couplings, levelCells } from "./coarse-grids.js";
import type { Grid } from "../grid/grid.js";

/** One axis of one grid in the multigrid hierarchy, and how it merges into the next. */
export interface AxisPlan {
  cells: number;
  /** Cells from the first index up to the second stay as they are; all others merge in pairs. */
  kept: [number, number];
  /** What each cell's upper face adds to the conductance of the coarse face: 0 inside a pair. */
  faceWeights: number[];
}

export interface LevelPlan {
  axes: AxisPlan[];
  /** The least eigenvalue of D⁻¹A among the waves that are too short for the next grid. */
  roughest: number;
}

/** Of an odd number of cells the widest stays single, which keeps the widths near one another. */
function keptCells(widths: number[], coarseCells: number): [number, number] {
  if (coarseCells === widths.length) return [0, widths.length];
  if (widths.length % 2 === 0) return [widths.length, widths.length];
  let widest = 0;
  for (let cell = 2; cell < widths.length; cell += 2) {
    if (widths[cell] > widths[widest]) widest = cell;
  }
  return [widest, widest + 1];
}

function mergeAxis(widths: number[], coarseCells: number): { plan: AxisPlan; merged: number[] } {
  const kept = keptCells(widths, coarseCells);
  const merged: number[] = [];
  const lastCells: number[] = [];
  for (let cell = 0; cell < widths.length; cell++) {
    const single = cell >= kept[0] && cell < kept[1];
    merged.push(single ? widths[cell] : widths[cell] + widths[++cell]);
    lastCells.push(cell);
  }
  // Conductance falls with the distance between centres. A lone cell has no face but to itself.
  const span = (list: number[], cell: number): number =>
    list[cell] + list[(cell + 1) % list.length];
  const faceWeights = widths.map(() => 0);
  if (coarseCells > 1) {
    lastCells.forEach((cell, coarse) => {
      faceWeights[cell] = span(widths, cell) / span(merged, coarse);
    });
  }
  return { plan: { cells: widths.length, kept, faceWeights }, merged };
}

/** The grids of the hierarchy, finest first. */
export function planLevels(grid: Grid): LevelPlan[] {
  let widths = grid.cells.map((count) => Array.from({ length: count }, () => 1));
  return levelCells(grid).map((cells, depth, all) => {
    const coarse = all[depth + 1] ?? cells;
    const merges = widths.map((list, axis) => mergeAxis(list, coarse[axis]));
    widths = merges.map(({ merged }) => merged);
    return { axes: merges.map(({ plan }) => plan), roughest: roughest(grid.lengths, cells) };
  });
}

function roughest(lengths: number[], cells: number[]): number {
  if (cells.every((count) => count === 1)) return 1;
  const axes = couplings(lengths, cells);
  const weakest = Math.min(...axes.filter((axis) => axis.merges).map((axis) => axis.strength));
  return weakest / axes.reduce((sum, axis) => sum + axis.strength, 0);
}

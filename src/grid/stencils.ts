import { type Grid, product } from "./grid.js";
import { Slabs } from "./slabs.js";
import type { Address, Workspace } from "../kernels/workspace.js";

/** A grid as a stencil along one axis sees it: `outer` blocks of `cells` layers of `inner` values. */
export interface AxisLayout {
  outer: number;
  cells: number;
  inner: number;
  bounded: boolean;
}

export function axisLayouts({ cells, bounded }: Grid): AxisLayout[] {
  return cells.map((count, axis) => ({
    outer: product(cells.slice(0, axis)),
    cells: count,
    inner: product(cells.slice(axis + 1)),
    bounded,
  }));
}

/** The value on each end's face, or undefined where the slope is 0. */
export type Faces = readonly (number | undefined)[];

/** The values of the cells beyond the two ends. */
export function ghostsOf(values: Float64Array, [low, high]: Faces): [number, number] {
  const [first, last] = [values[0], values[values.length - 1]];
  return [low === undefined ? first : 2 * low - first, high === undefined ? last : 2 * high - last];
}

/** Passes of the (¼, ½, ¼) filter along every axis. */
export class Filter {
  private readonly slabs: Slabs;
  private readonly scratch: Address;

  constructor(
    private readonly workspace: Workspace,
    private readonly grid: Grid,
    private readonly passes: number,
  ) {
    this.slabs = new Slabs(workspace, grid.cells);
    this.scratch = workspace.doubles(grid.size);
  }

  /** `out` must differ from `values`. */
  apply(out: Address, values: Address, faces: Faces = []): void {
    if (this.passes === 0) this.workspace.kernels.copyArray(out, values, this.grid.size);
    let from = values;
    for (let left = this.passes; left > 0; left--) {
      const to = left % 2 === 1 ? out : this.scratch;
      if (this.grid.dimension === 1) this.smoothLine(to, from, faces);
      else this.smoothVolume(to, from);
      from = to;
    }
  }

  private smoothLine(out: Address, values: Address, faces: Faces): void {
    const { workspace } = this;
    const { size, bounded } = this.grid;
    workspace.kernels.smoothAxis(out, values, 1, size, 1);
    if (bounded)
      workspace.kernels.smoothEnds(
        out,
        values,
        size,
        ...ghostsOf(workspace.view(values, size), faces),
      );
  }

  private smoothVolume(out: Address, values: Address): void {
    const [layers, rows, columns] = [1, ...this.grid.cells].slice(-3);
    this.slabs.each((kernels, { firstRow, endRow }) =>
      kernels.smoothRows(out, values, layers, rows, columns, firstRow, endRow),
    );
  }
}

/** The index of the cell `step` (1 or −1) cells along an axis from `index`; at an end, `index`. */
export function neighbour(index: number, step: number, layout: AxisLayout): number {
  const { cells, inner, bounded } = layout;
  const layer = Math.floor(index / inner) % cells;
  if (bounded && (layer + step < 0 || layer + step >= cells)) return index;
  return index + (((layer + step + cells) % cells) - layer) * inner;
}

/** Twice the fall over a cell at cell j, to second order. */
function doubleFall(row: Float64Array, j: number, layout: AxisLayout): number {
  const [before, after] = [neighbour(j, -1, layout), neighbour(j, 1, layout)];
  if (before === j) return 3 * row[j] - 4 * row[j + 1] + row[j + 2];
  if (after === j) return 4 * row[j - 1] - 3 * row[j] - row[j - 2];
  return row[before] - row[after];
}

/** −∇φ by centred differences, one-sided at an end, indexed `[axis][row][cell]`. */
export function electricField(grid: Grid, potential: Float64Array[]): Float64Array[][] {
  return axisLayouts(grid).map((layout, axis) =>
    potential.map((row) =>
      row.map((_, j) => doubleFall(row, j, layout) / (2 * grid.spacing[axis])),
    ),
  );
}

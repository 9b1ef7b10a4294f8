import { type Grid, product } from "./grid.js";
import { Slabs } from "./slabs.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

/** A grid as a stencil along one axis sees it: `outer` blocks of `cells` layers of `inner` values. */
export interface AxisLayout {
  outer: number;
  cells: number;
  inner: number;
}

export function axisLayouts({ cells }: Grid): AxisLayout[] {
  return cells.map((count, axis) => ({
    outer: product(cells.slice(0, axis)),
    cells: count,
    inner: product(cells.slice(axis + 1)),
  }));
}

/** Passes of the (¼, ½, ¼) filter along every axis. */
export class Filter {
  private readonly kernels: Kernels;
  private readonly slabs: Slabs;
  private readonly scratch: Address;

  constructor(
    workspace: Workspace,
    private readonly grid: Grid,
    private readonly passes: number,
  ) {
    this.kernels = workspace.kernels;
    this.slabs = new Slabs(workspace, grid.cells);
    this.scratch = workspace.doubles(grid.size);
  }

  /** `out` must differ from `values`. */
  apply(out: Address, values: Address): void {
    if (this.passes === 0) this.kernels.copyArray(out, values, this.grid.size);
    let from = values;
    for (let left = this.passes; left > 0; left--) {
      const to = left % 2 === 1 ? out : this.scratch;
      if (this.grid.dimension === 1) this.kernels.smoothAxis(to, from, 1, this.grid.size, 1);
      else this.smoothVolume(to, from);
      from = to;
    }
  }

  private smoothVolume(out: Address, values: Address): void {
    const [layers, rows, columns] = [1, ...this.grid.cells].slice(-3);
    this.slabs.each((kernels, { firstRow, endRow }) =>
      kernels.smoothRows(out, values, layers, rows, columns, firstRow, endRow),
    );
  }
}

/** The index of the cell `step` (1 or −1) cells along an axis from `index`, periodically. */
export function neighbour(index: number, step: number, { cells, inner }: AxisLayout): number {
  const layer = Math.floor(index / inner) % cells;
  return index + (((layer + step + cells) % cells) - layer) * inner;
}

/** −∇φ by centred differences, indexed `[axis][row][cell]`. */
export function electricField(grid: Grid, potential: Float64Array[]): Float64Array[][] {
  return axisLayouts(grid).map((layout, axis) =>
    potential.map((row) =>
      row.map(
        (_, j) =>
          (row[neighbour(j, -1, layout)] - row[neighbour(j, 1, layout)]) / (2 * grid.spacing[axis]),
      ),
    ),
  );
}

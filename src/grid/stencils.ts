import { type Grid, product } from "./grid.js";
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
  private readonly size: number;
  private readonly sweeps: AxisLayout[];
  private readonly scratch: Address;

  constructor(workspace: Workspace, grid: Grid, passes: number) {
    this.kernels = workspace.kernels;
    this.size = grid.size;
    this.sweeps = Array.from({ length: passes }, () => axisLayouts(grid)).flat();
    this.scratch = workspace.doubles(grid.size);
  }

  /** `out` must differ from `values`. */
  apply(out: Address, values: Address): void {
    const { kernels, sweeps } = this;
    if (sweeps.length === 0) kernels.copyArray(out, values, this.size);
    let from = values;
    for (let i = 0; i < sweeps.length; i++) {
      const to = (sweeps.length - i) % 2 === 1 ? out : this.scratch;
      kernels.smoothAxis(to, from, sweeps[i].outer, sweeps[i].cells, sweeps[i].inner);
      from = to;
    }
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

import { partsFor, startOf } from "../kernels/parts.js";
import type { Kernels, Workspace } from "../kernels/workspace.js";
import { product } from "./grid.js";

/** Some microseconds of a pass, against the microsecond that it takes to hand them to a thread. */
const LEAST_CELLS = 4096;

/** Whole rows of a grid; a row runs along the last axis. Each slab starts at an even cell. */
export interface Slab {
  firstRow: number;
  endRow: number;
  /** The byte offset of its first cell in a field, and the count of its cells. */
  at: number;
  size: number;
}

/** The work on one slab, which is bound by the rules of a `Part`. */
export type SlabTask = (kernels: Kernels, slab: Slab) => number | boolean | void;

/** A grid cut into slabs, which threads may share. A 1D grid is one slab. */
export class Slabs {
  private readonly slabs: Slab[];

  constructor(
    private readonly workspace: Workspace,
    cells: number[],
  ) {
    const columns = cells[cells.length - 1];
    const rows = product(cells) / columns;
    const parts = Math.min(partsFor(rows * columns, LEAST_CELLS), partsFor(rows, 2));
    const rowOf = (part: number): number =>
      part === parts ? rows : 2 * startOf(part, parts, rows >> 1);
    this.slabs = Array.from({ length: parts }, (_, part) => {
      const [firstRow, endRow] = [rowOf(part), rowOf(part + 1)];
      return { firstRow, endRow, at: 8 * firstRow * columns, size: (endRow - firstRow) * columns };
    });
  }

  each(task: SlabTask): number[] {
    const { slabs } = this;
    return this.workspace.inParts(slabs.length, (kernels, part) => task(kernels, slabs[part]));
  }

  sum(task: SlabTask): number {
    return this.each(task).reduce((total, value) => total + value);
  }

  /** NaN if any slab gives that. */
  largest(task: SlabTask): number {
    return Math.max(...this.each(task));
  }
}

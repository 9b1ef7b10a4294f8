// Kernels work on the rows from `firstRow` up to `endRow`, counted through all layers, and write
// nowhere else.
//
// The records that src/fields/multigrid.ts writes, as 32-bit integers in this order.

/** How the cells along one axis merge into those of the next coarser level. */
@unmanaged
export class Merging {
  /** Cells from `keptStart` up to `keptEnd` stay as they are; all others merge in pairs. */
  keptStart: i32;
  keptEnd: i32;
  /** Per cell, what its upper face adds to the conductance of the coarse face: 0 inside a pair. */
  faceWeights: usize;
}

/** One grid of the hierarchy. A 2D grid has one layer; columns are adjacent in memory. */
@unmanaged
export class Level {
  layers: i32;
  rows: i32;
  columns: i32;
  /** Per cell, the conductance of the face towards the next layer, row and column. */
  layerFaces: usize;
  rowFaces: usize;
  columnFaces: usize;
  /** Per cell, 1 over the matrix's diagonal. */
  inverseDiagonal: usize;
  layerMerging: Merging;
  rowMerging: Merging;
  columnMerging: Merging;

  /** The byte offset of a row's first cell. */
  @inline rowStart(layer: i32, row: i32): usize {
    return (<usize>((layer * this.rows + row) * this.columns)) << 3;
  }
}


@inline export function before(index: i32, count: i32): i32 {
  return (index == 0 ? count : index) - 1;
}


@inline export function after(index: i32, count: i32): i32 {
  return index + 1 == count ? 0 : index + 1;
}

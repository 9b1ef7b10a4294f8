// Between a grid and the next coarser one: sums on the way down, constants on the way up.
import { highLanes, lowLanes, splat } from "../../math/simd";
import { add, bytesOf, get } from "../../memory";
import { Level, Merging } from "./level";

/** The coarse cell that holds a fine one, along one axis. */
@inline function parent(merging: Merging, index: i32): i32 {
  if (index < merging.keptStart) return index >> 1;
  if (index < merging.keptEnd) return index - (merging.keptStart >> 1);
  return merging.keptEnd - (merging.keptStart >> 1) + ((index - merging.keptEnd) >> 1);
}

/** The first of the fine cells in a coarse one. */
@inline function firstChild(merging: Merging, index: i32): i32 {
  const kept = min(max(index - (merging.keptStart >> 1), 0), merging.keptEnd - merging.keptStart);
  return 2 * index - kept;
}


@inline function addPair(target: usize, values: v128): void {
  v128.store(target, f64x2.add(v128.load(target), values));
}

/** Moves `count` fine cells, an even number, to or from half as many coarse ones. */
@inline function transferPairs(
  down: bool,
  fine: usize,
  coarse: usize,
  count: i32,
  factor: f64,
): void {
  if (count > 2) {
    do {
      if (down) {
        const first = v128.load(fine);
        const second = v128.load(fine, 16);
        const sums = f64x2.add(lowLanes(first, second), highLanes(first, second));
        addPair(coarse, f64x2.mul(sums, splat(factor)));
      } else {
        addPair(fine, v128.load64_splat(coarse));
        addPair(fine + 16, v128.load64_splat(coarse, 8));
      }
      fine += 32;
      coarse += 16;
    } while ((count -= 4) > 2);
  }
  if (count == 0) return;
  if (down) add(coarse, 0, (get(fine, 0) + get(fine, 1)) * factor);
  else addPair(fine, v128.load64_splat(coarse));
}

/** `factor` scales what goes down. */
@inline function transferRow(
  down: bool,
  level: Level,
  fine: usize,
  coarse: usize,
  factor: f64,
): void {
  const keptStart = level.columnMerging.keptStart;
  const keptEnd = level.columnMerging.keptEnd;
  transferPairs(down, fine, coarse, keptStart, factor);
  for (let cell = keptStart; cell < keptEnd; cell++) {
    if (down) add(coarse, cell - (keptStart >> 1), get(fine, cell) * factor);
    else add(fine, cell, get(coarse, cell - (keptStart >> 1)));
  }
  const rest = coarse + bytesOf(keptEnd - (keptStart >> 1));
  transferPairs(down, fine + bytesOf(keptEnd), rest, level.columns - keptEnd, factor);
}

/** Of each coarse cell in a row, the face of its last fine cell is the only one that weighs. */
function addColumnFaces(merging: Merging, fine: usize, coarse: usize, count: i32): void {
  const weights = merging.faceWeights;
  for (let cell = 0; cell < count; cell++) {
    const child = firstChild(merging, cell + 1) - 1;
    add(coarse, cell, get(weights, child) * get(fine, child));
  }
}

/**
 * Sets each cell of some coarse rows to the sum of the fine cells in it. For an `axis` of 0, 1 or 2
 * they are the faces between layers, rows or columns, and are weighted; for −1 they are not.
 */
export function multigridRestrict(
  address: usize,
  fine: usize,
  next: usize,
  coarse: usize,
  axis: i32,
  firstRow: i32,
  endRow: i32,
): void {
  const level = changetype<Level>(address);
  const coarser = changetype<Level>(next);
  const layers = level.layerMerging;
  const rows = level.rowMerging;
  memory.fill(coarse + coarser.rowStart(0, firstRow), 0, coarser.rowStart(0, endRow - firstRow));
  for (let index = firstRow; index < endRow; index++) {
    const coarseLayer = index / coarser.rows;
    const coarseRow = index - coarseLayer * coarser.rows;
    const out = coarse + coarser.rowStart(0, index);
    for (
      let layer = firstChild(layers, coarseLayer);
      layer < firstChild(layers, coarseLayer + 1);
      layer++
    ) {
      for (let row = firstChild(rows, coarseRow); row < firstChild(rows, coarseRow + 1); row++) {
        const values = fine + level.rowStart(layer, row);
        const factor =
          axis == 0 ? get(layers.faceWeights, layer) : axis == 1 ? get(rows.faceWeights, row) : 1.0;
        if (axis == 2) addColumnFaces(level.columnMerging, values, out, coarser.columns);
        else if (factor != 0.0) transferRow(true, level, values, out, factor);
      }
    }
  }
}

/** Adds to each cell of some fine rows the coarse cell that holds it. */
export function multigridProlong(
  address: usize,
  fine: usize,
  next: usize,
  coarse: usize,
  firstRow: i32,
  endRow: i32,
): void {
  const level = changetype<Level>(address);
  for (let index = firstRow; index < endRow; index++) {
    const layer = index / level.rows;
    const row = parent(level.rowMerging, index - layer * level.rows);
    const from = changetype<Level>(next).rowStart(parent(level.layerMerging, layer), row);
    transferRow(false, level, fine + level.rowStart(0, index), coarse + from, 1.0);
  }
}

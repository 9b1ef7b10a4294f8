// Between a grid and the next coarser one: sums on the way down, constants on the way up.
import { highLanes, lowLanes } from "../../math/simd";
import { Level, Merging } from "./level";

/** The coarse cell that holds a fine one, along one axis. */
@inline function parent(merging: Merging, index: i32): i32 {
  if (index < merging.keptStart) return index >> 1;
  if (index < merging.keptEnd) return index - (merging.keptStart >> 1);
  return merging.keptEnd - (merging.keptStart >> 1) + ((index - merging.keptEnd) >> 1);
}


@inline function addOne(target: usize, value: f64): void {
  store<f64>(target, load<f64>(target) + value);
}


@inline function addPair(target: usize, values: v128): void {
  v128.store(target, f64x2.add(v128.load(target), values));
}


@inline function addCells(target: usize, source: usize, count: i32): void {
  for (; count > 1; count -= 2, target += 16, source += 16) addPair(target, v128.load(source));
  if (count > 0) addOne(target, load<f64>(source));
}

/** Moves `count` fine cells, an even number, to or from half as many coarse ones. */
@inline function transferPairs(down: bool, fine: usize, coarse: usize, count: i32): void {
  for (; count > 2; count -= 4, fine += 32, coarse += 16) {
    if (down) {
      const first = v128.load(fine);
      const second = v128.load(fine, 16);
      addPair(coarse, f64x2.add(lowLanes(first, second), highLanes(first, second)));
    } else {
      addPair(fine, v128.load64_splat(coarse));
      addPair(fine + 16, v128.load64_splat(coarse, 8));
    }
  }
  if (count == 0) return;
  if (down) addOne(coarse, load<f64>(fine) + load<f64>(fine, 8));
  else addPair(fine, v128.load64_splat(coarse));
}


@inline function transferRow(down: bool, level: Level, fine: usize, coarse: usize): void {
  const keptStart = level.columnMerging.keptStart;
  const kept = level.columnMerging.keptEnd - keptStart;
  transferPairs(down, fine, coarse, keptStart);
  fine += (<usize>keptStart) << 3;
  coarse += (<usize>keptStart) << 2;
  addCells(down ? coarse : fine, down ? fine : coarse, kept);
  const keptBytes = (<usize>kept) << 3;
  transferPairs(down, fine + keptBytes, coarse + keptBytes, level.columns - keptStart - kept);
}


@inline function transfer(down: bool, level: Level, fine: usize, next: Level, coarse: usize): void {
  for (let layer = 0; layer < level.layers; layer++) {
    const coarseLayer = parent(level.layerMerging, layer);
    for (let row = 0; row < level.rows; row++) {
      const coarseRow = next.rowStart(coarseLayer, parent(level.rowMerging, row));
      transferRow(down, level, fine + level.rowStart(layer, row), coarse + coarseRow);
    }
  }
}

/** Sets each coarse cell to the sum of the fine cells in it. */
export function multigridRestrict(level: usize, fine: usize, next: usize, coarse: usize): void {
  const coarser = changetype<Level>(next);
  memory.fill(coarse, 0, coarser.rowStart(coarser.layers, 0));
  transfer(true, changetype<Level>(level), fine, coarser, coarse);
}

/** Adds each coarse cell to the fine cells in it. */
export function multigridProlong(level: usize, fine: usize, next: usize, coarse: usize): void {
  transfer(false, changetype<Level>(level), fine, changetype<Level>(next), coarse);
}

/** Multiplies each face by the weight of its place along an axis of `cells` cells, `stride` apart. */
export function multigridWeighFaces(
  out: usize,
  faces: usize,
  size: i32,
  cells: i32,
  stride: i32,
  weights: usize,
): void {
  const end = out + ((<usize>size) << 3);
  while (out < end) {
    for (let cell = 0; cell < cells; cell++) {
      const weight = load<f64>(weights + ((<usize>cell) << 3));
      for (let i = 0; i < stride; i++, out += 8, faces += 8) {
        store<f64>(out, weight * load<f64>(faces));
      }
    }
  }
}

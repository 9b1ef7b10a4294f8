// Deposition. Along a row, each cell keeps what its particles owe to the column below, their own
// and the one above in three sums of its own, which `volumeFold` hands over afterwards. Particles
// in neighbouring cells then never write overlapping halves of a vector, which stalls the processor.
import { highLanes, lowLanes } from "../../math/simd";
import { axisOf, cornerIndex, fraction, pairBytes, positionAt, weightAt } from "./layout";
import { Shape, shareAbove, shareBelow, shareOwn } from "./shapes";

const CELL_BYTES: usize = 24;

/** One particle's value in both lanes. */
@inline function spread(lane: i32, values: v128): v128 {
  return lane == 0 ? lowLanes(values, values) : highLanes(values, values);
}

/** Adds `share` of the three sums, of which `lower` holds two and `upper` the last. */
@inline function depositInRow(cell: usize, share: v128, lower: v128, upper: f64): void {
  v128.store(cell, f64x2.add(v128.load(cell), f64x2.mul(share, lower)));
  store<f64>(cell, load<f64>(cell, 16) + f64x2.extract_lane(share, 0) * upper, 16);
}


@inline function depositInLayer(
  shape: Shape,
  lane: i32,
  corner: usize,
  rowBytes: usize,
  weight: v128,
  row: v128,
  column: v128,
): void {
  const columnBelow = shareBelow(shape, column);
  const columnAbove = shareAbove(shape, column);
  const below = f64x2.mul(weight, columnBelow);
  const own = f64x2.mul(weight, shareOwn(columnBelow, columnAbove));
  const above = f64x2.mul(weight, columnAbove);
  const lower = lane == 0 ? lowLanes(below, own) : highLanes(below, own);
  const upper = f64x2.extract_lane(lane == 0 ? above : spread(1, above), 0);
  const rowBelow = shareBelow(shape, row);
  const rowAbove = shareAbove(shape, row);
  depositInRow(corner, spread(lane, rowBelow), lower, upper);
  depositInRow(corner + rowBytes, spread(lane, shareOwn(rowBelow, rowAbove)), lower, upper);
  depositInRow(corner + 2 * rowBytes, spread(lane, rowAbove), lower, upper);
}


@inline function depositPairInLayer(
  shape: Shape,
  first: usize,
  second: usize,
  rowBytes: usize,
  weight: v128,
  row: v128,
  column: v128,
): void {
  depositInLayer(shape, 0, first, rowBytes, weight, row, column);
  depositInLayer(shape, 1, second, rowBytes, weight, row, column);
}


@inline function depositInOwnCell(cell: usize, weight: f64): void {
  store<f64>(cell, load<f64>(cell, 8) + weight, 8);
}


@inline function deposit(
  dimension: i32,
  shape: Shape,
  box: usize,
  particles: usize,
  pairs: i32,
  sums: usize,
): void {
  const rowBytes = <usize>axisOf(box, dimension - 2).stride * CELL_BYTES;
  const layerBytes: usize = dimension == 2 ? 0 : <usize>axisOf(box, 0).stride * CELL_BYTES;
  const end = particles + <usize>pairs * pairBytes(dimension);
  let pair = particles;
  do {
    const layer = v128.load(positionAt(pair, 0));
    const row = v128.load(positionAt(pair, dimension - 2));
    const column = v128.load(positionAt(pair, dimension - 1));
    const weight = v128.load(weightAt(dimension, pair));
    const corner = cornerIndex(dimension, box, layer, row, column);
    const first = sums + <usize>i32x4.extract_lane(corner, 0) * CELL_BYTES;
    const second = sums + <usize>i32x4.extract_lane(corner, 2) * CELL_BYTES;
    const inRow = fraction(row);
    const inColumn = fraction(column);
    if (shape == Shape.Nearest) {
      depositInOwnCell(first + layerBytes + rowBytes, f64x2.extract_lane(weight, 0));
      depositInOwnCell(second + layerBytes + rowBytes, f64x2.extract_lane(weight, 1));
    } else if (dimension == 2) {
      depositPairInLayer(shape, first, second, rowBytes, weight, inRow, inColumn);
    } else {
      const below = shareBelow(shape, fraction(layer));
      const above = shareAbove(shape, fraction(layer));
      const own = shareOwn(below, above);
      const top = layerBytes << 1;
      depositPairInLayer(shape, first, second, rowBytes, f64x2.mul(weight, below), inRow, inColumn);
      depositPairInLayer(
        shape,
        first + layerBytes,
        second + layerBytes,
        rowBytes,
        f64x2.mul(weight, own),
        inRow,
        inColumn,
      );
      depositPairInLayer(
        shape,
        first + top,
        second + top,
        rowBytes,
        f64x2.mul(weight, above),
        inRow,
        inColumn,
      );
    }
    pair += pairBytes(dimension);
  } while (pair < end);
}

// One export per variant: Binaryen would merge the arms of an `if` back into one slower loop.
export function volumeNearest2(box: usize, particles: usize, pairs: i32, sums: usize): void {
  deposit(2, Shape.Nearest, box, particles, pairs, sums);
}

export function volumeNearest3(box: usize, particles: usize, pairs: i32, sums: usize): void {
  deposit(3, Shape.Nearest, box, particles, pairs, sums);
}

export function volumeLinear2(box: usize, particles: usize, pairs: i32, sums: usize): void {
  deposit(2, Shape.Linear, box, particles, pairs, sums);
}

export function volumeLinear3(box: usize, particles: usize, pairs: i32, sums: usize): void {
  deposit(3, Shape.Linear, box, particles, pairs, sums);
}

export function volumeQuadratic2(box: usize, particles: usize, pairs: i32, sums: usize): void {
  deposit(2, Shape.Quadratic, box, particles, pairs, sums);
}

export function volumeQuadratic3(box: usize, particles: usize, pairs: i32, sums: usize): void {
  deposit(3, Shape.Quadratic, box, particles, pairs, sums);
}

/** The number of rows in the grid with ghosts. */
@inline function paddedRows(dimension: i32, box: usize): i32 {
  const rows = <i32>axisOf(box, dimension - 2).cells + 2;
  return dimension == 2 ? rows : rows * (<i32>axisOf(box, 0).cells + 2);
}

/** The row of the plain grid that a row of the grid with ghosts stands for. */
@inline function plainRow(dimension: i32, box: usize, paddedRow: i32): i32 {
  const rows = <i32>axisOf(box, dimension - 2).cells;
  const layers = dimension == 2 ? 1 : <i32>axisOf(box, 0).cells;
  const layer = (paddedRow / (rows + 2) + layers - 1) % layers;
  return layer * rows + (((paddedRow % (rows + 2)) + rows - 1) % rows);
}

/** Adds the sums of one row to a row of the field. */
@inline function foldRow(field: usize, sums: usize, columns: usize): void {
  const end = sums + columns * CELL_BYTES;
  // The spare cell behind the row repeats what the first owes to the column below it.
  store<f64>(end, load<f64>(sums));
  let fromBelow = load<f64>(end - 8);
  for (let cell = sums; cell < end; cell += CELL_BYTES, field += 8) {
    const total = fromBelow + load<f64>(cell, 8) + load<f64>(cell, CELL_BYTES);
    store<f64>(field, load<f64>(field) + total);
    fromBelow = load<f64>(cell, 16);
  }
}

/** Sets a field without ghost cells from the sums, and clears them. */
export function volumeFold(dimension: i32, box: usize, field: usize, size: i32, sums: usize): void {
  const columns = <usize>axisOf(box, dimension - 1).cells;
  const rowBytes = (columns + 2) * CELL_BYTES;
  const rows = paddedRows(dimension, box);
  memory.fill(field, 0, (<usize>size) << 3);
  for (let row = 0; row < rows; row++, sums += rowBytes) {
    foldRow(field + ((<usize>plainRow(dimension, box, row) * columns) << 3), sums, columns);
    memory.fill(sums, 0, rowBytes);
  }
}

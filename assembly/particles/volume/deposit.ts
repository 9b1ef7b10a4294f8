// Deposition, in two loops over a block. The first works out, several particles at a time, each
// one's corner cell and its shares along each axis. The second adds them to a grid with ghosts.
import { all, isSingle, minus, plus, times, zipHigh, zipLow } from "../../math/lanes";
import { highLanes, lowLanes } from "../../math/simd";
import { Axis, Box, axisOf, cornerOffsets, fraction, halfCellOn } from "./box";
import { ARRAY, BLOCK, groupBytes, positionAt, weightAt } from "./layout";
import { shareAbove, shareBelow } from "./shapes";

// The arrays in the scratch, with a number for each particle. Rows and layers have three each.
const CORNERS: usize = 0;
const ROWS: usize = ARRAY;
const LAYERS: usize = 4 * ARRAY;
/** The weight in the third column, of doubles; and a vector for each particle with the others. */
const THIRD_COLUMNS: usize = 7 * ARRAY;
const COLUMNS: usize = 8 * ARRAY;
export const DEPOSIT_SCRATCH: usize = 10 * ARRAY;

/**
 * The second loop visits every eighth particle. Those that follow one another often lie in
 * neighbouring cells, and loading part of a vector that was just stored stalls the processor.
 */
const HOP: usize = 8;

/** The linear shape covers the two cells around the nearest face. */
@inline function anchor<T>(span: i32, position: v128, axis: Axis): v128 {
  return span == 2 ? halfCellOn<T>(position, axis) : position;
}

/** The share of a particle in the first, second or third of the cells that it covers. */
@inline function share<T>(span: i32, cell: i32, at: v128): v128 {
  if (span == 2) return cell == 0 ? minus<T>(all<T>(1.0), at) : at;
  if (cell != 1) return cell == 0 ? shareBelow<T>(at) : shareAbove<T>(at);
  return minus<T>(minus<T>(all<T>(1.0), shareBelow<T>(at)), shareAbove<T>(at));
}


@inline function listShares<T>(span: i32, out: usize, at: v128): void {
  v128.store(out, share<T>(span, 0, at));
  v128.store(out, share<T>(span, 1, at), ARRAY);
  if (span == 3) v128.store(out, share<T>(span, 2, at), 2 * ARRAY);
}

/** The bytes that a particle has in `COLUMNS`, as a multiple of one number's. */
@inline function columnsWidth<T>(span: i32): usize {
  return isSingle<T>() && span == 3 ? 4 : 2;
}


@inline function listColumns<T>(
  span: i32,
  scratch: usize,
  lane: usize,
  weight: v128,
  at: v128,
): void {
  const out = scratch + lane * columnsWidth<T>(span);
  const first = times<T>(weight, share<T>(span, 0, at));
  const second = times<T>(weight, share<T>(span, 1, at));
  const third = times<T>(weight, share<T>(span, 2, at));
  const low = zipLow<T>(first, second);
  const high = zipHigh<T>(first, second);
  if (isSingle<T>() && span == 3) {
    const lowThird = zipLow<T>(third, all<T>(0.0));
    const highThird = zipHigh<T>(third, all<T>(0.0));
    v128.store(out, lowLanes(low, lowThird), COLUMNS);
    v128.store(out, highLanes(low, lowThird), COLUMNS + 16);
    v128.store(out, lowLanes(high, highThird), COLUMNS + 32);
    v128.store(out, highLanes(high, highThird), COLUMNS + 48);
    return;
  }
  v128.store(out, low, COLUMNS);
  v128.store(out, high, COLUMNS + 16);
  if (span == 3) v128.store(scratch + lane, third, THIRD_COLUMNS);
}


@inline function list<T>(dimension: i32, span: i32, box: Box, block: usize, scratch: usize): void {
  const layers = axisOf<T>(box, 0);
  const rows = axisOf<T>(box, dimension - 2);
  const columns = axisOf<T>(box, dimension - 1);
  let group = block;
  let lane: usize = 0;
  do {
    const layer = anchor<T>(span, v128.load(positionAt(group, 0)), layers);
    const row = anchor<T>(span, v128.load(positionAt(group, dimension - 2)), rows);
    const column = anchor<T>(span, v128.load(positionAt(group, dimension - 1)), columns);
    const weight = v128.load(weightAt(dimension, group));
    v128.store(scratch + lane, cornerOffsets<T>(dimension, box, layer, row, column), CORNERS);
    if (span == 1) {
      v128.store(scratch + lane, weight, COLUMNS);
    } else {
      listColumns<T>(span, scratch, lane, weight, fraction<T>(column, columns));
      listShares<T>(span, scratch + lane + ROWS, fraction<T>(row, rows));
      if (dimension == 3) listShares<T>(span, scratch + lane + LAYERS, fraction<T>(layer, layers));
    }
    group += groupBytes(dimension);
  } while ((lane += 16) < <usize>BLOCK * sizeof<T>());
}


@inline function addToRow<T>(span: i32, cell: usize, part: v128, columns: v128, third: f64): void {
  const added = times<T>(part, columns);
  if (isSingle<T>() && span == 2) {
    v128.store64_lane(cell, plus<T>(v128.load64_zero(cell), added), 0);
    return;
  }
  v128.store(cell, plus<T>(v128.load(cell), added));
  if (isSingle<T>() || span == 2) return;
  store<f64>(cell, load<f64>(cell, 16) + f64x2.extract_lane(part, 0) * third, 16);
}


@inline function addToLayer<T>(
  span: i32,
  corner: usize,
  rowBytes: usize,
  first: v128,
  second: v128,
  last: v128,
  columns: v128,
  third: f64,
): void {
  addToRow<T>(span, corner, first, columns, third);
  addToRow<T>(span, corner + rowBytes, second, columns, third);
  if (span == 3) addToRow<T>(span, corner + 2 * rowBytes, last, columns, third);
}


@inline function addShareToLayer<T>(
  span: i32,
  corner: usize,
  rowBytes: usize,
  part: v128,
  first: v128,
  second: v128,
  last: v128,
  columns: v128,
  third: f64,
): void {
  const inThird = f64x2.extract_lane(part, 0) * third;
  addToLayer<T>(span, corner, rowBytes, first, second, last, times<T>(part, columns), inThird);
}

/** Adds the listed particle whose numbers lie at `at`, and whose `COLUMNS` lie at `wide`. */
@inline function addParticle<T>(
  dimension: i32,
  span: i32,
  at: usize,
  wide: usize,
  corner: usize,
  rowBytes: usize,
  layerBytes: usize,
): void {
  if (span == 1) {
    store<T>(corner, load<T>(corner) + load<T>(at, COLUMNS));
    return;
  }
  const columns = v128.load(wide, COLUMNS);
  const third = isSingle<T>() || span == 2 ? 0.0 : load<f64>(at, THIRD_COLUMNS);
  const a = v128.load_splat<T>(at, ROWS);
  const b = v128.load_splat<T>(at, ROWS + ARRAY);
  const c = span == 2 ? b : v128.load_splat<T>(at, ROWS + 2 * ARRAY);
  if (dimension == 2) {
    addToLayer<T>(span, corner, rowBytes, a, b, c, columns, third);
    return;
  }
  // V8 would leave a loop over the layers a loop, at a third more instructions.
  addShareToLayer<T>(
    span,
    corner,
    rowBytes,
    v128.load_splat<T>(at, LAYERS),
    a,
    b,
    c,
    columns,
    third,
  );
  const second = v128.load_splat<T>(at, LAYERS + ARRAY);
  addShareToLayer<T>(span, corner + layerBytes, rowBytes, second, a, b, c, columns, third);
  if (span == 2) return;
  const last = v128.load_splat<T>(at, LAYERS + 2 * ARRAY);
  addShareToLayer<T>(span, corner + 2 * layerBytes, rowBytes, last, a, b, c, columns, third);
}


@inline function scatter<T>(
  dimension: i32,
  span: i32,
  box: Box,
  scratch: usize,
  sums: usize,
): void {
  const rowBytes = box.paddedRow(0, 1) * sizeof<T>();
  const layerBytes: usize = dimension == 2 ? 0 : box.paddedRow(1, 0) * sizeof<T>();
  const origin = span == 1 ? sums + layerBytes + rowBytes + sizeof<T>() : sums;
  const hop = HOP * sizeof<T>();
  const wideHop = hop * columnsWidth<T>(span);
  for (let lane: usize = 0; lane < hop; lane += sizeof<T>()) {
    const end = scratch + <usize>BLOCK * sizeof<T>();
    let at = scratch + lane;
    let wide = scratch + lane * columnsWidth<T>(span);
    do {
      const first = origin + load<u32>(at, CORNERS);
      const second = origin + load<u32>(at + hop, CORNERS);
      addParticle<T>(dimension, span, at, wide, first, rowBytes, layerBytes);
      addParticle<T>(dimension, span, at + hop, wide + wideHop, second, rowBytes, layerBytes);
      wide += 2 * wideHop;
    } while ((at += 2 * hop) < end);
  }
}

/** Adds the weights of a block of particles to `sums`, a grid of T with ghosts. */
@inline export function deposit<T>(
  dimension: i32,
  span: i32,
  box: Box,
  block: usize,
  scratch: usize,
  sums: usize,
): void {
  list<T>(dimension, span, box, block, scratch);
  scatter<T>(dimension, span, box, scratch, sums);
}

// Kick and drift. The force is the gradient of the quadratic spline through the potential, which
// is continuous across cells: that of the linear shape jumps there, and the nearest has none.
import { isSingle, minus, plus, times, transposed } from "../../math/lanes";
import { prefetch } from "../../memory";
import { Box, axisOf, cornerOffsets, drifted, fraction } from "./box";
import { ARRAY, blockBytes, groupBytes, positionAt, velocityAt } from "./layout";
import { patchLength } from "./patches";
import { shareAbove, shareBelow } from "./shapes";

// A function cannot return several vectors, so in 3D each layer of the stencil leaves its own in
// the part's scratch. These are the places there, of three vectors each.
const VALUES: usize = 0;
const ROW_SLOPES: usize = 48;
const COLUMN_SLOPES: usize = 96;
// Behind them lie arrays: the address of each particle's patch, and its fractions.
const PATCHES: usize = 192;
const IN_ROW: usize = PATCHES + ARRAY;
const IN_COLUMN: usize = PATCHES + 2 * ARRAY;


@inline function parabola<T>(constant: v128, linear: v128, square: v128, at: v128): v128 {
  return plus<T>(constant, times<T>(plus<T>(linear, times<T>(square, at)), at));
}


@inline function parabolaSlope<T>(linear: v128, square: v128, at: v128): v128 {
  const bend = times<T>(square, at);
  return plus<T>(plus<T>(linear, bend), bend);
}

/** The spline through three vectors at `table`. */
@inline function valueAcross<T>(table: usize, at: v128): v128 {
  const own = v128.load(table, 16);
  const rise = times<T>(shareAbove<T>(at), minus<T>(v128.load(table, 32), own));
  const fall = times<T>(shareBelow<T>(at), minus<T>(own, v128.load(table)));
  return plus<T>(own, minus<T>(rise, fall));
}


@inline function slopeAcross<T>(table: usize, at: v128): v128 {
  const own = v128.load(table, 16);
  const lower = minus<T>(own, v128.load(table));
  return plus<T>(lower, times<T>(minus<T>(minus<T>(v128.load(table, 32), own), lower), at));
}


@inline function kickAlong<T>(
  dimension: i32,
  box: Box,
  group: usize,
  axis: i32,
  slope: v128,
): void {
  const velocity = velocityAt(dimension, group, axis);
  v128.store(velocity, plus<T>(v128.load(velocity), times<T>(slope, axisOf<T>(box, axis).kick)));
}

/**
 * Evaluates the patches of a group, which lie `above` bytes past those `listed`. Coefficient cij
 * multiplies rowⁱ·columnʲ. In 2D this is the kick; in 3D it goes to `slot`.
 */
@inline function gatherLayer<T>(
  dimension: i32,
  box: Box,
  group: usize,
  slot: usize,
  listed: usize,
  above: usize,
): void {
  const row = v128.load(listed, IN_ROW);
  const column = v128.load(listed, IN_COLUMN);
  const a = above + load<u32>(listed, PATCHES);
  const b = above + load<u32>(listed, PATCHES + sizeof<T>());
  const c = isSingle<T>() ? above + load<u32>(listed, PATCHES + 8) : a;
  const d = isSingle<T>() ? above + load<u32>(listed, PATCHES + 12) : b;
  let p = v128.load(a);
  let q = v128.load(b);
  let r = v128.load(c, 4 * sizeof<T>() - 16);
  let s = v128.load(d, 4 * sizeof<T>() - 16);
  const c01 = transposed<T>(0, p, q, r, s);
  const c02 = transposed<T>(1, p, q, r, s);
  const c11 = transposed<T>(2, p, q, r, s);
  const c12 = transposed<T>(3, p, q, r, s);
  p = v128.load(a, 4 * sizeof<T>());
  q = v128.load(b, 4 * sizeof<T>());
  r = v128.load(c, 8 * sizeof<T>() - 16);
  s = v128.load(d, 8 * sizeof<T>() - 16);
  const c21 = transposed<T>(0, p, q, r, s);
  const c22 = transposed<T>(1, p, q, r, s);
  const linear = parabola<T>(transposed<T>(2, p, q, r, s), c11, c12, column);
  const square = parabola<T>(transposed<T>(3, p, q, r, s), c21, c22, column);
  const rowSlope = parabolaSlope<T>(linear, square, row);
  const columnSlope = parabola<T>(
    parabolaSlope<T>(c01, c02, column),
    parabolaSlope<T>(c11, c12, column),
    parabolaSlope<T>(c21, c22, column),
    row,
  );
  if (dimension == 2) {
    kickAlong<T>(2, box, group, 0, rowSlope);
    kickAlong<T>(2, box, group, 1, columnSlope);
    return;
  }
  let c00 = v128.load_lane<T>(b, v128.load_zero<T>(a, 8 * sizeof<T>()), 1, 8 * sizeof<T>());
  if (isSingle<T>()) c00 = v128.load32_lane(d, v128.load32_lane(c, c00, 2, 32), 3, 32);
  v128.store(slot, rowSlope, ROW_SLOPES);
  v128.store(slot, columnSlope, COLUMN_SLOPES);
  v128.store(slot, parabola<T>(parabola<T>(c00, c01, c02, column), linear, square, row), VALUES);
}

/** A loop of its own: in one with the kick, the chain from position to velocity is too long to overlap. */
@inline function locate<T>(dimension: i32, box: Box, block: usize, scratch: usize): void {
  const table = i32x4.splat(<i32>box.patches);
  const end = block + blockBytes<T>(dimension);
  let group = block;
  let listed = scratch;
  do {
    const layer = v128.load(positionAt(group, 0));
    const row = v128.load(positionAt(group, dimension - 2));
    const column = v128.load(positionAt(group, dimension - 1));
    const corners = cornerOffsets<T>(dimension, box, layer, row, column);
    const patches = i32x4.add(i32x4.shl(corners, 3), table);
    v128.store(listed, dimension == 2 ? patches : i32x4.add(patches, corners), PATCHES);
    v128.store(listed, fraction<T>(row, axisOf<T>(box, dimension - 2)), IN_ROW);
    v128.store(listed, fraction<T>(column, axisOf<T>(box, dimension - 1)), IN_COLUMN);
    listed += 16;
  } while ((group += groupBytes(dimension)) < end);
}

/** Kicks a block of particles. */
@inline export function kick<T>(dimension: i32, box: Box, block: usize, scratch: usize): void {
  locate<T>(dimension, box, block, scratch);
  const layerBytes = box.paddedRow(1, 0) * patchLength(dimension) * sizeof<T>();
  const end = block + blockBytes<T>(dimension);
  let group = block;
  let listed = scratch - 16;
  do {
    listed += 16;
    prefetch(group + blockBytes<T>(dimension));
    gatherLayer<T>(dimension, box, group, scratch, listed, 0);
    if (dimension == 2) continue;
    gatherLayer<T>(3, box, group, scratch + 16, listed, layerBytes);
    gatherLayer<T>(3, box, group, scratch + 32, listed, 2 * layerBytes);
    const inLayer = fraction<T>(v128.load(positionAt(group, 0)), axisOf<T>(box, 0));
    kickAlong<T>(3, box, group, 0, slopeAcross<T>(scratch + VALUES, inLayer));
    kickAlong<T>(3, box, group, 1, valueAcross<T>(scratch + ROW_SLOPES, inLayer));
    kickAlong<T>(3, box, group, 2, valueAcross<T>(scratch + COLUMN_SLOPES, inLayer));
  } while ((group += groupBytes(dimension)) < end);
}


@inline function driftAlong<T>(dimension: i32, box: Box, block: usize, axis: i32): void {
  const along = axisOf<T>(box, axis);
  const limit = along.limit;
  const rounder = along.rounder;
  const fastest = along.fastest;
  const end = positionAt(block + blockBytes<T>(dimension), axis);
  let at = positionAt(block, axis);
  do {
    const position = v128.load(at);
    const velocity = v128.load(velocityAt(dimension, at, 0));
    v128.store(at, drifted<T>(position, velocity, along, limit, rounder, fastest));
  } while ((at += groupBytes(dimension)) < end);
}

/** Drifts a block. Short loops overlap their iterations better than one long one. */
@inline export function drift<T>(dimension: i32, box: Box, block: usize): void {
  for (let axis = 0; axis < dimension; axis++) driftAlong<T>(dimension, box, block, axis);
}

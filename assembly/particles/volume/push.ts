// Kick and drift. The force is the gradient of the quadratic spline through the potential, which
// is continuous across cells: that of the linear shape jumps there, and the nearest has none.
import { highLanes, lowLanes, mulAdd, splat } from "../../math/simd";
import { axisOf, cornerIndex, fraction, pairBytes, positionAt, velocityAt, wrap } from "./layout";
import { patchBytes } from "./patches";
import { Shape, shareAbove, shareBelow } from "./shapes";

/** A function cannot return three vectors, so each layer of the stencil leaves its own here. */
const VALUES = memory.data(48, 16);
const ROW_SLOPES = memory.data(48, 16);
const COLUMN_SLOPES = memory.data(48, 16);


@inline function parabola(constant: v128, linear: v128, square: v128, at: v128): v128 {
  return mulAdd(mulAdd(square, at, linear), at, constant);
}


@inline function parabolaSlope(linear: v128, square: v128, at: v128): v128 {
  const half = f64x2.mul(square, at);
  return f64x2.add(f64x2.add(half, linear), half);
}

/** Evaluates the patches of two particles. Coefficient cij multiplies rowⁱ·columnʲ. */
@inline function gatherLayer(
  dimension: i32,
  slot: usize,
  first: usize,
  second: usize,
  row: v128,
  column: v128,
): void {
  let one = v128.load(first);
  let other = v128.load(second);
  const c01 = lowLanes(one, other);
  const c02 = highLanes(one, other);
  one = v128.load(first, 16);
  other = v128.load(second, 16);
  const c11 = lowLanes(one, other);
  const c12 = highLanes(one, other);
  one = v128.load(first, 32);
  other = v128.load(second, 32);
  const c21 = lowLanes(one, other);
  const c22 = highLanes(one, other);
  one = v128.load(first, 48);
  other = v128.load(second, 48);
  const linear = parabola(lowLanes(one, other), c11, c12, column);
  const square = parabola(highLanes(one, other), c21, c22, column);
  v128.store(ROW_SLOPES + slot, parabolaSlope(linear, square, row));
  v128.store(
    COLUMN_SLOPES + slot,
    parabola(
      parabolaSlope(c01, c02, column),
      parabolaSlope(c11, c12, column),
      parabolaSlope(c21, c22, column),
      row,
    ),
  );
  if (dimension == 2) return;
  const c00 = v128.load64_lane(second, v128.load64_zero(first, 64), 1, 64);
  v128.store(VALUES + slot, parabola(parabola(c00, c01, c02, column), linear, square, row));
}


@inline function valueAcrossLayers(table: usize, at: v128): v128 {
  const own = v128.load(table, 16);
  const rise = f64x2.mul(shareAbove(Shape.Quadratic, at), f64x2.sub(v128.load(table, 32), own));
  const fall = f64x2.mul(shareBelow(Shape.Quadratic, at), f64x2.sub(own, v128.load(table)));
  return f64x2.add(own, f64x2.sub(rise, fall));
}


@inline function slopeAcrossLayers(table: usize, at: v128): v128 {
  const own = v128.load(table, 16);
  const lower = f64x2.sub(own, v128.load(table));
  return mulAdd(f64x2.sub(f64x2.sub(v128.load(table, 32), own), lower), at, lower);
}


@inline function kick(dimension: i32, box: usize, pair: usize, axis: i32, slope: v128): void {
  const velocity = velocityAt(dimension, pair, axis);
  v128.store(velocity, mulAdd(slope, splat(axisOf(box, axis).kick), v128.load(velocity)));
}


@inline function gatherKick(
  dimension: i32,
  box: usize,
  pair: usize,
  patches: usize,
  layerBytes: usize,
): void {
  const layer = v128.load(positionAt(pair, 0));
  const row = v128.load(positionAt(pair, dimension - 2));
  const column = v128.load(positionAt(pair, dimension - 1));
  const corner = cornerIndex(dimension, box, layer, row, column);
  const first = patches + <usize>i32x4.extract_lane(corner, 0) * patchBytes(dimension);
  const second = patches + <usize>i32x4.extract_lane(corner, 2) * patchBytes(dimension);
  const inRow = fraction(row);
  const inColumn = fraction(column);
  gatherLayer(dimension, 0, first, second, inRow, inColumn);
  if (dimension == 2) {
    kick(2, box, pair, 0, v128.load(ROW_SLOPES));
    kick(2, box, pair, 1, v128.load(COLUMN_SLOPES));
    return;
  }
  gatherLayer(3, 16, first + layerBytes, second + layerBytes, inRow, inColumn);
  gatherLayer(3, 32, first + 2 * layerBytes, second + 2 * layerBytes, inRow, inColumn);
  const inLayer = fraction(layer);
  kick(3, box, pair, 0, slopeAcrossLayers(VALUES, inLayer));
  kick(3, box, pair, 1, valueAcrossLayers(ROW_SLOPES, inLayer));
  kick(3, box, pair, 2, valueAcrossLayers(COLUMN_SLOPES, inLayer));
}


@inline function drift(dimension: i32, box: usize, pair: usize, axis: i32): void {
  const velocity = v128.load(velocityAt(dimension, pair, axis));
  const moved = f64x2.add(v128.load(positionAt(pair, axis)), velocity);
  v128.store(positionAt(pair, axis), wrap(moved, axisOf(box, axis)));
}


@inline function push(
  dimension: i32,
  box: usize,
  particles: usize,
  pairs: i32,
  patches: usize,
): void {
  const layerBytes = <usize>axisOf(box, 0).stride * patchBytes(dimension);
  const end = particles + <usize>pairs * pairBytes(dimension);
  let pair = particles;
  do {
    gatherKick(dimension, box, pair, patches, layerBytes);
    pair += pairBytes(dimension);
  } while (pair < end);
  // Two short loops overlap their iterations better than one long one: a sixth less time.
  pair = particles;
  do {
    drift(dimension, box, pair, 0);
    drift(dimension, box, pair, 1);
    if (dimension == 3) drift(dimension, box, pair, 2);
    pair += pairBytes(dimension);
  } while (pair < end);
}

// One export per dimension: Binaryen would merge the arms of an `if` back into one slower loop.
export function volumePush2(box: usize, particles: usize, pairs: i32, patches: usize): void {
  push(2, box, particles, pairs, patches);
}

export function volumePush3(box: usize, particles: usize, pairs: i32, patches: usize): void {
  push(3, box, particles, pairs, patches);
}

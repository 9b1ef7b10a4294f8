// The periodic box of a 2D or 3D store, and positions in it.
//
// In single precision a position is fixed-point, so that its resolution is the same everywhere.
// The grids that particles touch have one ghost cell on each side, so no stencil wraps.
import { all, isSingle } from "../../math/lanes";
import { ROUNDER, mulAdd, splat } from "../../math/simd";

/** One axis, for one precision. A vector holds the same number in every lane. */
@unmanaged
export class Axis {
  /** The count of cells, and its inverse. */
  period: v128;
  inversePeriod: v128;
  /** The last position inside the box. */
  limit: v128;
  /** The bytes from one cell to the next in a grid with ghosts; integers in single precision. */
  stride: v128;
  /** The change of velocity per unit slope of the potential. */
  kick: v128;
  /** Added to positions by an observation, and taken off velocities at the start. */
  shift: v128;
  /** The rest is for fixed point: the bits below a cell, half a cell, and the cells in a unit. */
  fractionMask: v128;
  halfCell: v128;
  perUnit: v128;
  /** Adding `rounder` to a speed leaves it in the low bits, if its square is below `fastest`. */
  rounder: v128;
  fastest: v128;
  fractionBits: i32;
  cells: i32;
}

/** Three axes for doubles and three for floats follow this record. */
@unmanaged
export class Box {
  dimension: i32;
  single: bool;
  /** The cells that a particle covers along an axis: 1 nearest, 2 linear, 3 quadratic. */
  span: i32;
  /** What the kick reads: the patches in 2D, and the potential with ghosts in 3D. */
  table: usize;


  @inline get layers(): i32 {
    return this.dimension == 2 ? 1 : axisOf<f64>(this, 0).cells;
  }


  @inline get rows(): i32 {
    return axisOf<f64>(this, this.dimension - 2).cells;
  }


  @inline get columns(): i32 {
    return axisOf<f64>(this, this.dimension - 1).cells;
  }

  /** The first cell, a ghost, of a row of the grid with ghosts. */
  @inline paddedRow(layer: i32, row: i32): usize {
    return <usize>((layer * (this.rows + 2) + row) * (this.columns + 2));
  }
}

const RECORD_BYTES: usize = 192;
/** 2²²: half of what the significand of a float holds. */
const FASTEST_UNITS: f64 = 4194304.0;


@inline export function axisOf<T>(box: Box, axis: i32): Axis {
  const place = <usize>(axis + (isSingle<T>() ? 4 : 1));
  return changetype<Axis>(changetype<usize>(box) + place * RECORD_BYTES);
}

export function volumeBoxBytes(): usize {
  return 7 * RECORD_BYTES;
}

export function volumeSetBox(
  address: usize,
  dimension: i32,
  single: bool,
  span: i32,
  table: usize,
): void {
  const box = changetype<Box>(address);
  box.dimension = dimension;
  box.single = single;
  box.span = span;
  box.table = table;
}

/** `stride` is in cells of the grid with ghosts. */
export function volumeSetAxis(box: usize, axis: i32, cells: i32, stride: i32): void {
  const wide = axisOf<f64>(changetype<Box>(box), axis);
  wide.cells = cells;
  wide.period = splat(cells);
  wide.inversePeriod = splat(1.0 / cells);
  wide.limit = splat(cells * (1.0 - 0.5 * f64.EPSILON));
  wide.stride = splat(8.0 * stride);

  // The period stays within 2³⁰, so that a move cannot overflow. With 21 bits the rounder
  // serves up to two cells a step.
  const bits = min(21, clz(cells - 1) - 2);
  const unit = 1 << bits;
  const narrow = axisOf<f32>(changetype<Box>(box), axis);
  narrow.fractionBits = bits;
  narrow.period = all<f32>(cells);
  narrow.inversePeriod = all<f32>(1.0 / cells);
  narrow.limit = i32x4.splat((cells << bits) - 1);
  narrow.stride = i32x4.splat(4 * stride);
  narrow.fractionMask = i32x4.splat(unit - 1);
  narrow.halfCell = i32x4.splat(unit / 2);
  narrow.perUnit = all<f32>(1.0 / unit);
  narrow.rounder = all<f32>((3.0 * FASTEST_UNITS) / unit);
  narrow.fastest = all<f32>((FASTEST_UNITS * FASTEST_UNITS) / unit / unit);
}

export function volumeSetKick(box: usize, axis: i32, kick: f64): void {
  axisOf<f64>(changetype<Box>(box), axis).kick = splat(kick);
  axisOf<f32>(changetype<Box>(box), axis).kick = all<f32>(kick);
}

export function volumeSetShift(box: usize, axis: i32, shift: f64): void {
  axisOf<f64>(changetype<Box>(box), axis).shift = splat(shift);
  const narrow = axisOf<f32>(changetype<Box>(box), axis);
  narrow.shift = toFixedPoint(wrap(splat(shift), axisOf<f64>(changetype<Box>(box), axis)), narrow);
}

/** Brings doubles into the box from any distance. The clamp catches round-off, NaN and ∞. */
@inline export function wrap(position: v128, axis: Axis): v128 {
  const periods = f64x2.floor(f64x2.mul(position, axis.inversePeriod));
  const inside = f64x2.sub(position, f64x2.mul(periods, axis.period));
  return f64x2.pmin(f64x2.pmax(splat(0.0), inside), axis.limit);
}

/** Fixed-point positions one step on, unless `isDoubtful`. */
@inline function movedNearby(position: v128, velocity: v128, rounder: v128): v128 {
  return i32x4.add(position, i32x4.sub(f32x4.add(velocity, rounder), rounder));
}

/** A sign bit for each particle that has left the box, or is too fast for `movedNearby`. */
@inline function isDoubtful(moved: v128, velocity: v128, limit: v128, fastest: v128): v128 {
  const tooFast = f32x4.ge(f32x4.mul(velocity, velocity), fastest);
  return v128.or(v128.or(moved, i32x4.sub(limit, moved)), tooFast);
}

/** Fixed-point positions one step on and inside the box, at any speed. */
@inline function movedAndWrapped(position: v128, velocity: v128, axis: Axis): v128 {
  const limit = axis.limit;
  const turns = f32x4.nearest(f32x4.mul(velocity, axis.inversePeriod));
  const rest = f32x4.div(f32x4.sub(velocity, f32x4.mul(turns, axis.period)), axis.perUnit);
  const period = i32x4.add(limit, i32x4.splat(1));
  let inside = i32x4.add(position, i32x4.trunc_sat_f32x4_s(f32x4.nearest(rest)));
  inside = i32x4.add(inside, v128.and(period, i32x4.shr_s(inside, 31)));
  inside = i32x4.sub(inside, v128.and(period, i32x4.gt_s(inside, limit)));
  return i32x4.min_u(inside, limit);
}

/**
 * Positions one step on, inside the box. Few leave it in a step, so this tests for that and seldom
 * wraps. The last three arguments are the axis's own, which a loop loads once.
 */
@inline export function drifted<T>(
  position: v128,
  velocity: v128,
  axis: Axis,
  limit: v128,
  rounder: v128,
  fastest: v128,
): v128 {
  let moved = isSingle<T>()
    ? movedNearby(position, velocity, rounder)
    : f64x2.add(position, velocity);
  if (isSingle<T>()) {
    if (i32x4.bitmask(isDoubtful(moved, velocity, limit, fastest)))
      moved = movedAndWrapped(position, velocity, axis);
  } else {
    // As unsigned integers, the negative numbers and NaN lie above any limit.
    if (i64x2.bitmask(v128.or(moved, i64x2.sub(limit, moved)))) moved = wrap(moved, axis);
  }
  return moved;
}

/** Positions moved by the axis's shift. Doubles may then lie outside the box. */
@inline export function shifted<T>(position: v128, shift: v128, limit: v128): v128 {
  if (!isSingle<T>()) return f64x2.add(position, shift);
  const moved = i32x4.add(position, shift);
  return i32x4.min_u(moved, i32x4.add(moved, v128.not(limit)));
}

/** Two doubles inside the box as fixed-point positions, in the low lanes and again in the high. */
@inline export function toFixedPoint(position: v128, narrow: Axis): v128 {
  const unit = 1 << narrow.fractionBits;
  const units = mulAdd(position, splat(unit), splat(ROUNDER));
  return i32x4.min_u(i32x4.shuffle(units, units, 0, 2, 0, 2), narrow.limit);
}


@inline export function halfCellOn<T>(position: v128, axis: Axis): v128 {
  return isSingle<T>() ? i32x4.add(position, axis.halfCell) : f64x2.add(position, splat(0.5));
}

/** How far into its cell a position lies, from 0 to 1. */
@inline export function fraction<T>(position: v128, axis: Axis): v128 {
  if (!isSingle<T>()) return f64x2.sub(position, f64x2.floor(position));
  return f32x4.mul(f32x4.convert_i32x4_s(v128.and(position, axis.fractionMask)), axis.perUnit);
}


@inline function offsetAlong<T>(position: v128, axis: Axis): v128 {
  if (!isSingle<T>()) return f64x2.mul(f64x2.floor(position), axis.stride);
  return i32x4.mul(i32x4.shr_u(position, axis.fractionBits), axis.stride);
}

/**
 * In the low 32 bits of each lane, the byte offset in a grid of T with ghosts of the lowest of the
 * 3×3(×3) cells around the particle. `layer` is ignored in 2D.
 */
@inline export function cornerOffsets<T>(
  dimension: i32,
  box: Box,
  layer: v128,
  row: v128,
  column: v128,
): v128 {
  const ofRow = offsetAlong<T>(row, axisOf<T>(box, dimension - 2));
  if (isSingle<T>()) {
    const ofColumn = i32x4.shl(i32x4.shr_u(column, axisOf<T>(box, dimension - 1).fractionBits), 2);
    const inLayer = i32x4.add(ofRow, ofColumn);
    return dimension == 2 ? inLayer : i32x4.add(inLayer, offsetAlong<T>(layer, axisOf<T>(box, 0)));
  }
  const ofColumn = offsetAlong<T>(column, axisOf<T>(box, dimension - 1));
  const inLayer = f64x2.add(f64x2.add(ofRow, splat(ROUNDER)), ofColumn);
  return dimension == 2 ? inLayer : f64x2.add(inLayer, offsetAlong<T>(layer, axisOf<T>(box, 0)));
}

// The particle loops in double precision, two particles at a time.
import { highLanes, lowLanes, mulAdd, ROUNDER, splat } from "../../math/simd";
import { ROW_SHIFT, LineStore, TRANSVERSE, wrap } from "./store";

/** Added to a position, this rounds it to a row and leaves that row's address in the low bits. */
@inline function rowFinder(table: usize): v128 {
  return splat(ROUNDER + <f64>(table >> ROW_SHIFT));
}

/** The offset of each position from its row, from −½ to ½. */
@inline function offsetIn(found: v128, finder: v128, position: v128): v128 {
  return f64x2.sub(position, f64x2.sub(found, finder));
}

/** The kick at two positions. */
@inline function gatherKick(degree: i32, position: v128, finder: v128): v128 {
  const found = f64x2.add(position, finder);
  const offset = offsetIn(found, finder, position);
  const rows = i64x2.shl(found, ROW_SHIFT);
  const rowA = <usize>i32x4.extract_lane(rows, 0);
  const rowB = <usize>i32x4.extract_lane(rows, 2);
  const a = v128.load(rowA);
  const b = v128.load(rowB);
  let slope = highLanes(a, b);
  if (degree == 2)
    slope = mulAdd(lowLanes(v128.load(rowA, 16), v128.load(rowB, 16)), offset, slope);
  return mulAdd(slope, offset, lowLanes(a, b));
}

/** What one row of the gyration's matrix adds to a component of the velocity. */
@inline function turn(row: usize, x: v128, y: v128, z: v128): v128 {
  const fromZ = f64x2.mul(v128.load64_splat(row, 16), z);
  return mulAdd(v128.load64_splat(row), x, mulAdd(v128.load64_splat(row, 8), y, fromZ));
}

/** Boris's step: half the kick, the rotation, and the other half. Returns the x component. */
@inline function gyrate(
  matrix: usize,
  across: usize,
  stride: usize,
  along: v128,
  kick: v128,
): v128 {
  const half = f64x2.mul(kick, splat(0.5));
  const x = f64x2.add(along, half);
  const y = v128.load(across);
  const z = v128.load(across + stride);
  v128.store(across, f64x2.add(y, turn(matrix + 24, x, y, z)));
  v128.store(across + stride, f64x2.add(z, turn(matrix + 48, x, y, z)));
  return f64x2.add(f64x2.add(x, turn(matrix, x, y, z)), half);
}

/**
 * Kicks and drifts the particles whose positions lie between two addresses. With `bounded`, a pair
 * of which one would pass an end is flagged, and does not drift.
 */
@inline export function pushPairs(
  degree: i32,
  bounded: bool,
  magnetised: bool,
  line: LineStore,
  from: usize,
  to: usize,
): void {
  const stride = line.stride;
  const matrix = line.gyration;
  const finder = rowFinder(line.kicks);
  const shift = splat(line.kickShift);
  const lowest = splat(line.lowest);
  const highest = splat(bounded ? line.highest : line.cells);
  let flagged = line.flagged;
  let at = from;
  do {
    let position = v128.load(at);
    const kick = gatherKick(degree, f64x2.add(position, shift), finder);
    let velocity = v128.load(at + stride);
    if (magnetised) velocity = gyrate(matrix, at + stride * TRANSVERSE, stride, velocity, kick);
    else velocity = f64x2.add(velocity, kick);
    position = f64x2.add(position, velocity);
    if (!bounded) position = wrap(position, highest);
    v128.store(at + stride, velocity);
    if (
      bounded &&
      i64x2.bitmask(v128.or(f64x2.sub(position, lowest), f64x2.sub(highest, position)))
    ) {
      store<usize>(flagged, at);
      flagged += 4;
    } else v128.store(at, position);
  } while ((at += 16) < to);
  if (bounded) line.flaggedEnd = flagged;
}

/** Adds q, q·f and q·f², up to the power `order`, to the rows of two particles. */
@inline function depositPowerSums(order: i32, rowA: usize, rowB: usize, q: v128, f: v128): void {
  const first = f64x2.mul(q, f);
  v128.store(rowA, f64x2.add(v128.load(rowA), lowLanes(q, first)));
  v128.store(rowB, f64x2.add(v128.load(rowB), highLanes(q, first)));
  if (order < 2) return;
  const second = f64x2.mul(first, f);
  store<f64>(rowA, load<f64>(rowA, 16) + f64x2.extract_lane(second, 0), 16);
  store<f64>(rowB, load<f64>(rowB, 16) + f64x2.extract_lane(second, 1), 16);
}

/** Deposits the weights, and with `moments` w·v and w·v² too, of `bytes` of each array. */
@inline export function depositPairs(
  order: i32,
  moments: bool,
  line: LineStore,
  positions: usize,
  velocities: usize,
  weights: usize,
  bytes: usize,
): void {
  const finder = rowFinder(line.sums);
  const plane = line.plane;
  let at: usize = 0;
  do {
    const position = v128.load(positions + at);
    const weight = v128.load(weights + at);
    const found = f64x2.add(position, finder);
    const rows = i64x2.shl(found, ROW_SHIFT);
    const rowA = <usize>i32x4.extract_lane(rows, 0);
    const rowB = <usize>i32x4.extract_lane(rows, 2);
    if (moments && order == 0) {
      // The nearest shape needs no offset, so one row holds the power sums of the velocity.
      depositPowerSums(2, rowA, rowB, weight, v128.load(velocities + at));
      continue;
    }
    const offset = offsetIn(found, finder, position);
    depositPowerSums(order, rowA, rowB, weight, offset);
    if (!moments) continue;
    const velocity = v128.load(velocities + at);
    const current = f64x2.mul(weight, velocity);
    depositPowerSums(order, rowA + plane, rowB + plane, current, offset);
    depositPowerSums(
      order,
      rowA + 2 * plane,
      rowB + 2 * plane,
      f64x2.mul(current, velocity),
      offset,
    );
  } while ((at += 16) < bytes);
}

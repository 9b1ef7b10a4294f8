// The particle loops in double precision, two particles at a time.
import { highLanes, lowLanes, mulAdd, ROUNDER, splat } from "../../math/simd";
import { ROW_SHIFT, LineStore, wrap } from "./store";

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

/** Kicks and drifts the particles whose positions lie between two addresses. */
@inline export function pushPairs(degree: i32, line: LineStore, from: usize, to: usize): void {
  const stride = line.stride;
  const finder = rowFinder(line.kicks);
  const shift = splat(line.kickShift);
  const period = splat(line.cells);
  let at = from;
  do {
    let position = v128.load(at);
    const kick = gatherKick(degree, f64x2.add(position, shift), finder);
    const velocity = f64x2.add(v128.load(at + stride), kick);
    position = wrap(f64x2.add(position, velocity), period);
    v128.store(at + stride, velocity);
    v128.store(at, position);
  } while ((at += 16) < to);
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

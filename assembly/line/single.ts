// The particle loops in single precision, four particles at a time. Positions are fixed-point, so
// their resolution is the same everywhere; floating positions would drift.
import { highLanes, lowLanes, splat } from "../simd-math";
import { Swarm, wrap } from "./swarm";

/** A row of four floats. */
const ROW_SHIFT: i32 = 4;

/** Stored units per cell. */
@inline export function unitOf(swarm: Swarm): i32 {
  return 1 << swarm.fractionBits;
}

/** A position in cells as a stored one, wrapped from any distance. */
function toFixedPoint(swarm: Swarm, position: f64): i32 {
  const wrapped = f64x2.extract_lane(wrap(splat(position), splat(swarm.cells)), 0);
  return <i32>nearest(wrapped * unitOf(swarm));
}

/** The addresses of the rows nearest to four positions. `start` is half a cell. */
@inline function rowsOf(position: v128, start: v128, fractionBits: i32, table: v128): v128 {
  return i32x4.add(
    i32x4.shl(i32x4.shr_u(i32x4.add(position, start), fractionBits), ROW_SHIFT),
    table,
  );
}

/** The offsets from those rows: `lift` moves the fraction to the top, where its sign shows. */
@inline function offsetsOf(position: v128, lift: v128): v128 {
  return f32x4.mul(
    f32x4.convert_i32x4_s(i32x4.mul(position, lift)),
    f32x4.splat(1.0 / 4294967296.0),
  );
}

/** The kick from four rows, at four offsets. */
@inline function gatherKick(degree: i32, rows: v128, offset: v128): v128 {
  const a = v128.load(i32x4.extract_lane(rows, 0));
  const b = v128.load(i32x4.extract_lane(rows, 1));
  const c = v128.load(i32x4.extract_lane(rows, 2));
  const d = v128.load(i32x4.extract_lane(rows, 3));
  const ab = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const cd = f32x4.shuffle(c, d, 0, 4, 1, 5);
  let slope = highLanes(ab, cd);
  if (degree == 2) {
    const curvature = lowLanes(f32x4.shuffle(a, b, 2, 6, 3, 7), f32x4.shuffle(c, d, 2, 6, 3, 7));
    slope = f32x4.add(slope, f32x4.mul(curvature, offset));
  }
  return f32x4.add(lowLanes(ab, cd), f32x4.mul(slope, offset));
}

/** Drifts four particles one at a time, which holds at any speed. */
export function driftAndWrap(swarm: Swarm, from: usize): void {
  for (let at = from; at < from + 16; at += 4) {
    const position = <f64>load<i32>(swarm.position + at) / unitOf(swarm);
    store<i32>(swarm.position + at, toFixedPoint(swarm, position + load<f32>(swarm.velocity + at)));
  }
}

/** Kicks the particles between two byte offsets. */
@inline export function kickQuads(degree: i32, swarm: Swarm, from: usize, to: usize): void {
  const positions = swarm.position;
  const velocities = swarm.velocity;
  const bits = swarm.fractionBits;
  const table = i32x4.splat(<i32>swarm.narrowKicks);
  const shift = i32x4.splat(<i32>(swarm.kickShift * unitOf(swarm)));
  const half = i32x4.splat(unitOf(swarm) >> 1);
  const lift = i32x4.splat(1 << (32 - bits));
  let at = from;
  do {
    const position = i32x4.add(v128.load(positions + at), shift);
    const kick = gatherKick(degree, rowsOf(position, half, bits, table), offsetsOf(position, lift));
    v128.store(velocities + at, f32x4.add(v128.load(velocities + at), kick));
  } while ((at += 16) < to);
}

/**
 * Drifts the particles between two byte offsets. It stops at four of which one leaves the box, and
 * returns their offset: a call in this loop would spill its constants.
 */
export function driftQuads(swarm: Swarm, from: usize, to: usize): usize {
  const positions = swarm.position;
  const velocities = swarm.velocity;
  const unit = f32x4.splat(<f32>unitOf(swarm));
  const period = i32x4.splat(swarm.cells << swarm.fractionBits);
  let at = from;
  do {
    const move = f32x4.nearest(f32x4.mul(v128.load(velocities + at), unit));
    const moved = i32x4.add(v128.load(positions + at), i32x4.trunc_sat_f32x4_s(move));
    if (i32x4.bitmask(v128.or(moved, i32x4.sub(period, moved))) != 0) break;
    v128.store(positions + at, moved);
  } while ((at += 16) < to);
  return at;
}

/** Adds four floats to a row. */
@inline function addToRow(row: i32, values: v128): void {
  v128.store(row, f32x4.add(v128.load(row), values));
}

/** Adds q, q·f and q·f² to the rows of four particles. A row's fourth float is never read. */
@inline function depositPowerSums(rows: v128, q: v128, f: v128): void {
  const first = f32x4.mul(q, f);
  const second = f32x4.mul(first, f);
  const low = f32x4.shuffle(q, first, 0, 4, 1, 5);
  const high = f32x4.shuffle(q, first, 2, 6, 3, 7);
  addToRow(i32x4.extract_lane(rows, 0), f32x4.shuffle(low, second, 0, 1, 4, 4));
  addToRow(i32x4.extract_lane(rows, 1), f32x4.shuffle(low, second, 2, 3, 5, 5));
  addToRow(i32x4.extract_lane(rows, 2), f32x4.shuffle(high, second, 0, 1, 6, 6));
  addToRow(i32x4.extract_lane(rows, 3), f32x4.shuffle(high, second, 2, 3, 7, 7));
}

/** Deposits the weights, and with `moments` w·v and w·v² too, between two byte offsets. */
@inline export function depositQuads(
  nearestShape: bool,
  moments: bool,
  swarm: Swarm,
  from: usize,
  to: usize,
): void {
  const positions = swarm.position;
  const velocities = swarm.velocity;
  const weights = swarm.weight;
  const bits = swarm.fractionBits;
  const table = i32x4.splat(<i32>swarm.narrowSums);
  const plane = i32x4.splat(swarm.rows << ROW_SHIFT);
  const half = i32x4.splat(unitOf(swarm) >> 1);
  const lift = i32x4.splat(1 << (32 - bits));
  let at = from;
  do {
    const position = v128.load(positions + at);
    const weight = v128.load(weights + at);
    const rows = rowsOf(position, half, bits, table);
    if (moments && nearestShape) {
      depositPowerSums(rows, weight, v128.load(velocities + at));
      continue;
    }
    const offset = offsetsOf(position, lift);
    depositPowerSums(rows, weight, offset);
    if (!moments) continue;
    const velocity = v128.load(velocities + at);
    const current = f32x4.mul(weight, velocity);
    const currentRows = i32x4.add(rows, plane);
    depositPowerSums(currentRows, current, offset);
    depositPowerSums(i32x4.add(currentRows, plane), f32x4.mul(current, velocity), offset);
  } while ((at += 16) < to);
}

/** Copies the kick table into floats. */
export function narrowKickTable(swarm: Swarm): void {
  for (let at: usize = 0; at < swarm.plane; at += 16) {
    v128.store_lane<u64>(
      swarm.narrowKicks + (at >> 1),
      f32x4.demote_f64x2_zero(v128.load(swarm.kicks + at)),
      0,
    );
  }
}

/** Moves the partial sums into the doubles, before they grow enough to lose digits. */
export function flushSums(swarm: Swarm, planes: i32): void {
  const wide = swarm.sums;
  const narrow = swarm.narrowSums;
  const bytes = swarm.plane * planes;
  for (let at: usize = 0; at < bytes; at += 16) {
    const partial = f64x2.promote_low_f32x4(v128.load_zero<u64>(narrow + (at >> 1)));
    v128.store(wide + at, f64x2.add(v128.load(wide + at), partial));
  }
  memory.fill(narrow, 0, bytes >> 1);
}

// The particle loops in single precision, four particles at a time. Positions are fixed-point, so
// their resolution is the same everywhere; floating positions would drift.
import { highLanes, lowLanes, splat } from "../../math/simd";
import { LineStore, TRANSVERSE, wrap } from "./store";

/** A row of four floats. */
const ROW_SHIFT: i32 = 4;

/** Stored units per cell. */
@inline export function unitOf(line: LineStore): i32 {
  return 1 << line.fractionBits;
}

/** A position in cells as a stored one, wrapped from any distance. */
function toFixedPoint(line: LineStore, position: f64): i32 {
  const wrapped = f64x2.extract_lane(wrap(splat(position), splat(line.cells)), 0);
  return <i32>nearest(wrapped * unitOf(line));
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
export function driftAndWrap(line: LineStore, from: usize): void {
  for (let at = from; at < from + 16; at += 4) {
    const position = <f64>load<i32>(at) / unitOf(line);
    store<i32>(at, toFixedPoint(line, position + load<f32>(at + line.stride)));
  }
}

/** What one row of the gyration's matrix adds to a component of the velocity. */
@inline function turn(row: usize, x: v128, y: v128, z: v128): v128 {
  const fromX = f32x4.mul(v128.load32_splat(row), x);
  const fromY = f32x4.mul(v128.load32_splat(row, 4), y);
  return f32x4.add(f32x4.add(fromX, fromY), f32x4.mul(v128.load32_splat(row, 8), z));
}

/** Boris's step, by the matrix in floats. Returns the x component. */
@inline function gyrate(
  matrix: usize,
  across: usize,
  stride: usize,
  along: v128,
  kick: v128,
): v128 {
  const half = f32x4.mul(kick, f32x4.splat(0.5));
  const x = f32x4.add(along, half);
  const y = v128.load(across);
  const z = v128.load(across + stride);
  v128.store(across, f32x4.add(y, turn(matrix + 12, x, y, z)));
  v128.store(across + stride, f32x4.add(z, turn(matrix + 24, x, y, z)));
  return f32x4.add(f32x4.add(x, turn(matrix, x, y, z)), half);
}

/** Kicks the particles between two addresses. */
@inline export function kickQuads(
  degree: i32,
  magnetised: bool,
  line: LineStore,
  from: usize,
  to: usize,
): void {
  const stride = line.stride;
  const matrix = line.gyration + 72;
  const bits = line.fractionBits;
  const table = i32x4.splat(<i32>line.narrowKicks);
  const shift = i32x4.splat(<i32>(line.kickShift * unitOf(line)));
  const half = i32x4.splat(unitOf(line) >> 1);
  const lift = i32x4.splat(1 << (32 - bits));
  let at = from;
  do {
    const position = i32x4.add(v128.load(at), shift);
    const kick = gatherKick(degree, rowsOf(position, half, bits, table), offsetsOf(position, lift));
    let velocity = v128.load(at + stride);
    if (magnetised) velocity = gyrate(matrix, at + stride * TRANSVERSE, stride, velocity, kick);
    else velocity = f32x4.add(velocity, kick);
    v128.store(at + stride, velocity);
  } while ((at += 16) < to);
}

/**
 * Drifts the particles between two addresses. It stops at four of which one leaves the box, and
 * returns their address: a call in this loop would spill its constants.
 */
export function driftQuads(line: LineStore, from: usize, to: usize): usize {
  const stride = line.stride;
  const unit = f32x4.splat(<f32>unitOf(line));
  const period = i32x4.splat(line.cells << line.fractionBits);
  let at = from;
  do {
    const move = f32x4.nearest(f32x4.mul(v128.load(at + stride), unit));
    const moved = i32x4.add(v128.load(at), i32x4.trunc_sat_f32x4_s(move));
    if (i32x4.bitmask(v128.or(moved, i32x4.sub(period, moved))) != 0) break;
    v128.store(at, moved);
  } while ((at += 16) < to);
  return at;
}

/** Drifts the particles between two addresses, but flags four of which one would pass an end. */
export function driftQuadsWithin(line: LineStore, from: usize, to: usize): void {
  const stride = line.stride;
  const unit = f32x4.splat(<f32>unitOf(line));
  const lowest = i32x4.splat(<i32>(line.lowest * unitOf(line)));
  const highest = i32x4.splat(<i32>(line.highest * unitOf(line)));
  let flagged = line.flagged;
  let at = from;
  do {
    const move = f32x4.nearest(f32x4.mul(v128.load(at + stride), unit));
    const moved = i32x4.add(v128.load(at), i32x4.trunc_sat_f32x4_s(move));
    if (i32x4.bitmask(v128.or(i32x4.lt_s(moved, lowest), i32x4.gt_s(moved, highest))) != 0) {
      store<usize>(flagged, at);
      flagged += 4;
    } else v128.store(at, moved);
  } while ((at += 16) < to);
  line.flaggedEnd = flagged;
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

/** Deposits the weights, and with `moments` w·v and w·v² too, between two addresses. */
@inline export function depositQuads(
  nearestShape: bool,
  moments: bool,
  line: LineStore,
  from: usize,
  to: usize,
): void {
  const stride = line.stride;
  const bits = line.fractionBits;
  const table = i32x4.splat(<i32>line.narrowSums);
  const plane = i32x4.splat(line.rows << ROW_SHIFT);
  const half = i32x4.splat(unitOf(line) >> 1);
  const lift = i32x4.splat(1 << (32 - bits));
  let at = from;
  do {
    const position = v128.load(at);
    const weight = v128.load(at + 2 * stride);
    const rows = rowsOf(position, half, bits, table);
    if (moments && nearestShape) {
      depositPowerSums(rows, weight, v128.load(at + stride));
      continue;
    }
    const offset = offsetsOf(position, lift);
    depositPowerSums(rows, weight, offset);
    if (!moments) continue;
    const velocity = v128.load(at + stride);
    const current = f32x4.mul(weight, velocity);
    const currentRows = i32x4.add(rows, plane);
    depositPowerSums(currentRows, current, offset);
    depositPowerSums(i32x4.add(currentRows, plane), f32x4.mul(current, velocity), offset);
  } while ((at += 16) < to);
}

/** Copies the kick table into floats. */
export function narrowKickTable(line: LineStore): void {
  for (let at: usize = 0; at < line.plane; at += 16) {
    v128.store_lane<u64>(
      line.narrowKicks + (at >> 1),
      f32x4.demote_f64x2_zero(v128.load(line.kicks + at)),
      0,
    );
  }
}

/** Moves the partial sums into the doubles, before they grow enough to lose digits. */
export function flushSums(line: LineStore, planes: i32): void {
  const wide = line.sums;
  const narrow = line.narrowSums;
  const bytes = line.plane * planes;
  for (let at: usize = 0; at < bytes; at += 16) {
    const partial = f64x2.promote_low_f32x4(v128.load_zero<u64>(narrow + (at >> 1)));
    v128.store(wide + at, f64x2.add(v128.load(wide + at), partial));
  }
  memory.fill(narrow, 0, bytes >> 1);
}

// The (¼, ½, ¼) filter along every axis of a periodic 2D or 3D grid, in one pass over memory.
import { splat, straddle } from "../math/simd";
import { bytesOf, periodic } from "../memory";


@inline function blend(below: v128, own: v128, above: v128): v128 {
  return f64x2.add(f64x2.add(below, above), f64x2.add(own, own));
}


@inline function acrossRows(at: usize, down: usize, up: usize): v128 {
  return blend(v128.load(at + down), v128.load(at), v128.load(at + up));
}

/** A pair of cells blended with those at the given byte offsets in other rows and layers. */
@inline function across(
  layered: bool,
  at: usize,
  down: usize,
  up: usize,
  back: usize,
  front: usize,
): v128 {
  const own = acrossRows(at, down, up);
  return layered
    ? blend(acrossRows(at + back, down, up), own, acrossRows(at + front, down, up))
    : own;
}

/** The inner cells go in pairs. Where those overrun, the row's last cell mends it. */
@inline function smoothRow(
  layered: bool,
  out: usize,
  values: usize,
  last: usize,
  down: usize,
  up: usize,
  back: usize,
  front: usize,
): void {
  const scale = splat(layered ? 1.0 / 64.0 : 1.0 / 16.0);
  const start = across(layered, values, down, up, back, front);
  let left = start;
  let at: usize = 8;
  do {
    const right = across(layered, values + at + 8, down, up, back, front);
    v128.store(out + at, f64x2.mul(blend(left, straddle(left, right), right), scale));
    left = right;
  } while ((at += 16) < last);
  const end = across(layered, values + last - 8, down, up, back, front);
  const ends = f64x2.mul(blend(end, straddle(end, start), start), scale);
  v128.store64_lane(out + last, ends, 0);
  v128.store64_lane(out, ends, 1);
}

/** Filters the rows from `firstRow` up to `endRow`, counted through all layers. 2D has one layer. */
export function smoothRows(
  out: usize,
  values: usize,
  layers: i32,
  rows: i32,
  columns: i32,
  firstRow: i32,
  endRow: i32,
): void {
  const last = bytesOf(columns - 1);
  for (let index = firstRow; index < endRow; index++) {
    const layer = index / rows;
    const row = index - layer * rows;
    const at = bytesOf(index * columns);
    const down = bytesOf((periodic(row - 1, rows) - row) * columns);
    const up = bytesOf((periodic(row + 1, rows) - row) * columns);
    const back = bytesOf((periodic(layer - 1, layers) - layer) * rows * columns);
    const front = bytesOf((periodic(layer + 1, layers) - layer) * rows * columns);
    if (layers > 1) smoothRow(true, out + at, values + at, last, down, up, back, front);
    else smoothRow(false, out + at, values + at, last, down, up, 0, 0);
  }
}

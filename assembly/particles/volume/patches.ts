// In 2D: within one cell, the quadratic spline through the potential is a polynomial in the two
// fractions, a patch. Fitting it once per cell halves the arithmetic that each particle needs. With
// cij the coefficient of rowⁱ·columnʲ, a patch holds c01 c02 c11 c12 c21 c22 c10 c20.
import { after, before } from "../../fields/multigrid/level";
import { isSingle, plus, times, transposed } from "../../math/lanes";
import { highLanes, lowLanes, splat } from "../../math/simd";
import { bytesOf } from "../../memory";
import { Box } from "./box";
import { IN_COLUMN, IN_ROW, cornerOf, kickAlong } from "./located";


@inline function constantTerm(below: f64, own: f64): f64 {
  return 0.5 * (below + own);
}

/** The linear and the square term along the rows, in the two lanes. */
@inline function higherTerms(below: f64, own: f64, above: f64): v128 {
  return f64x2(own - below, 0.5 * (above - own - (own - below)));
}


@inline function storeFour<T>(out: usize, first: v128, second: v128): void {
  if (isSingle<T>()) {
    v128.store(out, lowLanes(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second)));
    return;
  }
  v128.store(out, first);
  v128.store(out, second, 16);
}

/** Fits the patches of one row, whose potential lies at `own` between that of two other rows. */
function fitRow<T>(patch: usize, below: usize, own: usize, above: usize, columns: i32): void {
  const half = splat(0.5);
  const last = (<usize>(columns - 1)) << 3;
  let leftConstant = constantTerm(load<f64>(below + last), load<f64>(own + last));
  let left = higherTerms(load<f64>(below + last), load<f64>(own + last), load<f64>(above + last));
  let middleConstant = constantTerm(load<f64>(below), load<f64>(own));
  let middle = higherTerms(load<f64>(below), load<f64>(own), load<f64>(above));
  let column = 0;
  do {
    const next = (<usize>after(column, columns)) << 3;
    const rightConstant = constantTerm(load<f64>(below + next), load<f64>(own + next));
    const right = higherTerms(
      load<f64>(below + next),
      load<f64>(own + next),
      load<f64>(above + next),
    );
    const linear = f64x2.sub(middle, left);
    const square = f64x2.mul(half, f64x2.sub(f64x2.sub(right, middle), linear));
    const constant = f64x2.mul(half, f64x2.add(left, middle));
    storeFour<T>(
      patch,
      higherTerms(leftConstant, middleConstant, rightConstant),
      lowLanes(linear, square),
    );
    storeFour<T>(patch + 4 * sizeof<T>(), highLanes(linear, square), constant);
    patch += 8 * sizeof<T>();
    leftConstant = middleConstant;
    left = middle;
    middleConstant = rightConstant;
    middle = right;
  } while (++column < columns);
}

/** Fits one of `parts` shares of the patches, each at the lowest corner of its cell's stencil. */
export function volumeFitPatches(address: usize, potential: usize, part: i32, parts: i32): void {
  const box = changetype<Box>(address);
  const rows = box.rows;
  const columns = box.columns;
  const end = (rows * (part + 1)) / parts;
  for (let row = (rows * part) / parts; row < end; row++) {
    const below = potential + bytesOf(before(row, rows) * columns);
    const own = potential + bytesOf(row * columns);
    const above = potential + bytesOf(after(row, rows) * columns);
    const first = box.paddedRow(0, row) * 8;
    if (box.single) fitRow<f32>(box.table + first * 4, below, own, above, columns);
    else fitRow<f64>(box.table + first * 8, below, own, above, columns);
  }
}


@inline function parabola<T>(constant: v128, linear: v128, square: v128, at: v128): v128 {
  return plus<T>(constant, times<T>(plus<T>(linear, times<T>(square, at)), at));
}


@inline function parabolaSlope<T>(linear: v128, square: v128, at: v128): v128 {
  const bend = times<T>(square, at);
  return plus<T>(plus<T>(linear, bend), bend);
}

/** Kicks a group by the slopes of its patches. */
@inline export function kickByPatches<T>(box: Box, group: usize, located: usize): void {
  const row = v128.load(located, IN_ROW);
  const column = v128.load(located, IN_COLUMN);
  const a = cornerOf<T>(located, 0);
  const b = cornerOf<T>(located, 1);
  const c = isSingle<T>() ? cornerOf<T>(located, 2) : a;
  const d = isSingle<T>() ? cornerOf<T>(located, 3) : b;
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
  kickAlong<T>(2, box, group, 0, rowSlope);
  kickAlong<T>(2, box, group, 1, columnSlope);
}

// Within one cell of one layer, the quadratic spline through the potential is a polynomial in the
// two fractions: a patch. Fitting it once per cell halves the arithmetic that each particle needs.
import { after, before } from "../../fields/multigrid/level";
import { isSingle } from "../../math/lanes";
import { highLanes, lowLanes, splat } from "../../math/simd";
import { bytesOf, periodic } from "../../memory";
import { Box } from "./box";

/**
 * With cij the coefficient of rowⁱ·columnʲ, a patch holds c01 c02 c11 c12 c21 c22 c10 c20, and in
 * 3D also c00.
 */
@inline export function patchLength(dimension: i32): usize {
  return dimension == 2 ? 8 : 9;
}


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
function fitRow<T>(
  dimension: i32,
  patch: usize,
  below: usize,
  own: usize,
  above: usize,
  columns: i32,
): void {
  const half = splat(0.5);
  const last = (<usize>(columns - 1)) << 3;
  let leftConstant = constantTerm(load<f64>(below + last), load<f64>(own + last));
  let left = higherTerms(load<f64>(below + last), load<f64>(own + last), load<f64>(above + last));
  let middleConstant = constantTerm(load<f64>(below), load<f64>(own));
  let middle = higherTerms(load<f64>(below), load<f64>(own), load<f64>(above));
  const bytes = patchLength(dimension) * sizeof<T>();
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
    if (dimension == 3)
      store<T>(patch, <T>constantTerm(leftConstant, middleConstant), 8 * sizeof<T>());
    patch += bytes;
    leftConstant = middleConstant;
    left = middle;
    middleConstant = rightConstant;
    middle = right;
  } while (++column < columns);
}

/** Fits one of `parts` shares of the patches, each at the lowest corner of its cell's stencil. */
export function volumeFitPatches(address: usize, potential: usize, part: i32, parts: i32): void {
  const box = changetype<Box>(address);
  const dimension = box.dimension;
  const rows = box.rows;
  const columns = box.columns;
  const allRows = dimension == 2 ? rows : rows * (box.layers + 2);
  const end = (allRows * (part + 1)) / parts;
  for (let index = (allRows * part) / parts; index < end; index++) {
    const layer = index / rows;
    const row = index % rows;
    const source = potential + bytesOf(periodic(layer - 1, box.layers) * rows * columns);
    const below = source + bytesOf(before(row, rows) * columns);
    const own = source + bytesOf(row * columns);
    const above = source + bytesOf(after(row, rows) * columns);
    const first = box.paddedRow(layer, row) * patchLength(dimension);
    if (box.single) fitRow<f32>(dimension, box.patches + first * 4, below, own, above, columns);
    else fitRow<f64>(dimension, box.patches + first * 8, below, own, above, columns);
  }
}

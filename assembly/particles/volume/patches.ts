// Within one cell of one layer, the quadratic spline through the potential is a polynomial in the
// two fractions: a patch. Fitting it once per cell halves the arithmetic that each particle needs.
import { highLanes, lowLanes, splat } from "../../math/simd";
import { axisOf } from "./layout";
import { after, before } from "../../fields/multigrid/level";

/**
 * With cij the coefficient of rowⁱ·columnʲ, a patch holds c01 c02 c11 c12 c21 c22 c10 c20, and in
 * 3D also c00. In 2D that is one cache line.
 */
@inline export function patchBytes(dimension: i32): usize {
  return dimension == 2 ? 64 : 72;
}


@inline function constantTerm(below: f64, own: f64): f64 {
  return 0.5 * (below + own);
}

/** The linear and the square term along the rows, in the two lanes. */
@inline function higherTerms(below: f64, own: f64, above: f64): v128 {
  return f64x2(own - below, 0.5 * (above - own - (own - below)));
}

/** Fits the patches of one row, whose potential lies at `own` between that of two other rows. */
@inline function fitRow(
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
  for (let column = 0; column < columns; column++, patch += patchBytes(dimension)) {
    const next = (<usize>after(column, columns)) << 3;
    const rightConstant = constantTerm(load<f64>(below + next), load<f64>(own + next));
    const right = higherTerms(
      load<f64>(below + next),
      load<f64>(own + next),
      load<f64>(above + next),
    );
    const linear = f64x2.sub(middle, left);
    const square = f64x2.mul(half, f64x2.sub(f64x2.sub(right, middle), linear));
    v128.store(patch, higherTerms(leftConstant, middleConstant, rightConstant));
    v128.store(patch, lowLanes(linear, square), 16);
    v128.store(patch, highLanes(linear, square), 32);
    v128.store(patch, f64x2.mul(half, f64x2.add(left, middle)), 48);
    if (dimension == 3) store<f64>(patch, constantTerm(leftConstant, middleConstant), 64);
    leftConstant = middleConstant;
    left = middle;
    middleConstant = rightConstant;
    middle = right;
  }
}

/** Fits a patch to every cell, each at the index of the lowest corner of that cell's stencil. */
export function volumeFitPatches(
  dimension: i32,
  box: usize,
  patches: usize,
  potential: usize,
): void {
  const layers = dimension == 2 ? 1 : <i32>axisOf(box, 0).cells;
  const rows = <i32>axisOf(box, dimension - 2).cells;
  const columns = <i32>axisOf(box, dimension - 1).cells;
  const rowBytes = (<usize>columns) << 3;
  const paddedLayers = dimension == 2 ? 1 : layers + 2;
  for (let layer = 0; layer < paddedLayers; layer++) {
    const source = potential + <usize>(((layer + layers - 1) % layers) * rows) * rowBytes;
    for (let row = 0; row < rows; row++) {
      const index = (layer * (rows + 2) + row) * (columns + 2);
      const below = source + <usize>before(row, rows) * rowBytes;
      const own = source + <usize>row * rowBytes;
      const above = source + <usize>after(row, rows) * rowBytes;
      fitRow(dimension, patches + <usize>index * patchBytes(dimension), below, own, above, columns);
    }
  }
}

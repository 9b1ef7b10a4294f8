// Everything but a step works on a copy of a block in double precision: the view.
import { highLanes, lowLanes, mulAdd, splat } from "../../math/simd";
import { Box, axisOf, toFixedPoint, wrap } from "./box";
import { blockBytes, groupBytes, positionAt, velocityAt, weightAt } from "./layout";

/** The view of a block: the block itself if it holds doubles, or else a copy at `view`. */
export function widened(box: Box, block: usize, view: usize): usize {
  if (!box.single) return block;
  const dimension = box.dimension;
  const bytes = groupBytes(dimension);
  for (let quantity = 0; quantity <= 2 * dimension; quantity++) {
    const isPosition = quantity < dimension;
    const perUnit = f64x2.promote_low_f32x4(axisOf<f32>(box, isPosition ? quantity : 0).perUnit);
    let from = positionAt(block, quantity);
    let to = positionAt(view, quantity);
    do {
      const low = v128.load(from);
      const high = highLanes(low, low);
      if (isPosition) {
        v128.store(to, f64x2.mul(f64x2.convert_low_i32x4_s(low), perUnit));
        v128.store(to + bytes, f64x2.mul(f64x2.convert_low_i32x4_s(high), perUnit));
      } else {
        v128.store(to, f64x2.promote_low_f32x4(low));
        v128.store(to + bytes, f64x2.promote_low_f32x4(high));
      }
      to += 2 * bytes;
    } while ((from += bytes) < block + blockBytes<f32>(dimension));
  }
  return view;
}

/** Writes the positions and velocities of a view back into a block in single precision. */
export function narrow(box: Box, block: usize, view: usize): void {
  const dimension = box.dimension;
  const bytes = groupBytes(dimension);
  const end = block + blockBytes<f32>(dimension);
  for (let group = block; group < end; group += bytes, view += 2 * bytes) {
    for (let axis = 0; axis < dimension; axis++) {
      const along = axisOf<f32>(box, axis);
      const position = positionAt(view, axis);
      const velocity = velocityAt(dimension, view, axis);
      const near = toFixedPoint(v128.load(position), along);
      const far = toFixedPoint(v128.load(position + bytes), along);
      v128.store(positionAt(group, axis), lowLanes(near, far));
      const first = f32x4.demote_f64x2_zero(v128.load(velocity));
      const second = f32x4.demote_f64x2_zero(v128.load(velocity + bytes));
      v128.store(velocityAt(dimension, group, axis), lowLanes(first, second));
    }
  }
}

/** Takes each axis's shift off the velocities of a view, then drifts for `lead` steps. */
export function start(box: Box, view: usize, lead: f64): void {
  const dimension = box.dimension;
  const end = view + blockBytes<f64>(dimension);
  for (let axis = 0; axis < dimension; axis++) {
    const along = axisOf<f64>(box, axis);
    let pair = view;
    do {
      const velocity = f64x2.sub(v128.load(velocityAt(dimension, pair, axis)), along.shift);
      const moved = mulAdd(velocity, splat(lead), v128.load(positionAt(pair, axis)));
      v128.store(velocityAt(dimension, pair, axis), velocity);
      v128.store(positionAt(pair, axis), wrap(moved, along));
    } while ((pair += groupBytes(dimension)) < end);
  }
}


@inline function observeAlong(box: Box, out: usize, pair: usize, axis: i32, lag: f64): void {
  const along = axisOf<f64>(box, axis);
  const velocity = v128.load(velocityAt(box.dimension, pair, axis));
  const earlier = mulAdd(velocity, splat(-lag), v128.load(positionAt(pair, axis)));
  v128.store(positionAt(out, axis), wrap(f64x2.add(earlier, along.shift), along));
}

/**
 * Writes to `out` the positions of a view as they were `lag` steps ago, shifted, and its weights
 * times a power of the velocity along `axis`.
 */
export function observe(box: Box, out: usize, view: usize, lag: f64, axis: i32, power: i32): void {
  const dimension = box.dimension;
  const bytes = groupBytes(dimension);
  const end = view + blockBytes<f64>(dimension);
  let pair = view;
  do {
    observeAlong(box, out, pair, 0, lag);
    observeAlong(box, out, pair, 1, lag);
    if (dimension == 3) observeAlong(box, out, pair, 2, lag);
    const velocity = v128.load(velocityAt(dimension, pair, axis));
    let weight = v128.load(weightAt(dimension, pair));
    if (power > 0) weight = f64x2.mul(weight, velocity);
    if (power > 1) weight = f64x2.mul(weight, velocity);
    v128.store(weightAt(dimension, out), weight);
    out += bytes;
  } while ((pair += bytes) < end);
}

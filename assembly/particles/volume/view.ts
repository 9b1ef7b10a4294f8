// Blocks of particles as they are seen between steps, and as doubles: the view.
import { all, times } from "../../math/lanes";
import { highLanes, lowLanes, mulAdd, splat } from "../../math/simd";
import { Box, axisOf, drifted, shifted, toFixedPoint, wrap } from "./box";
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
export function narrowInto(box: Box, block: usize, view: usize): void {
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


@inline function observeAlong<T>(box: Box, out: usize, block: usize, axis: i32, lag: f64): void {
  const along = axisOf<T>(box, axis);
  const limit = along.limit;
  const rounder = along.rounder;
  const fastest = along.fastest;
  const shift = along.shift;
  const toVelocity = velocityAt(box.dimension, 0, 0);
  const bytes = groupBytes(box.dimension);
  const end = block + blockBytes<T>(box.dimension);
  let from = positionAt(block, axis);
  let to = positionAt(out, axis);
  do {
    const position = shifted<T>(v128.load(from), shift, limit);
    const velocity = v128.load(from + toVelocity);
    const back = times<T>(velocity, all<T>(-lag));
    v128.store(to, drifted<T>(position, back, along, limit, rounder, fastest));
    v128.store(to + toVelocity, velocity);
    to += bytes;
  } while ((from += bytes) < end);
}

/**
 * Copies a block to `out` with its positions as they were `lag` steps ago, shifted, and its weights
 * times a power of the velocity along `axis`.
 */
export function observe<T>(
  box: Box,
  out: usize,
  block: usize,
  lag: f64,
  axis: i32,
  power: i32,
): void {
  const dimension = box.dimension;
  for (let each = 0; each < dimension; each++) observeAlong<T>(box, out, block, each, lag);
  const end = block + blockBytes<T>(dimension);
  let group = block;
  do {
    const velocity = v128.load(velocityAt(dimension, group, axis));
    let weight = v128.load(weightAt(dimension, group));
    if (power > 0) weight = times<T>(weight, velocity);
    if (power > 1) weight = times<T>(weight, velocity);
    v128.store(weightAt(dimension, out), weight);
    out += groupBytes(dimension);
  } while ((group += groupBytes(dimension)) < end);
}

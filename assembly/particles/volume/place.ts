// Particles on their way in.
import { isSingle } from "../../math/lanes";
import { bytesOf } from "../../memory";
import { Box, axisOf, toFixedPoint, wrap } from "./box";
import { groupBytes, particleAt, positionAt, velocityAt, weightAt } from "./layout";

function place<T>(
  box: Box,
  first: usize,
  axis: i32,
  positions: usize,
  velocities: usize,
  weights: usize,
  count: i32,
): void {
  const dimension = box.dimension;
  const toNextGroup = groupBytes(dimension) - 16;
  const wide = axisOf<f64>(box, axis);
  let particle = first;
  let at: usize = 0;
  do {
    const weight = load<f64>(weights + at);
    if (weight == 0.0) continue;
    const inside = wrap(v128.load64_splat(positions + at), wide);
    const position = isSingle<T>() ? toFixedPoint(inside, axisOf<f32>(box, axis)) : inside;
    v128.store_lane<T>(positionAt(particle, axis), position, 0);
    store<T>(velocityAt(dimension, particle, axis), <T>load<f64>(velocities + at));
    store<T>(weightAt(dimension, particle), <T>weight);
    particle += sizeof<T>();
    if ((particle & 15) == 0) particle += toNextGroup;
  } while ((at += 8) < bytesOf(count));
}

/** Stores one axis of those of `count` particles whose weight is not 0, from place `first` on. */
export function volumePlace(
  address: usize,
  particles: usize,
  first: i32,
  axis: i32,
  positions: usize,
  velocities: usize,
  weights: usize,
  count: i32,
): void {
  const box = changetype<Box>(address);
  if (count == 0) return;
  if (box.single)
    place<f32>(
      box,
      particleAt<f32>(box.dimension, particles, first),
      axis,
      positions,
      velocities,
      weights,
      count,
    );
  else
    place<f64>(
      box,
      particleAt<f64>(box.dimension, particles, first),
      axis,
      positions,
      velocities,
      weights,
      count,
    );
}

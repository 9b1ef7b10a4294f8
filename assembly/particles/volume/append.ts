// Particles on their way in.
import { isSingle } from "../../math/lanes";
import { Box, axisOf, toFixedPoint, wrap } from "./box";
import { particleAt, positionAt, velocityAt, weightAt } from "./layout";

function append<T>(box: Box, particles: usize, first: i32, columns: usize, count: i32): void {
  const dimension = box.dimension;
  const weights = load<usize>(columns + ((<usize>dimension) << 3));
  const bytes = (<usize>count) << 3;
  for (let axis = 0; axis < dimension; axis++) {
    const positions = load<usize>(columns + ((<usize>axis) << 2));
    const velocities = load<usize>(columns + ((<usize>(dimension + axis)) << 2));
    let stored = first;
    for (let at: usize = 0; at < bytes; at += 8) {
      const weight = load<f64>(weights + at);
      if (weight == 0.0) continue;
      const particle = particleAt<T>(dimension, particles, stored++);
      const position = wrap(v128.load64_splat(positions + at), axisOf<f64>(box, axis));
      const stores = isSingle<T>() ? toFixedPoint(position, axisOf<f32>(box, axis)) : position;
      v128.store_lane<T>(positionAt(particle, axis), stores, 0);
      store<T>(velocityAt(dimension, particle, axis), <T>load<f64>(velocities + at));
      store<T>(weightAt(dimension, particle), <T>weight);
    }
  }
}

/**
 * Stores those of `count` particles whose weight is not 0, from place `first` on. `columns` lists
 * the addresses of their positions, velocities and weights.
 */
export function volumeAppend(
  address: usize,
  particles: usize,
  first: i32,
  columns: usize,
  count: i32,
): void {
  const box = changetype<Box>(address);
  if (box.single) append<f32>(box, particles, first, columns, count);
  else append<f64>(box, particles, first, columns, count);
}

// Particles on their way in and out.
import { mulAdd, splat } from "../../math/simd";
import { axisOf, pairBytes, particleAt, positionAt, velocityAt, weightAt, wrap } from "./layout";

/**
 * Copies those of `count` particles whose weight is not 0 behind the `stored` ones. `columns` lists
 * the addresses of their positions, velocities and weights. Returns the new number stored, or −1
 * if that would pass `capacity`.
 */
export function volumeAppend(
  dimension: i32,
  box: usize,
  particles: usize,
  stored: i32,
  capacity: i32,
  columns: usize,
  count: i32,
): i32 {
  const weights = load<usize>(columns + ((<usize>dimension) << 3));
  for (let at: usize = 0; at < (<usize>count) << 3; at += 8) {
    const weight = load<f64>(weights + at);
    if (weight == 0.0) continue;
    if (stored == capacity) return -1;
    const particle = particleAt(dimension, particles, stored++);
    for (let axis = 0; axis < dimension; axis++) {
      const positions = load<usize>(columns + ((<usize>axis) << 2));
      const velocities = load<usize>(columns + ((<usize>(dimension + axis)) << 2));
      const position = wrap(v128.load64_splat(positions + at), axisOf(box, axis));
      v128.store64_lane(positionAt(particle, axis), position, 0);
      store<f64>(velocityAt(dimension, particle, axis), load<f64>(velocities + at));
    }
    store<f64>(weightAt(dimension, particle), weight);
  }
  return stored;
}

/** Takes each axis's shift off the velocities, then drifts for `lead` steps. */
export function volumeStart(
  dimension: i32,
  box: usize,
  particles: usize,
  pairs: i32,
  lead: f64,
): void {
  for (let pair = particles; pairs > 0; pairs--, pair += pairBytes(dimension)) {
    for (let axis = 0; axis < dimension; axis++) {
      const along = axisOf(box, axis);
      const velocity = f64x2.sub(v128.load(velocityAt(dimension, pair, axis)), splat(along.shift));
      const moved = mulAdd(velocity, splat(lead), v128.load(positionAt(pair, axis)));
      v128.store(velocityAt(dimension, pair, axis), velocity);
      v128.store(positionAt(pair, axis), wrap(moved, along));
    }
  }
}


@inline function observeAxis(
  dimension: i32,
  box: usize,
  out: usize,
  pair: usize,
  axis: i32,
  lag: f64,
): void {
  const along = axisOf(box, axis);
  const velocity = v128.load(velocityAt(dimension, pair, axis));
  const earlier = mulAdd(velocity, splat(-lag), v128.load(positionAt(pair, axis)));
  v128.store(positionAt(out, axis), wrap(f64x2.add(earlier, splat(along.shift)), along));
}

/**
 * Writes to `out` the positions of pairs as they were `lag` steps ago, shifted, and their weights
 * times a power of the velocity along `axis`.
 */
export function volumeObserve(
  dimension: i32,
  box: usize,
  out: usize,
  particles: usize,
  pairs: i32,
  lag: f64,
  axis: i32,
  power: i32,
): void {
  const bytes = pairBytes(dimension);
  for (let pair = particles; pairs > 0; pairs--, pair += bytes, out += bytes) {
    observeAxis(dimension, box, out, pair, 0, lag);
    observeAxis(dimension, box, out, pair, 1, lag);
    if (dimension == 3) observeAxis(dimension, box, out, pair, 2, lag);
    const velocity = v128.load(velocityAt(dimension, pair, axis));
    let weight = v128.load(weightAt(dimension, pair));
    if (power > 0) weight = f64x2.mul(weight, velocity);
    if (power > 1) weight = f64x2.mul(weight, velocity);
    v128.store(weightAt(dimension, out), weight);
  }
}

// Moves blocks of particles between the swarm's own format and plain doubles.
import { bytesOf, put } from "../memory";
import { mulAdd, ROUNDER, splat } from "../simd-math";
import { unitOf } from "./single";
import { BLOCK, Swarm, wrap } from "./swarm";

export const VIEW_POSITION: usize = memory.data(8 * BLOCK + 16, 16);
export const VIEW_VELOCITY: usize = memory.data(8 * BLOCK + 16, 16);
export const VIEW_WEIGHT: usize = memory.data(8 * BLOCK + 16, 16);

/** Copies `count` particles from `first` on into the view, as doubles. */
function widen(swarm: Swarm, first: i32, count: i32): void {
  const offset = <usize>first * 4;
  const positions = swarm.position + offset;
  const velocities = swarm.velocity + offset;
  const weights = swarm.weight + offset;
  if (swarm.fractionBits == 0) {
    const bytes = bytesOf(count + (count & 1));
    memory.copy(VIEW_POSITION, positions + offset, bytes);
    memory.copy(VIEW_VELOCITY, velocities + offset, bytes);
    memory.copy(VIEW_WEIGHT, weights + offset, bytes);
    return;
  }
  const perPosition = splat(1.0 / unitOf(swarm));
  let at: usize = 0;
  do {
    const narrow = at >> 1;
    v128.store(
      VIEW_POSITION + at,
      f64x2.mul(f64x2.convert_low_i32x4_s(v128.load_zero<u64>(positions + narrow)), perPosition),
    );
    v128.store(
      VIEW_VELOCITY + at,
      f64x2.promote_low_f32x4(v128.load_zero<u64>(velocities + narrow)),
    );
    v128.store(VIEW_WEIGHT + at, f64x2.promote_low_f32x4(v128.load_zero<u64>(weights + narrow)));
  } while ((at += 16) < bytesOf(count));
}

/**
 * Fills the view with the block that starts at particle `first`, placed at its stored position
 * − lag·velocity + shift and wrapped. Returns how many particles it holds.
 */
export function viewBlock(swarm: Swarm, first: i32, lag: f64, shift: f64): i32 {
  const count = min(BLOCK, swarm.count - first);
  const period = splat(swarm.cells);
  widen(swarm, first, count);
  let at: usize = 0;
  do {
    const move = mulAdd(v128.load(VIEW_VELOCITY + at), splat(-lag), splat(shift));
    v128.store(VIEW_POSITION + at, wrap(f64x2.add(v128.load(VIEW_POSITION + at), move), period));
  } while ((at += 16) < bytesOf(count));
  return count;
}

/** Stores `count` particles from `first` on, with `shift` added to positions and `boost` to velocities. */
export function storeBlock(
  swarm: Swarm,
  first: i32,
  position: usize,
  velocity: usize,
  weight: usize,
  count: i32,
  shift: f64,
  boost: f64,
): void {
  const single = swarm.fractionBits > 0;
  const offset = <usize>first * (single ? 4 : 8);
  const positions = swarm.position + offset;
  const velocities = swarm.velocity + offset;
  const weights = swarm.weight + offset;
  const period = splat(swarm.cells);
  const unit = splat(unitOf(swarm));
  // An odd count stores one lane more, which must be a harmless particle of no weight.
  put(position, count, 0.0);
  put(velocity, count, 0.0);
  put(weight, count, 0.0);
  let at: usize = 0;
  do {
    const x = wrap(f64x2.add(v128.load(position + at), splat(shift)), period);
    const v = f64x2.add(v128.load(velocity + at), splat(boost));
    const w = v128.load(weight + at);
    if (single) {
      const fixed = mulAdd(x, unit, splat(ROUNDER));
      v128.store_lane<u64>(positions + (at >> 1), i32x4.shuffle(fixed, fixed, 0, 2, 0, 2), 0);
      v128.store_lane<u64>(velocities + (at >> 1), f32x4.demote_f64x2_zero(v), 0);
      v128.store_lane<u64>(weights + (at >> 1), f32x4.demote_f64x2_zero(w), 0);
    } else {
      v128.store(positions + at, x);
      v128.store(velocities + at, v);
      v128.store(weights + at, w);
    }
  } while ((at += 16) < bytesOf(count));
}

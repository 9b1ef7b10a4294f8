// Looks at a block of particles as doubles, at another instant or from another frame.
import { bytesOf } from "../memory";
import { splat } from "../simd-math";
import { unitOf } from "./single";
import { BLOCK, Swarm, wrap } from "./swarm";

export const VIEW_POSITION: usize = memory.data(8 * BLOCK, 16);
export const VIEW_VELOCITY: usize = memory.data(8 * BLOCK, 16);
export const VIEW_WEIGHT: usize = memory.data(8 * BLOCK, 16);

/** Two floats or doubles of an array, as doubles. */
@inline function loadPair(single: bool, array: usize, index: i32): v128 {
  if (!single) return v128.load(array + bytesOf(index));
  return f64x2.promote_low_f32x4(v128.load_zero<u64>(array + ((<usize>index) << 2)));
}

/**
 * Fills the view with the block that starts at particle `first`, placed at its stored position
 * − lag·velocity + shift and wrapped. Returns how many particles it holds.
 */
export function viewBlock(swarm: Swarm, first: i32, lag: f64, shift: f64): i32 {
  const count = min(BLOCK, swarm.count - first);
  const single = swarm.fractionBits > 0;
  const perUnit = splat(1.0 / unitOf(swarm));
  const period = splat(swarm.cells);
  for (let i = 0; i < count; i += 2) {
    const stored = single
      ? f64x2.convert_low_i32x4_s(v128.load_zero<u64>(swarm.position + ((<usize>(first + i)) << 2)))
      : v128.load(swarm.position + bytesOf(first + i));
    const velocity = loadPair(single, swarm.velocity, first + i);
    const move = f64x2.sub(splat(shift), f64x2.mul(velocity, splat(lag)));
    v128.store(
      VIEW_POSITION + bytesOf(i),
      wrap(f64x2.add(f64x2.mul(stored, perUnit), move), period),
    );
    v128.store(VIEW_VELOCITY + bytesOf(i), velocity);
    v128.store(VIEW_WEIGHT + bytesOf(i), loadPair(single, swarm.weight, first + i));
  }
  return count;
}

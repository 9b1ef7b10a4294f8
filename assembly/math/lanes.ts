// Arithmetic on a vector of either precision: T is f64 for two lanes, or f32 for four.

import { highLanes, lowLanes } from "./simd";


@inline export function isSingle<T>(): bool {
  return sizeof<T>() == 4;
}


@inline export function all<T>(value: f64): v128 {
  return v128.splat<T>(<T>value);
}


@inline export function plus<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b);
}


@inline export function minus<T>(a: v128, b: v128): v128 {
  return v128.sub<T>(a, b);
}


@inline export function times<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b);
}

/** a₀ b₀ a₁ b₁ of floats, or a₀ b₀ of doubles. */
@inline export function zipLow<T>(a: v128, b: v128): v128 {
  return isSingle<T>() ? v128.shuffle<f32>(a, b, 0, 4, 1, 5) : v128.shuffle<f64>(a, b, 0, 2);
}

/** a₂ b₂ a₃ b₃ of floats, or a₁ b₁ of doubles. */
@inline export function zipHigh<T>(a: v128, b: v128): v128 {
  return isSingle<T>() ? v128.shuffle<f32>(a, b, 2, 6, 3, 7) : v128.shuffle<f64>(a, b, 1, 3);
}

/**
 * The `index`th of four numbers, for every lane. Each of the four vectors holds one lane's floats;
 * or they hold the first two doubles of both lanes, and then the last two.
 */
@inline export function transposed<T>(index: i32, a: v128, b: v128, c: v128, d: v128): v128 {
  if (!isSingle<T>()) {
    if (index < 2) return index == 0 ? lowLanes(a, b) : highLanes(a, b);
    return index == 2 ? lowLanes(c, d) : highLanes(c, d);
  }
  const near = index < 2 ? zipLow<T>(a, b) : zipHigh<T>(a, b);
  const far = index < 2 ? zipLow<T>(c, d) : zipHigh<T>(c, d);
  return index & 1 ? highLanes(near, far) : lowLanes(near, far);
}

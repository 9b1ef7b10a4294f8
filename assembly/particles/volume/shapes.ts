// A particle's shares in the cell below its own, its own and the one above, along one axis.
import { splat } from "../../math/simd";

export const enum Shape {
  Nearest,
  Linear,
  Quadratic,
}


@inline export function shareAbove(shape: Shape, fraction: v128): v128 {
  if (shape == Shape.Nearest) return splat(0.0);
  if (shape == Shape.Linear) return f64x2.pmax(f64x2.sub(fraction, splat(0.5)), splat(0.0));
  return f64x2.mul(f64x2.mul(fraction, fraction), splat(0.5));
}


@inline export function shareBelow(shape: Shape, fraction: v128): v128 {
  return shareAbove(shape, f64x2.sub(splat(1.0), fraction));
}


@inline export function shareOwn(below: v128, above: v128): v128 {
  return f64x2.sub(f64x2.sub(splat(1.0), below), above);
}

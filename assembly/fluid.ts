// Fluxes of the fluid models, which `transportAxis` then differences.
import { bytesOf, get } from "./memory";
import { mulAdd, splat } from "./simd-math";

/** Sets the velocity u = J/n and the momentum flux J·u + p, and returns the largest |u|. */
export function momentumFlux(
  flux: usize,
  velocity: usize,
  density: usize,
  current: usize,
  pressure: usize,
  count: i32,
): f64 {
  let fastest = splat(0.0);
  const pairs = bytesOf(count & ~1);
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const momentum = v128.load(current + at);
    const speed = f64x2.div(momentum, v128.load(density + at));
    v128.store(velocity + at, speed);
    v128.store(flux + at, mulAdd(momentum, speed, v128.load(pressure + at)));
    if (at < pairs) fastest = f64x2.pmax(fastest, f64x2.abs(speed));
  }
  const ofPairs = max(f64x2.extract_lane(fastest, 0), f64x2.extract_lane(fastest, 1));
  return max(ofPairs, abs(get(velocity, count - 1)));
}

/** The flux of a quantity that the flow merely carries. */
export function carriedFlux(flux: usize, values: usize, velocity: usize, count: i32): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    v128.store(flux + at, f64x2.mul(v128.load(values + at), v128.load(velocity + at)));
  }
}

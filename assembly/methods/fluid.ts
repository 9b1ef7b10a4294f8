// Fluxes of the fluid models, which `transportAxis` then differences.
import { bytesOf } from "../memory";
import { mulAdd, splat } from "../math/simd";

/** Sets the velocity u = J/n and the momentum flux J·u + p, and returns the largest |u|. */
export function momentumFlux(
  flux: usize,
  velocity: usize,
  density: usize,
  current: usize,
  pressure: usize,
  count: i32,
): f64 {
  const last = bytesOf(count - 2);
  let fastest = splat(0.0);
  let next: usize = 0;
  do {
    // With an odd count the last pair overlaps the one before, and leaves the spare element out.
    const at = min(next, last);
    const momentum = v128.load(current + at);
    const speed = f64x2.div(momentum, v128.load(density + at));
    v128.store(velocity + at, speed);
    v128.store(flux + at, mulAdd(momentum, speed, v128.load(pressure + at)));
    fastest = f64x2.pmax(fastest, f64x2.pmax(speed, f64x2.sub(splat(0.0), speed)));
  } while ((next += 16) < bytesOf(count));
  return max(f64x2.extract_lane(fastest, 0), f64x2.extract_lane(fastest, 1));
}

/** The flux of a quantity that the flow merely carries. */
export function carriedFlux(flux: usize, values: usize, velocity: usize, count: i32): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    v128.store(flux + at, f64x2.mul(v128.load(values + at), v128.load(velocity + at)));
  }
}

// Turns the initial profiles, evaluated at a batch of particles, into weights and velocities.
import { countNonZero, dotProduct } from "../math/arrays";
import { bytesOf, put } from "../memory";
import { laneSum, mulAdd, splat } from "../math/simd";

/** A density below this is vacuum: its weight would underflow in single precision. */
const VACUUM: f64 = 1e-30;

/**
 * Multiplies each particle's share of its cell by the density there. The two doubles at `totals`
 * get the sum of the weights, and the count of those that are not 0.
 */
export function weighParticles(totals: usize, weight: usize, density: usize, count: i32): void {
  put(weight, count, 0.0);
  let total = splat(0.0);
  let at: usize = 0;
  do {
    const local = v128.load(density + at);
    const share = v128.load(weight + at);
    const present = v128.and(f64x2.ge(local, splat(VACUUM)), f64x2.gt(share, splat(0.0)));
    const weighed = v128.and(f64x2.mul(share, local), present);
    v128.store(weight + at, weighed);
    total = f64x2.add(total, weighed);
  } while ((at += 16) < bytesOf(count));
  put(totals, 0, laneSum(total));
  put(totals, 1, countNonZero(weight, count));
}

export function totalMomentum(total: usize, weight: usize, velocity: usize, count: i32): void {
  store<f64>(total, dotProduct(weight, velocity, count));
}

/** Turns standard normal velocities into (flow + √temperature·velocity)·unit. */
export function heatParticles(
  velocity: usize,
  flow: usize,
  temperature: usize,
  unit: f64,
  count: i32,
): void {
  let at: usize = 0;
  do {
    const spread = f64x2.sqrt(f64x2.pmax(splat(0.0), v128.load(temperature + at)));
    const physical = mulAdd(v128.load(velocity + at), spread, v128.load(flow + at));
    v128.store(velocity + at, f64x2.mul(physical, splat(unit)));
  } while ((at += 16) < bytesOf(count));
}

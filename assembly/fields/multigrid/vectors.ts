// The passes of conjugate gradients that need no neighbours.
import { laneSum, mulAdd, splat } from "../../math/simd";

export function multigridIsZero(values: usize, size: i32): bool {
  for (let i = 0; i < size; i++) {
    if (load<f64>(values + ((<usize>i) << 3)) != 0.0) return false;
  }
  return true;
}

/** out = base + scale·step. Returns the largest magnitude in `step`, which has two cells or more. */
export function multigridAddScaled(
  out: usize,
  base: usize,
  scale: f64,
  step: usize,
  size: i32,
): f64 {
  const paired = (<usize>(size & ~1)) << 3;
  const scales = splat(scale);
  let largest = splat(0.0);
  let at: usize = 0;
  do {
    const steps = v128.load(step + at);
    v128.store(out + at, mulAdd(scales, steps, v128.load(base + at)));
    largest = f64x2.pmax(largest, f64x2.abs(steps));
  } while ((at += 16) < paired);
  let last = 0.0;
  if (size & 1) {
    last = load<f64>(step + paired);
    store<f64>(out + paired, scale * last + load<f64>(base + paired));
  }
  return max(abs(last), max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)));
}

/** A weighted Jacobi sweep from zero. Returns source·out. */
export function multigridFirstSweep(
  out: usize,
  source: usize,
  inverseDiagonal: usize,
  weight: f64,
  size: i32,
): f64 {
  const paired = (<usize>(size & ~1)) << 3;
  const weights = splat(weight);
  let total = splat(0.0);
  let at: usize = 0;
  do {
    const given = v128.load(source + at);
    const result = f64x2.mul(f64x2.mul(weights, v128.load(inverseDiagonal + at)), given);
    v128.store(out + at, result);
    total = mulAdd(given, result, total);
  } while ((at += 16) < paired);
  if (!(size & 1)) return laneSum(total);
  if (size == 1) total = splat(0.0);
  const given = load<f64>(source + paired);
  const result = weight * load<f64>(inverseDiagonal + paired) * given;
  store<f64>(out + paired, result);
  return laneSum(total) + given * result;
}

// The pointwise parts of the field equation −∇·(a∇φ) + e^φ = source, on a grid of any dimension.
import { largestOf } from "../math/arrays";
import { bytesOf, get, periodic, put } from "../memory";
import { expPair, laneSum, splat } from "../math/simd";

/** electrons = e^φ */
export function boltzmannElectrons(electrons: usize, potential: usize, count: i32): void {
  let at: usize = 0;
  do {
    v128.store(electrons + at, expPair(v128.load(potential + at)));
  } while ((at += 16) < bytesOf(count));
}

/** φ = log n, with n raised to `floor`. */
export function quasineutralPotential(
  potential: usize,
  density: usize,
  floor: f64,
  count: i32,
): void {
  for (let i = 0; i < count; i++) put(potential, i, Math.log(max(get(density, i), floor)));
}

/**
 * Adds a Newton update to φ, and returns its largest magnitude, or NaN. A large rise is cut to its
 * logarithm, which is what e^φ = n alone would need; uncut, it overflows e^φ. Up to `freeBelow`
 * it is not cut, so that a deep sheath fills in a few iterations.
 */
export function applyNewtonUpdate(
  potential: usize,
  update: usize,
  count: i32,
  freeBelow: f64,
): f64 {
  if (count & 1) put(update, count, 0.0);
  let sizes = splat(0.0);
  let totals = splat(0.0);
  let at: usize = 0;
  do {
    const change = v128.load(update + at);
    sizes = f64x2.pmax(sizes, f64x2.pmax(change, f64x2.sub(splat(0.0), change)));
    totals = f64x2.add(totals, change);
    v128.store(
      potential + at,
      f64x2.add(v128.load(potential + at), f64x2.pmin(change, splat(1.0))),
    );
  } while ((at += 16) < bytesOf(count));
  const largest = max(f64x2.extract_lane(sizes, 0), f64x2.extract_lane(sizes, 1));
  for (let i = 0; largest > 1.0 && i < count; i++) {
    const rise = get(update, i);
    if (!(rise > 1.0)) continue;
    const now = get(potential, i);
    put(potential, i, max(now + Math.log(rise), min(now + rise - 1.0, freeBelow)));
  }
  return isFinite(laneSum(totals)) ? largest : NaN;
}

/**
 * The source of the paper's reformulated Poisson equation in 1D: n − Δt·D⁻J + Δt²·ΔS, the density
 * that free flight would give a step later. `ratio` is Δt/h, or 1 for velocities in cells per step.
 */
export function reformulatedSource(
  source: usize,
  density: usize,
  current: usize,
  stress: usize,
  ratio: f64,
  cells: i32,
): void {
  for (let j = 0; j < cells; j++) {
    const left = periodic(j - 1, cells);
    const outflow = get(current, j) - get(current, left);
    const curvature =
      get(stress, periodic(j + 1, cells)) - 2.0 * get(stress, j) + get(stress, left);
    put(source, j, get(density, j) - ratio * outflow + ratio * ratio * curvature);
  }
}

/**
 * Replaces e^φ by the penalty's β: the paper's 1, or ¾ of the peak once that passes 2, where 1 is
 * unstable. Where β is far above e^φ the potential lags by many steps and heats the ions, so β is
 * kept within twice e^φ.
 */
export function penaltyWeights(electrons: usize, count: i32): void {
  const peak = largestOf(electrons, count);
  const beta = peak <= 2.0 ? 1.0 : 0.75 * peak;
  for (let i = 0; i < count; i++) put(electrons, i, min(beta, 2.0 * get(electrons, i)));
}

/**
 * Moves φ on by its last change, as a first guess for the next step, and keeps its old value in
 * `previous`. A large change is an ion entering or leaving a vacuum, and does not go on.
 */
export function extrapolatePotential(potential: usize, previous: usize, count: i32): void {
  let at: usize = 0;
  do {
    const now = v128.load(potential + at);
    const change = f64x2.sub(now, v128.load(previous + at));
    const small = f64x2.lt(f64x2.abs(change), splat(0.1));
    v128.store(previous + at, now);
    v128.store(potential + at, v128.bitselect(f64x2.add(now, change), now, small));
  } while ((at += 16) < bytesOf(count));
}

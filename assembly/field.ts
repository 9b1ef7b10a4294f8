// The pointwise parts of the field equation −∇·(a∇φ) + e^φ = source, on a grid of any dimension.
import { largestOf } from "./arrays";
import { bytesOf, get, periodic, put } from "./memory";
import { expPair } from "./simd-math";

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
 * logarithm, which is what e^φ = n alone would need; uncut, it overflows e^φ.
 */
export function applyNewtonUpdate(potential: usize, update: usize, count: i32): f64 {
  let largest = 0.0;
  let total = 0.0;
  for (let i = 0; i < count; i++) {
    const change = get(update, i);
    put(potential, i, get(potential, i) + (change > 1.0 ? 1.0 + Math.log(change) : change));
    if (abs(change) > largest) largest = abs(change);
    total += change;
  }
  return isFinite(total) ? largest : NaN;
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

import { exp, log, normalQuantile } from "./portable.js";

/** The density of Student's distribution at 0, by a recurrence on the degrees of freedom. */
function peakDensity(freedom: number): number {
  let ratio = 1 / Math.PI;
  for (let n = 1; n < freedom; n++) ratio = n / (2 * Math.PI * ratio);
  return ratio / Math.sqrt(freedom);
}

/** P(0 < T < t) over t times the density at t: the incomplete beta function's power series. */
function probabilitySeries(t: number, freedom: number): number {
  const x = (t * t) / (freedom + t * t);
  let sum = 0;
  for (let n = 0, term = 1; term > 1e-17 * sum; n++) {
    sum += term;
    term *= (x * (freedom + 1 + 2 * n)) / (3 + 2 * n);
  }
  return sum;
}

/** How many standard errors make the half-width of a 95% interval. `freedom` is 1, 2, 3, ... */
export function studentFactor(freedom: number): number {
  const peak = peakDensity(freedom);
  // The distribution is concave above 0, so Newton's steps rise to the root without overshoot.
  let t = normalQuantile(0.975);
  for (let step = 0; step < 12; step++) {
    const density = peak * exp((-(freedom + 1) / 2) * log(1 + (t * t) / freedom));
    t += 0.475 / density - t * probabilitySeries(t, freedom);
  }
  return t;
}

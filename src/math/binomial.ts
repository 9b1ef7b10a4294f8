import { exp, log } from "./portable.js";

/** The chance of at most `hits` successes in `trials`, each with the probability `p`. */
function atMost(hits: number, trials: number, p: number, logChoices: number): number {
  let term = exp(logChoices + hits * log(p) + (trials - hits) * log(1 - p));
  let sum = 0;
  for (let k = hits; k >= 0 && term > 1e-17 * sum; k--) {
    sum += term;
    term *= (k * (1 - p)) / ((trials - k + 1) * p);
  }
  return sum;
}

function upperBound(hits: number, trials: number): number {
  if (hits >= trials) return 1;
  let logChoices = 0;
  for (let k = 1; k <= hits; k++) logChoices += log((trials - k + 1) / k);
  let [low, high] = [hits / trials, 1];
  for (let step = 0; step < 44; step++) {
    const middle = (low + high) / 2;
    if (atMost(hits, trials, middle, logChoices) > 0.025) low = middle;
    else high = middle;
  }
  return high;
}

/** Clopper and Pearson's 95% interval for a probability. Unlike Wilson's, it holds for few hits. */
export function binomialInterval(hits: number, trials: number): { lower: number; upper: number } {
  return { lower: 1 - upperBound(trials - hits, trials), upper: upperBound(hits, trials) };
}

/** The probability of an event that `trials` all miss one time in 20: about 3 / `trials`. */
export function missableShare(trials: number): number {
  return 1 - exp(log(0.05) / trials);
}

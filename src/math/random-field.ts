// The Karhunen–Loève expansion of a Gaussian field in a periodic box.
//
// The covariance is the sum of exp(−d²/l²) over all periodic images, divided by its value at d = 0.
// Without that divisor the variance would exceed std² once l nears the box's length (by 77% at
// l = L). Its eigenfunctions are products of sines and cosines, and its eigenvalues fall as
// exp(−Σ (π m l / L)²) over the axes.
//
// Along an axis with ends, the field is a part of one whose period is so much longer that no image
// counts, which leaves the covariance exp(−d²/l²) itself.
import { badValue, rounded } from "../errors.js";
import type { GaussianField } from "./distribution.js";
import { exp, log } from "./portable.js";

const MAX_FIELD_TERMS = 2000;
const DEFAULT_VARIANCE_CAPTURED = 0.999;
/** Eigenvalues that differ only by round-off are kept or dropped together. */
const TIE = 1e-9;
/** Correlation lengths from an end to the nearest image: its share of the covariance is 1e-4. */
const MARGIN = 3;

/**
 * Term t is amplitudes[t] · z_t times, for each axis with m = modes[t][axis], cos(2πmx/L) if
 * m > 0, sin(2π|m|x/L) if m < 0, and 1 if m = 0, where L is the axis's entry of `periods`.
 * The z_t are independent standard normals.
 */
export interface FieldExpansion {
  modes: number[][];
  amplitudes: number[];
  periods: number[];
  varianceCaptured: number;
}

/** A term whose eigenvalue is exp(−decay) times the largest. */
interface Term {
  mode: number[];
  decay: number;
}

/** Σ exp(−(rate·m)²) over all integers m. */
function thetaSum(rate: number): number {
  // Poisson summation turns a slow series into a fast one.
  if (rate < 1) return (Math.sqrt(Math.PI) / rate) * thetaSum(Math.PI / rate);
  let sum = 0;
  for (let m = 7; m >= 1; m--) sum += 2 * exp(-rate * rate * m * m);
  return 1 + sum;
}

/** The terms up to a decay, largest first, or undefined if there are more than `limit`. */
function termsUpTo(maxDecay: number, rates: number[], limit: number): Term[] | undefined {
  let terms: Term[] = [{ mode: [], decay: 0 }];
  for (const rate of rates) {
    const extended: Term[] = [];
    for (const { mode, decay } of terms) {
      extended.push({ mode: [...mode, 0], decay });
      for (let m = 1; decay + rate * rate * m * m <= maxDecay; m++) {
        const total = decay + rate * rate * m * m;
        extended.push({ mode: [...mode, m], decay: total }, { mode: [...mode, -m], decay: total });
        if (extended.length > limit) return undefined;
      }
    }
    terms = extended;
  }
  return terms.sort((a, b) => a.decay - b.decay);
}

/** The leading terms that hold the default share of the variance. */
function termsForVariance(rates: number[], totalWeight: number): Term[] | undefined {
  for (let maxDecay = 4; ; maxDecay += 1) {
    const terms = termsUpTo(maxDecay + TIE, rates, 2 * MAX_FIELD_TERMS);
    if (!terms) return undefined;
    let weight = 0;
    for (const { decay } of terms) {
      weight += exp(-decay);
      if (weight >= DEFAULT_VARIANCE_CAPTURED * totalWeight) {
        return termsUpTo(decay + TIE, rates, MAX_FIELD_TERMS);
      }
    }
  }
}

function tooManyTerms(field: GaussianField, key: string): Error {
  const problem = `the field would need more than ${MAX_FIELD_TERMS} terms.`;
  if (field.cutoff !== undefined) {
    return badValue(`${key}.cutoff`, field.cutoff, `${problem} Raise it.`);
  }
  const remedy = `${problem} Lengthen it, or set a cutoff on the eigenvalues.`;
  return badValue(`${key}.correlationLength`, field.correlationLength, remedy);
}

/** The terms of a field by descending eigenvalue. `key` is the path that messages name. */
export function expandField(
  field: GaussianField,
  lengths: number[],
  key = "field",
  bounded = false,
): FieldExpansion {
  const periods = lengths.map(
    (length) => length + (bounded ? MARGIN * field.correlationLength : 0),
  );
  const rates = periods.map((length) => (Math.PI * field.correlationLength) / length);
  const totalWeight = rates.reduce((all, rate) => all * thetaSum(rate), 1);
  const leadingVariance = (field.std * field.std) / totalWeight;
  const largest = periods.reduce((all, length) => all * length, leadingVariance);
  if (field.cutoff !== undefined && field.cutoff >= largest) {
    const remedy = `no term is left. Use less than the largest eigenvalue, ${rounded(largest)}.`;
    throw badValue(`${key}.cutoff`, field.cutoff, remedy);
  }
  const terms =
    field.cutoff === undefined
      ? termsForVariance(rates, totalWeight)
      : termsUpTo(log(largest / field.cutoff), rates, MAX_FIELD_TERMS);
  if (!terms || terms.length > MAX_FIELD_TERMS) throw tooManyTerms(field, key);

  const amplitudes = terms.map(({ mode, decay }) => {
    // A sine or cosine has mean square ½.
    const normalisation = mode.reduce((all, m) => (m === 0 ? all : 2 * all), 1);
    return Math.sqrt(normalisation * leadingVariance * exp(-decay));
  });
  const weight = terms.reduce((sum, { decay }) => sum + exp(-decay), 0);
  return {
    modes: terms.map(({ mode }) => mode),
    amplitudes,
    periods,
    varianceCaptured: Math.min(1, weight / totalWeight),
  };
}

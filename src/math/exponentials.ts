// Least squares with a sum of complex exponentials, Σ aⱼ e^(sⱼn), by variable projection (Golub and
// Pereyra): the amplitudes are solved for, and Levenberg–Marquardt steps move the exponents.
import {
  type Complex,
  complex,
  exponential,
  minus,
  modulus,
  over,
  plus,
  scaled,
  type Signal,
  times,
} from "./complex.js";
import { periodogram, powerOfTwoFrom } from "./fourier.js";

export interface Exponentials {
  /** Per sample. */
  exponents: Complex[];
  /** Each term at each sample, without its amplitude. */
  basis: Signal[];
  amplitudes: Complex[];
  residual: Signal;
  /** The sum of the residual's squares. */
  misfit: number;
}

const MOST_STEPS = 40;
/** No term may grow by more e-foldings than this over the signal. */
const MOST_GROWTH = 100;
/** A further term is kept if it brings the misfit below this share. */
const GAIN = 0.7;

/** Σ conj(a)·b */
function inner(a: Signal, b: Signal): Complex {
  let [re, im] = [0, 0];
  for (let n = 0; n < a.re.length; n++) {
    re += a.re[n] * b.re[n] + a.im[n] * b.im[n];
    im += a.re[n] * b.im[n] - a.im[n] * b.re[n];
  }
  return complex(re, im);
}

export function sumOfSquares(signal: Signal): number {
  return inner(signal, signal).re;
}

function powersOf(exponent: Complex, count: number): Signal {
  const ratio = exponential(exponent);
  const [re, im] = [new Float64Array(count), new Float64Array(count)];
  re[0] = 1;
  for (let n = 1; n < count; n++) {
    re[n] = re[n - 1] * ratio.re - im[n - 1] * ratio.im;
    im[n] = re[n - 1] * ratio.im + im[n - 1] * ratio.re;
  }
  return { re, im };
}

/** The mix of `columns` nearest to `target`. `damping` is the share added to each diagonal entry. */
function leastSquares(
  columns: Signal[],
  target: Signal,
  damping: (i: number) => number,
): Complex[] {
  const count = columns.length;
  // The normal equations are Hermitian, so their upper half is enough, and needs no pivoting.
  const rows = columns.map((column, i) =>
    [...columns, target].map((other, j) =>
      j < i ? complex(0) : scaled(inner(column, other), j === i ? 1 + damping(i) : 1),
    ),
  );
  for (let i = 0; i < count; i++) {
    for (let below = i + 1; below < count; below++) {
      const factor = over(complex(rows[i][below].re, -rows[i][below].im), rows[i][i]);
      for (let j = below; j <= count; j++)
        rows[below][j] = minus(rows[below][j], times(factor, rows[i][j]));
    }
  }
  const mix = rows.map((row) => row[count]);
  for (let i = count - 1; i >= 0; i--) {
    for (let j = i + 1; j < count; j++) mix[i] = minus(mix[i], times(rows[i][j], mix[j]));
    mix[i] = over(mix[i], rows[i][i]);
  }
  return mix;
}

function project(signal: Signal, exponents: Complex[]): Exponentials {
  const count = signal.re.length;
  const basis = exponents.map((exponent) => powersOf(exponent, count));
  const amplitudes = leastSquares(basis, signal, () => 1e-13);
  const residual = { re: signal.re.slice(), im: signal.im.slice() };
  basis.forEach(({ re, im }, j) => {
    const amplitude = amplitudes[j];
    for (let n = 0; n < count; n++) {
      residual.re[n] -= amplitude.re * re[n] - amplitude.im * im[n];
      residual.im[n] -= amplitude.re * im[n] + amplitude.im * re[n];
    }
  });
  return { exponents, basis, amplitudes, residual, misfit: sumOfSquares(residual) };
}

/** The best fit near the given exponents. */
export function refineExponentials(signal: Signal, start: Complex[]): Exponentials {
  const count = signal.re.length;
  let best = project(signal, start);
  let damping = 1e-3;
  for (let step = 0; step < MOST_STEPS && damping < 1e4; step++) {
    const { basis, amplitudes, exponents, residual, misfit } = best;
    const ramped = basis.map(({ re, im }) => ({
      re: re.map((value, n) => n * value),
      im: im.map((value, n) => n * value),
    }));
    const held = damping;
    const mix = leastSquares([...basis, ...ramped], residual, (i) =>
      i < basis.length ? 1e-13 : held,
    );
    const moved = exponents.map((s, j) => plus(s, over(mix[basis.length + j], amplitudes[j])));
    const isSane = moved.every((s) => s.re * count < MOST_GROWTH && modulus(s) < 10);
    const next = isSane ? project(signal, moved) : undefined;
    if (!(next && next.misfit < misfit)) {
      damping *= 10;
      continue;
    }
    best = next;
    damping /= 10;
    if (next.misfit > (1 - 1e-4) * misfit) break;
  }
  return best;
}

/** The undamped exponent that matches a signal best. */
function strongestTone(signal: Signal): Complex {
  const size = powerOfTwoFrom(2 * signal.re.length);
  const power = periodogram(signal, size);
  const peak = power.reduce((best, value, j) => (value > power[best] ? j : best), 0);
  return complex(0, (2 * Math.PI * (2 * peak > size ? peak - size : peak)) / size);
}

/**
 * Adds terms, up to `most`, while each explains a good part of what is left, and until that is the
 * share `enough` of the signal's root mean square.
 */
export function fitExponentials(signal: Signal, most: number, enough: number): Exponentials {
  const goal = enough * enough * sumOfSquares(signal);
  let best = refineExponentials(signal, [strongestTone(signal)]);
  let last = best;
  // A pair of conjugate terms may help much where one of them helps little.
  while (last.exponents.length < Math.min(most, best.exponents.length + 2) && best.misfit > goal) {
    const tone = strongestTone(last.residual);
    const isTaken = last.exponents.some((s) => modulus(minus(s, tone)) * signal.re.length < 1);
    const start = isTaken ? minus(tone, complex(4 / signal.re.length)) : tone;
    last = refineExponentials(signal, [...last.exponents, start]);
    if (last.misfit < GAIN * GAIN * best.misfit) best = last;
  }
  return best;
}

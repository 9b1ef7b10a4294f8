// The frequency and the growth rate of one Fourier mode, from its complex amplitude against time.
import { rounded } from "../../errors.js";
import { type Complex, minus, modulus, type Signal } from "../../math/complex.js";
import {
  type Exponentials,
  fitExponentials,
  refineExponentials,
  sumOfSquares,
} from "../../math/exponentials.js";
import { largest } from "../../math/vectors.js";
import type { WaveFit } from "./types.js";

/** Sample numbers, both included. */
type Window = [first: number, last: number];

export const FEWEST_SAMPLES = 8;
/** Two waves in each direction, and a pair for what the start leaves behind. */
const MOST_TERMS = 6;
const SAMPLES_PER_TERM = 4;
/** A mode that rises by this factor is unstable, and is fitted before it saturates. */
const GROWTH = 10;
/** A damped mode is followed for this many e-foldings, less the first. */
const LIFETIME = 5;
const MOST_UNEXPLAINED = 0.15;

export function magnitudes({ re, im }: Signal): Float64Array {
  return re.map((real, n) => Math.sqrt(real * real + im[n] * im[n]));
}

function within({ re, im }: Signal, [first, last]: Window): Signal {
  return { re: re.subarray(first, last + 1), im: im.subarray(first, last + 1) };
}

function weightsOf({ basis, amplitudes }: Exponentials): number[] {
  return basis.map((term, j) => modulus(amplitudes[j]) * Math.sqrt(sumOfSquares(term)));
}

/** The term with the most weight. Of near equals, such as a standing wave's halves, the highest ω. */
function leadingTerm(fit: Exponentials): number {
  const weights = weightsOf(fit);
  const least = 0.8 * Math.max(...weights);
  const turning = fit.exponents.map(({ im }, j) => (weights[j] >= least ? im : Infinity));
  return Math.max(0, turning.indexOf(Math.min(...turning)));
}

/** Where a mode is one exponential: after the start's faster-damped parts, before noise or saturation. */
function linearPhase(signal: Signal, [first, last]: Window): Window {
  const sizes = magnitudes(within(signal, [first, last]));
  const peak = largest(sizes);
  const early = largest(sizes.subarray(0, Math.max(3, Math.ceil(sizes.length / 20))));
  const atLeast = (end: number): number => Math.min(last, Math.max(end, first + FEWEST_SAMPLES));
  if (peak > GROWTH * early) {
    const ceiling = Math.max(peak / GROWTH, Math.sqrt(peak * early));
    return [first, atLeast(first + sizes.findIndex((size) => size > ceiling))];
  }
  const rough = fitExponentials(within(signal, [first, last]), 2, 0.05);
  const decay = -rough.exponents[leadingTerm(rough)].re;
  const end = atLeast(decay > 0 ? first + Math.ceil(LIFETIME / decay) : last);
  const skipped = Math.min(Math.round((end - first) / LIFETIME), end - first - FEWEST_SAMPLES);
  return [first + Math.max(0, skipped), end];
}

/** The standard error of a term's exponent, if the residual were white noise. */
function scatterOf(fit: Exponentials, term: number): number {
  const sizes = magnitudes(fit.basis[term]).map((size) => size * size);
  const total = sizes.reduce((sum, size) => sum + size);
  const centre = sizes.reduce((sum, size, n) => sum + n * size, 0) / total;
  const spread = sizes.reduce((sum, size, n) => sum + (n - centre) * (n - centre) * size, 0);
  const freedom = Math.max(1, sizes.length - 2 * fit.exponents.length);
  return Math.sqrt(fit.misfit / freedom / spread) / modulus(fit.amplitudes[term]);
}

/** How far the exponent moves when a quarter of the samples is left out at either end. */
function driftOf(signal: Signal, fit: Exponentials, term: number): Complex {
  const last = signal.re.length - 1;
  const cut = Math.round(last / 4);
  const windows: Window[] = [
    [cut, last],
    [0, last - cut],
  ];
  const shifts = windows.map((window) => {
    const { exponents } = refineExponentials(within(signal, window), fit.exponents);
    return minus(exponents[term], fit.exponents[term]);
  });
  const most = (part: keyof Complex): number => Math.max(...shifts.map((s) => Math.abs(s[part])));
  return { re: most("re"), im: most("im") };
}

function doubtOf(fit: Omit<WaveFit, "doubt">): string | undefined {
  const { frequency, growthRate, frequencyError, growthRateError, unexplained, from, to } = fit;
  const pace = Math.sqrt(frequency * frequency + growthRate * growthRate);
  if (unexplained > MOST_UNEXPLAINED) {
    return `steady growth or decay leaves ${rounded(100 * unexplained, 2)}% of it unexplained, so it is noise or a nonlinear wave. Try more solver.particles, or a smaller wave.`;
  }
  if (Math.max(Math.abs(frequency) / 2, Math.abs(growthRate)) * (to - from) < Math.PI / 2)
    return "it changes too little within the run. Use a later endTime.";
  const isSteady =
    frequencyError <= 0.02 * pace &&
    growthRateError <= Math.max(0.1 * Math.abs(growthRate), 0.002 * pace);
  if (isSteady) return undefined;
  return "its rate depends on the part of the run that is fitted. Try more solver.particles, a smaller wave, or other times.";
}

/**
 * Fits a·e^(γt − iωt), beside up to five weaker terms, to a signal with `interval` between samples.
 * An end of the window that is not given is found from the signal.
 */
export function fitWave(
  whole: Signal,
  interval: number,
  given: { from?: number; to?: number } = {},
): WaveFit {
  const end = whole.re.length - 1;
  const last = Math.min(end, Math.floor((given.to ?? Infinity) / interval + 1e-9));
  const first = Math.min(last, Math.ceil((given.from ?? 0) / interval - 1e-9));
  const peak = largest(magnitudes(within(whole, [first, last])));
  const nothing = { frequency: 0, growthRate: 0, frequencyError: 0, growthRateError: 0 };
  const blank = {
    ...nothing,
    amplitude: 0,
    from: first * interval,
    to: last * interval,
    unexplained: 1,
  };
  if (last - first < FEWEST_SAMPLES)
    return {
      ...blank,
      doubt: "it has too few samples. Use a smaller output.interval, or more time.",
    };
  if (peak === 0) return { ...blank, doubt: "it is not there." };

  const unit = {
    re: whole.re.map((value) => value / peak),
    im: whole.im.map((value) => value / peak),
  };
  const found = linearPhase(unit, [first, last]);
  const window: Window = [
    given.from === undefined ? found[0] : first,
    given.to === undefined ? found[1] : last,
  ];
  const signal = within(unit, window);
  const terms = Math.min(MOST_TERMS, Math.floor(signal.re.length / SAMPLES_PER_TERM));
  const fit = fitExponentials(signal, terms, 1e-3);
  const term = leadingTerm(fit);
  const exponent = fit.exponents[term];
  const [drift, scatter] = [driftOf(signal, fit, term), scatterOf(fit, term)];
  // The other half of a standing wave decays alike, and adds to the height of its crests.
  const alike = fit.amplitudes.filter(
    (_, j) => Math.abs(fit.exponents[j].re - exponent.re) * signal.re.length < 0.5,
  );
  const measured = {
    frequency: -exponent.im / interval,
    growthRate: exponent.re / interval,
    frequencyError: Math.max(drift.im, scatter) / interval,
    growthRateError: Math.max(drift.re, scatter) / interval,
    amplitude: peak * alike.reduce((sum, amplitude) => sum + modulus(amplitude), 0),
    from: window[0] * interval,
    to: window[1] * interval,
    unexplained: Math.sqrt(fit.misfit / sumOfSquares(signal)),
  };
  if (!Object.values(measured).every(Number.isFinite))
    return { ...blank, doubt: "no sum of waves fits it." };
  const doubt = doubtOf(measured);
  return doubt ? { ...measured, doubt } : measured;
}

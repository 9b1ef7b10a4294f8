// From the recorded Fourier coefficients to amplitudes, fits, the spectrum and theory.
import type { Warning } from "../../errors.js";
import { onCircle, type Signal } from "../../math/complex.js";
import type { ParameterValues } from "../../math/distribution.js";
import { periodogram, powerOfTwoFrom } from "../../math/fourier.js";
import { average, largest } from "../../math/vectors.js";
import type { RecordLayout } from "../../run/record.js";
import { Sampling, wavenumberOf } from "../../run/traces.js";
import { hasOutlet } from "../../scenario/laboratory.js";
import type { Quantity } from "../../scenario/study-settings.js";
import type { Scenario } from "../../scenario/types.js";
import { kineticRoots, type UniformPlasma } from "./dispersion.js";
import { FEWEST_SAMPLES, fitWave, magnitudes } from "./fit-wave.js";
import type { ModeFit, Modes, Wave, WaveFit } from "./types.js";
import { uniformStart } from "./uniform-start.js";

const MOST_FITS = 6;
/** A mode is fitted unasked if it starts with this share of the strongest one's amplitude. */
const STRONG = 0.1;
/** A mode of which a fit leaves more than this is noise, and is not listed unasked. */
const NOISE = 0.5;
/** Below this share of the strongest mode, a mode does not show in the spectrum. */
const FAINT = 1e-2;
/** Below this share of the strongest mode, a poor fit is blamed on the choice of mode. */
const UNEXCITED = 1e-6;
const ALIASED = "it swings faster than it is sampled. Use a smaller output.interval.";

interface RecordedMode {
  density: Signal;
  flux: Signal;
}

function scatterOf({ re, im }: Signal): number {
  const [a, b] = [average(re), average(im)];
  return Math.sqrt(
    re.reduce((sum, value, n) => sum + (value - a) * (value - a) + (im[n] - b) * (im[n] - b), 0),
  );
}

/** The modes' part of one record. */
export class ModeRecord {
  readonly sampling: Sampling;
  readonly modes: RecordedMode[] = [];
  private readonly scenario: Scenario;
  private readonly fits = new Map<string, WaveFit>();

  private constructor(scenario: Scenario, part: Float64Array) {
    this.scenario = scenario;
    this.sampling = new Sampling(scenario);
    const rows = this.sampling.rowsOf(part);
    for (let i = 0; i < rows.length; i += 4)
      this.modes.push({
        density: { re: rows[i], im: rows[i + 1] },
        flux: { re: rows[i + 2], im: rows[i + 3] },
      });
  }

  /** Made once for each record, so that no fit is made twice. */
  static of(
    scenario: Scenario,
    layout: RecordLayout,
    record: Float64Array,
  ): ModeRecord | undefined {
    if (!scenario.output.modes) return undefined;
    const known = records.get(record);
    if (known?.scenario === scenario) return known;
    const modes = new ModeRecord(scenario, layout.views(record).parts.modes);
    records.set(record, modes);
    return modes;
  }

  /** By ∂n/∂t = −ikJ, the flux tells the true pace of a mode, however seldom it is sampled. */
  isAliased(mode: number): boolean {
    const { density, flux } = this.modes[mode - 1];
    const change = wavenumberOf(this.scenario, mode) * scatterOf(flux) * this.sampling.interval;
    return change > 0.8 * Math.PI * scatterOf(density);
  }

  private absenceOf(mode: number): string | undefined {
    const peaks = this.modes.map(({ density }) => largest(magnitudes(density)));
    const highest = Math.max(...peaks);
    if (peaks[mode - 1] >= UNEXCITED * highest) return undefined;
    return `the run does not excite it. The strongest is mode ${peaks.indexOf(highest) + 1}.`;
  }

  fit({ mode = 1, from, to }: Pick<Quantity, "mode" | "from" | "to">): WaveFit {
    const key = [mode, from, to].join();
    let fit = this.fits.get(key);
    if (!fit) {
      fit = fitWave(this.modes[mode - 1].density, this.sampling.interval, { from, to });
      if (fit.amplitude > 0 && this.isAliased(mode)) fit.doubt = ALIASED;
      if (fit.doubt) fit.doubt = this.absenceOf(mode) ?? fit.doubt;
      this.fits.set(key, fit);
    }
    return fit;
  }

  /** One for each quantity whose fit is poor. */
  warnings(): Warning[] {
    return Object.entries(this.scenario.quantities).flatMap(([name, quantity]) => {
      const doubt = quantity.mode && this.fit(quantity).doubt;
      const message = `${distrust(name)} The fit of mode ${quantity.mode} is poor: ${doubt}`;
      return doubt ? [{ code: "poor-fit", message }] : [];
    });
  }
}

const records = new WeakMap<Float64Array, ModeRecord>();

function distrust(name: string): string {
  return `Do not trust ${name}.`;
}

/** Whether a run warned of the fit behind its quantity `name`. */
export function hasPoorFit(warnings: Warning[], name: string): boolean {
  return warnings.some(
    ({ code, message }) => code === "poor-fit" && message.startsWith(distrust(name)),
  );
}

/** The number of a wave that a quantity names. */
export function waveValue({ frequency, growthRate }: Wave, { value }: Quantity): number {
  if (value === "frequency") return frequency;
  return value === "dampingRate" ? 0 - growthRate : growthRate;
}

export function waveError(fit: WaveFit, { value }: Quantity): number {
  return value === "frequency" ? fit.frequencyError : fit.growthRateError;
}

/** With a Hann window, and without each mode's mean, which would hide the slow waves. */
function spectrumOf({ modes, sampling: { count, interval } }: ModeRecord): Modes["spectrum"] {
  const size = powerOfTwoFrom(count);
  const window = Float64Array.from({ length: count }, (_, n) => 1 - onCircle((n + 0.5) / count).re);
  const tapered = (values: Float64Array): Float64Array => {
    const mean = values.reduce((sum, value, n) => sum + value * window[n], 0) / count;
    return values.map((value, n) => ((value - mean) * window[n]) / count);
  };
  const frequencies = Float64Array.from(
    { length: size },
    (_, j) => (2 * Math.PI * (j - size / 2)) / (size * interval),
  );
  const power = modes.map(({ density }) => {
    const bins = periodogram({ re: tapered(density.re), im: tapered(density.im) }, size);
    return bins.map((_, j) => bins[(size + size / 2 - j) % size]);
  });
  return { frequencies, power };
}

/** The strongest mode, and those that the run starts with. None in round-off or a sheath's profile. */
function prominentModes(scenario: Scenario, amplitude: Float64Array[], floor: number): number[] {
  const means = amplitude.map(average);
  const strongest = Math.max(...means);
  if (hasOutlet(scenario) || strongest <= floor || amplitude[0].length <= FEWEST_SAMPLES) return [];
  const early = amplitude.map((row) => largest(row.subarray(0, 3)));
  const least = Math.max(floor, STRONG * Math.max(...early));
  const starting = [...early.keys()]
    .filter((i) => early[i] >= least)
    .sort((a, b) => early[b] - early[a]);
  return [means.indexOf(strongest), ...starting].map((i) => i + 1);
}

function rootBeside(plasma: UniformPlasma, k: number, fit: WaveFit): Wave | undefined {
  if (fit.doubt) return kineticRoots(plasma, k)[0];
  const gap = ({ frequency, growthRate }: Wave): number =>
    (frequency - fit.frequency) * (frequency - fit.frequency) +
    (growthRate - fit.growthRate) * (growthRate - fit.growthRate);
  return kineticRoots(plasma, k, fit).sort((a, b) => gap(a) - gap(b))[0];
}

export function modesOf(
  scenario: Scenario,
  parameters: ParameterValues,
  record: ModeRecord,
  meanDensity: number,
): Modes {
  const amplitude = record.modes.map(({ density }) => magnitudes(density));
  const wavenumbers = amplitude.map((_, i) => wavenumberOf(scenario, i + 1));
  const floor = (scenario.solver.precision === "single" ? 1e-7 : 1e-13) * meanDensity;
  const quantities = Object.values(scenario.quantities);
  const plasma = uniformStart(scenario, parameters);
  // The harmonics of a large wave are no waves of their own, and each fit takes milliseconds.
  const [strongest, ...others] = prominentModes(scenario, amplitude, floor).slice(
    0,
    plasma ? MOST_FITS : 1,
  );
  const fitted = new Set([
    ...(strongest ? [strongest] : []),
    ...others.filter((mode) => record.fit({ mode }).unexplained < NOISE),
    ...quantities.flatMap(({ mode }) => mode ?? []),
  ]);
  const fits = [...fitted]
    .sort((a, b) => a - b)
    .map((mode): ModeFit => {
      const fit = record.fit(quantities.find((quantity) => quantity.mode === mode) ?? { mode });
      const theory = plasma && rootBeside(plasma, wavenumbers[mode - 1], fit);
      return { mode, ...fit, ...(theory && { theory }) };
    });
  const theory = plasma ? wavenumbers.flatMap((k) => kineticRoots(plasma, k).slice(0, 1)) : [];
  const faint = Math.max(floor, FAINT * Math.max(...amplitude.map(largest)));
  const aliased = amplitude.findIndex((row, i) => largest(row) > faint && record.isAliased(i + 1));
  return {
    times: record.sampling.times(),
    wavenumbers,
    amplitude,
    fits,
    ...(theory.length === wavenumbers.length && { theory }),
    ...(aliased >= 0 && { firstAliased: aliased + 1 }),
    spectrum: spectrumOf(record),
  };
}

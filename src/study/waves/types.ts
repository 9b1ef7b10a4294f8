/** A wave e^(ikx − iωt + γt). One that runs towards −x has a negative frequency. */
export interface Wave {
  frequency: number;
  growthRate: number;
}

export interface WaveFit extends Wave {
  /** Of the fit alone: the grid's and the time step's errors are not in them. */
  frequencyError: number;
  growthRateError: number;
  /** The height of the crests at `from`. */
  amplitude: number;
  /** The times that were fitted. */
  from: number;
  to: number;
  /** The rms of what the fit leaves, over that of the mode. */
  unexplained: number;
  /** Present if the fit is poor: why, and what to try. */
  doubt?: string;
}

export interface ModeFit extends WaveFit {
  /** Counted from 1. */
  mode: number;
  /** The kinetic root nearest to a good fit, or else the least damped. */
  theory?: Wave;
}

/** The density's Fourier modes along x, from the longest. Between two ends they are cosines. */
export interface Modes {
  times: number[];
  wavenumbers: number[];
  /** Indexed `[mode − 1][time]`: the `a` of a·cos(kx + phase). */
  amplitude: Float64Array[];
  /** Of the strongest modes, and of those that a quantity names. */
  fits: ModeFit[];
  /** For each wavenumber, if the start is a small wave on a uniform plasma: the least damped root. */
  theory?: Wave[];
  /** The first mode that swings faster than it is sampled, and so shows at a false frequency. */
  firstAliased?: number;
  /** `power[mode − 1][frequency]` is the squared amplitude of the wave with that k and ω. */
  spectrum?: { frequencies: Float64Array; power: Float64Array[] };
}

/** The fields at one point against time. It also has the velocity's and the electric field's components. */
export interface Probe {
  position: number | number[];
  times: number[];
  density: Float64Array;
  potential: Float64Array;
  temperature: Float64Array;
  velocity?: Float64Array;
  electricField?: Float64Array;
  /** With `[species]`, the fields of each. */
  species?: Record<string, Record<string, Float64Array>>;
  /** f(v) there, at the times of the phase space: `density[time][v]`. */
  distribution?: { times: number[]; v: Float64Array; density: Float64Array[] };
}

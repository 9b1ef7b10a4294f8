import type { Scales } from "./units.js";

/** What a unit can measure: each has a scale in a plasma. */
export type Measure = Exclude<keyof Scales, "debyeLength">;

export interface Unit {
  measure: Measure;
  /** One of this unit in SI, but for temperatures, which are in eV as in `Scales`. */
  factor: number;
}

/** Boltzmann's constant over the elementary charge, both exact. */
const KELVIN = 1.380649e-23 / 1.602176634e-19;

const FACTORS: Record<Measure, Record<string, number>> = {
  length: { km: 1e3, m: 1, dm: 0.1, cm: 0.01, mm: 1e-3, um: 1e-6, nm: 1e-9, in: 0.0254 },
  time: { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9, ps: 1e-12, fs: 1e-15 },
  density: { "m^-3": 1, "cm^-3": 1e6, "mm^-3": 1e9, "um^-3": 1e18 },
  velocity: {
    "km/s": 1e3,
    "m/s": 1,
    "cm/s": 0.01,
    "mm/s": 1e-3,
    "cm/us": 1e4,
    "mm/us": 1e3,
    "um/ns": 1e3,
  },
  temperature: { MeV: 1e6, keV: 1e3, eV: 1, meV: 1e-3, K: KELVIN },
  potential: { kV: 1e3, V: 1, mV: 1e-3 },
  electricField: { "kV/m": 1e3, "V/m": 1, "mV/m": 1e-3, "kV/cm": 1e5, "V/cm": 100, "V/mm": 1e3 },
};

/** Units by their symbols, with `u` for micro. */
export const UNITS: ReadonlyMap<string, Unit> = new Map(
  Object.entries(FACTORS).flatMap(([measure, factors]) =>
    Object.entries(factors).map(([symbol, factor]): [string, Unit] => [
      symbol,
      { measure: measure as Measure, factor },
    ]),
  ),
);

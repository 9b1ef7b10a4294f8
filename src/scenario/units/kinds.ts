// What a unit can measure, and the scale that makes each kind dimensionless.
import { ATOMIC_MASS, ELEMENTARY_CHARGE, type Scales } from "../units.js";

/**
 * The powers of the model's five scales: length, time, density, temperature and potential. Density
 * is a scale of its own, so an area is not a length squared, but what gives a mean free path.
 */
export type Dimension = readonly number[];

interface KindFacts {
  /** As a message names it. */
  noun: string;
  /** The unit of `scaleOf`, in ASCII. */
  si: string;
  example: string;
  dimension: Dimension;
}

const kind = (noun: string, si: string, example: string, ...dimension: number[]): KindFacts => ({
  noun,
  si,
  example,
  dimension,
});

export const KINDS = {
  number: kind("a pure number", "", "0.5", 0, 0, 0, 0, 0),
  angle: kind("an angle", "rad", "3 deg", 0, 0, 0, 0, 0),
  length: kind("a length", "m", "5 cm", 1, 0, 0, 0, 0),
  wavenumber: kind("a wavenumber", "m^-1", "2 cm^-1", -1, 0, 0, 0, 0),
  time: kind("a time", "s", "20 us", 0, 1, 0, 0, 0),
  frequency: kind("a frequency", "s^-1", "2 MHz", 0, -1, 0, 0, 0),
  velocity: kind("a speed", "m/s", "3 km/s", 1, -1, 0, 0, 0),
  density: kind("a density", "m^-3", "1e16 m^-3", 0, 0, 1, 0, 0),
  rate: kind("a rate per volume", "m^-3 s^-1", "1e21 m^-3/s", 0, -1, 1, 0, 0),
  rateCoefficient: kind("a rate coefficient", "m^3/s", "1e-15 m^3/s", 0, -1, -1, 0, 0),
  flux: kind("a flux", "m^-2 s^-1", "1e19 m^-2/s", 1, -1, 1, 0, 0),
  temperature: kind("a temperature or an energy", "eV", "3 eV", 0, 0, 0, 1, 0),
  potential: kind("a potential", "V", "-100 V", 0, 0, 0, 0, 1),
  electricField: kind("an electric field", "V/m", "2 kV/m", -1, 0, 0, 0, 1),
  magneticField: kind("a magnetic field", "T", "0.1 T", -2, 1, 0, 0, 1),
  pressure: kind("a pressure", "Pa", "10 mTorr", 0, 0, 1, 1, 0),
  area: kind("an area", "m^2", "5e-19 m^2", -1, 0, -1, 0, 0),
  mass: kind("a mass", "u", "4 u", -2, 2, 0, 1, 0),
  capacitance: kind("a capacitance per area", "F/m^2", "1 pF/cm^2", 1, 0, 1, 1, -2),
  capacitor: kind("a capacitance", "F", "100 pF", 0, 0, 0, 1, -2),
};

export type Kind = keyof typeof KINDS;

/** A dimensionless value times this is in the kind's SI unit; in eV or u for an energy or a mass. */
export function scaleOf(measured: Kind, scales: Scales): number {
  const { length, time, density, velocity, temperature, potential, electricField } = scales;
  const joules = ELEMENTARY_CHARGE * temperature;
  const capacitor = ELEMENTARY_CHARGE / potential;
  const all: Record<Kind, number> = {
    number: 1,
    angle: 1,
    length,
    wavenumber: 1 / length,
    time,
    frequency: 1 / time,
    velocity,
    density,
    rate: density / time,
    rateCoefficient: 1 / (density * time),
    flux: density * velocity,
    temperature,
    potential,
    electricField,
    magneticField: electricField / velocity,
    pressure: density * joules,
    area: 1 / (density * length),
    mass: joules / (velocity * velocity * ATOMIC_MASS),
    capacitance: capacitor * density * length,
    capacitor,
  };
  return all[measured];
}

const OUTPUT_KINDS: Record<string, Kind> = {
  density: "density",
  electronDensity: "density",
  peakDensity: "density",
  velocity: "velocity",
  potential: "potential",
  temperature: "temperature",
  electricField: "electricField",
  ionFlux: "flux",
  electronFlux: "flux",
  meanEnergy: "temperature",
  energySpread: "temperature",
  frequency: "frequency",
  growthRate: "frequency",
  dampingRate: "frequency",
};

/** What a field, a component of one or a value at a wall measures, if that is one of the kinds. */
export function kindOfOutput(name: string): Kind | undefined {
  const whole = name.replace(/[XYZ]$/, "");
  return Object.hasOwn(OUTPUT_KINDS, whole) ? OUTPUT_KINDS[whole] : undefined;
}

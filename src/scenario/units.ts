import type { Plasma } from "./types.js";

// CODATA 2022.
export const ELEMENTARY_CHARGE = 1.602176634e-19;
const VACUUM_PERMITTIVITY = 8.8541878188e-12;
export const ATOMIC_MASS = 1.66053906892e-27;
const ELECTRON_MASS = 9.1093837139e-31;

/** Multiply a dimensionless result by its scale to get the unit named here. */
export interface Scales {
  /** m */
  length: number;
  /** s */
  time: number;
  /** m⁻³ */
  density: number;
  /** m/s: the cold-ion sound speed. */
  velocity: number;
  /** V */
  potential: number;
  /** eV */
  temperature: number;
  /** V/m */
  electricField: number;
  /** m: the electron Debye length at the unit density. */
  debyeLength: number;
}

/** The scales of a plasma of singly charged ions. */
export function scalesOf({ electronTemperature, density, ionMass, length }: Plasma): Scales {
  const velocity = Math.sqrt((ELEMENTARY_CHARGE * electronTemperature) / (ionMass * ATOMIC_MASS));
  return {
    length,
    time: length / velocity,
    density,
    velocity,
    potential: electronTemperature,
    temperature: electronTemperature,
    electricField: electronTemperature / length,
    debyeLength: Math.sqrt(
      (VACUUM_PERMITTIVITY * electronTemperature) / (density * ELEMENTARY_CHARGE),
    ),
  };
}

/** The unit ion mass over the electron's. */
export function massRatioOf({ ionMass }: Plasma): number {
  return (ionMass * ATOMIC_MASS) / ELECTRON_MASS;
}

import { ELEMENTARY_CHARGE, type Scales } from "../../scenario/units.js";
import type { PhysicalQuantity } from "../named-fields.js";

export interface Unit {
  unitSI: number;
  /** Powers of length, mass, time, current, temperature, amount and luminous intensity. */
  unitDimension: number[];
}

type Measure = PhysicalQuantity | "length" | "time" | "mass" | "charge" | "momentum" | "weighting";
export type Units = (measure: Measure) => Unit;

function unit(unitSI: number, length = 0, mass = 0, time = 0, current = 0): Unit {
  return { unitSI, unitDimension: [length, mass, time, current, 0, 0, 0] };
}

/** The SI unit of each stored number. Without scales, all are marked as dimensionless. */
export function unitsOf(scales: Scales | undefined, dimension: number): Units {
  if (!scales) return () => unit(1);
  const energy = scales.temperature * ELEMENTARY_CHARGE;
  const mass = energy / (scales.velocity * scales.velocity);
  const units: Record<Measure, Unit> = {
    length: unit(scales.length, 1),
    time: unit(scales.time, 0, 0, 1),
    density: unit(scales.density, -3),
    velocity: unit(scales.velocity, 1, 0, -1),
    potential: unit(scales.potential, 2, 1, -3, -1),
    temperature: unit(energy, 2, 1, -2),
    electricField: unit(scales.electricField, 1, 1, -3, -1),
    mass: unit(mass, 0, 1),
    charge: unit(ELEMENTARY_CHARGE, 0, 0, 1, 1),
    momentum: unit(mass * scales.velocity, 1, 1, -1),
    // Ions per square metre in 1D, per metre in 2D, and a plain count in 3D.
    weighting: unit(scales.density * scales.length ** dimension, dimension - 3),
  };
  return (measure) => units[measure];
}

import type { Surroundings } from "../formulas/surroundings.js";
import type { IonSpecies } from "../scenario/laboratory-types.js";

/** Electrons follow the field lines once their gyroradius is well below this share of the box. */
const MAGNETISED = 0.1;

export function fieldStrength({ magneticField }: Pick<Surroundings, "magneticField">): number {
  return Math.sqrt(magneticField.reduce((sum, part) => sum + part * part, 0));
}

/** Boris's rotation in one step, less the identity, by rows. Kept so, floats lose far less energy. */
export function gyrationMatrix(
  field: number[],
  { mass, charge }: IonSpecies,
  timeStep: number,
): number[] {
  const t = field.map((part) => (0.5 * timeStep * charge * part) / mass);
  const square = t.reduce((sum, part) => sum + part * part, 0);
  const cross = [0, t[2], -t[1], -t[2], 0, t[0], t[1], -t[0], 0];
  return cross.map((entry, i) => {
    const [row, column] = [Math.floor(i / 3), i % 3];
    return (2 * (entry + t[row] * t[column] - (row === column ? square : 0))) / (1 + square);
  });
}

/** The sine of the angle between the field and the walls, and the share of electrons that follow it. */
export function incidence(
  surroundings: Surroundings,
  length: number,
): { sine: number; bound: number } {
  const { temperature, massRatio } = surroundings.electrons;
  const strength = fieldStrength(surroundings);
  if (strength === 0) return { sine: 1, bound: 0 };
  const turns = MAGNETISED * length * strength * Math.sqrt(massRatio / temperature);
  return {
    sine: Math.abs(surroundings.magneticField[0]) / strength,
    bound: 1 - 1 / (1 + turns * turns),
  };
}

/** The flux of electrons of density 1 to a wall at the plasma's potential. */
export function thermalFlux(surroundings: Surroundings, length: number): number {
  const { temperature, massRatio } = surroundings.electrons;
  const { sine, bound } = incidence(surroundings, length);
  return (
    Math.sqrt((massRatio * temperature) / (2 * Math.PI)) * Math.max(1 - bound * (1 - sine), 1e-9)
  );
}

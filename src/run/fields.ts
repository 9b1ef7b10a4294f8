import type { Observation } from "../methods/solver.js";

/** A cell this far below the peak density is empty: its moments are round-off. */
const EMPTY = 1e-14;

/** Density, velocity per axis, potential and temperature: the order of `fieldNames`. */
export function fieldsOf({ density, current, stress, potential }: Observation): Float64Array[] {
  const size = density.length;
  const velocity = current.map(() => new Float64Array(size));
  const temperature = new Float64Array(size);
  let peak = 0;
  for (let j = 0; j < size; j++) if (density[j] > peak) peak = density[j];
  for (let j = 0; j < size; j++) {
    if (density[j] <= EMPTY * peak) continue;
    const meanSquare = stress[j] / density[j];
    let variance = meanSquare;
    for (let axis = 0; axis < current.length; axis++) {
      const flow = current[axis][j] / density[j];
      velocity[axis][j] = flow;
      variance -= flow * flow;
    }
    if (variance > 1e-13 * Math.abs(meanSquare)) temperature[j] = variance / current.length;
  }
  return [density.slice(), ...velocity, potential.slice(), temperature];
}

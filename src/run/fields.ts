import { componentNames } from "../grid/grid.js";
import type { IonMoments } from "../particles/mixture.js";
import type { GridMoments } from "../particles/species.js";
import { TRANSVERSE_NAMES } from "../scenario/laboratory-types.js";

/** A cell this far below the peak density is empty: its moments are round-off. */
const EMPTY = 1e-14;

function flowAndVariance({ density, current, stress, transverse = [] }: GridMoments): {
  velocity: Float64Array[];
  variance: Float64Array;
} {
  const size = density.length;
  const currents = [...current, ...transverse];
  const velocity = currents.map(() => new Float64Array(size));
  const variance = new Float64Array(size);
  let peak = 0;
  for (let j = 0; j < size; j++) if (density[j] > peak) peak = density[j];
  for (let j = 0; j < size; j++) {
    if (density[j] <= EMPTY * peak) continue;
    const meanSquare = stress[j] / density[j];
    let rest = meanSquare;
    for (let axis = 0; axis < currents.length; axis++) {
      const flow = currents[axis][j] / density[j];
      velocity[axis][j] = flow;
      rest -= flow * flow;
    }
    if (rest > 1e-13 * Math.abs(meanSquare)) variance[j] = rest / currents.length;
  }
  return { velocity, variance };
}

/** The mean over all ions of their own species' temperature. */
function mixedTemperature({ density, species = [] }: IonMoments): Float64Array {
  const temperature = new Float64Array(density.length);
  for (const each of species) {
    const { variance } = flowAndVariance(each);
    for (let j = 0; j < density.length; j++)
      if (density[j] > 0)
        temperature[j] += (each.ion.mass * variance[j] * each.density[j]) / density[j];
  }
  return temperature;
}

/** The fields of an observation, by the names of `RecordLayout.fieldNames` and in their order. */
export function fieldsOf(
  observation: IonMoments & { potential: Float64Array },
): Record<string, Float64Array> {
  const { density, current, potential, species, transverse = [] } = observation;
  const { velocity, variance } = flowAndVariance(observation);
  const named = (names: string[], first: number): Record<string, Float64Array> =>
    Object.fromEntries(names.map((name, axis) => [name, velocity[first + axis]]));
  return {
    density: density.slice(),
    ...named(componentNames("velocity", current.length), 0),
    potential: potential.slice(),
    temperature: species ? mixedTemperature(observation) : variance,
    ...named(TRANSVERSE_NAMES.slice(0, transverse.length), 1),
  };
}

/** The fields of each species, by its name. */
export function speciesFields({
  species = [],
  potential,
}: IonMoments & { potential: Float64Array }): Record<string, Record<string, Float64Array>> {
  return Object.fromEntries(
    species.map((each) => [each.ion.name, fieldsOf({ ...each, species: [each], potential })]),
  );
}

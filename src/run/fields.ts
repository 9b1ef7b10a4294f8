import { componentNames } from "../grid/grid.js";
import type { Observation } from "../methods/solver.js";

/** A cell this far below the peak density is empty: its moments are round-off. */
const EMPTY = 1e-14;

/** The fields of an observation, by the names of `fieldNames` and in their order. */
export function fieldsOf({
  density,
  current,
  stress,
  potential,
}: Observation): Record<string, Float64Array> {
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
  const flows = componentNames("velocity", current.length).map(
    (name, axis): [string, Float64Array] => [name, velocity[axis]],
  );
  return {
    density: density.slice(),
    ...Object.fromEntries(flows),
    potential: potential.slice(),
    temperature,
  };
}

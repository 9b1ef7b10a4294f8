import type { Surroundings } from "../formulas/surroundings.js";
import type { Grid } from "../grid/grid.js";

const TIMES = 16;

/** The speed of sound in the species that is fastest. */
export function soundSpeed({ species, electrons }: Surroundings): number {
  return Math.sqrt(
    electrons.temperature * Math.max(...species.map(({ mass, charge }) => charge / mass)),
  );
}

/** Roughly the charge density that inflows and sources keep up, if the electrons' is `electrons`. */
export function fedDensity(surroundings: Surroundings, grid: Grid, electrons: number): number {
  const { ends, sources, endTime } = surroundings;
  const outlets = ends.filter(({ kind }) => kind !== "mirror").length;
  const stay = Math.min(endTime, (2 * grid.lengths[0]) / (outlets * soundSpeed(surroundings)));
  const uniform = new Float64Array(grid.size).fill(electrons);
  let most = 0;
  for (let i = 0; i < TIMES; i++) {
    const time = (endTime * (i + 0.382)) / TIMES;
    let charge = 0;
    for (const { species, density } of ends.flatMap(({ inflows }) => inflows))
      charge += species.charge * density(time);
    for (const profile of sources) {
      if (profile.source.replaceLosses) continue;
      const total = profile.integrate(new Float64Array(profile.parts + 1), time, uniform);
      charge += (profile.species.charge * total * stay) / grid.lengths[0];
    }
    most = Math.max(most, charge);
    if (!surroundings.drive.varies) break;
  }
  return most;
}

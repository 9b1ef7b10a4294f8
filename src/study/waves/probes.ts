import { componentNames, gridOf, perAxis } from "../../grid/grid.js";
import { interpolator, type Tap } from "../../grid/resample.js";
import { addScaled } from "../../math/vectors.js";
import { fieldsOf, speciesFields } from "../../run/fields.js";
import { carveProbedCell, probeTaps, Sampling } from "../../run/traces.js";
import type { Scenario } from "../../scenario/types.js";
import type { PhaseSpace } from "../result.js";
import type { Probe } from "./types.js";

function distributionAt(
  scenario: Scenario,
  { times, x, v, density }: PhaseSpace,
  position: number,
): Probe["distribution"] {
  const at = interpolator(gridOf({ ...scenario.domain, cells: x.length }, scenario.boundaries), [
    position,
  ]);
  const along = (f: Float64Array, j: number): number => at(x.map((_, i) => f[i * v.length + j]));
  return {
    times: [...times],
    v: v.slice(),
    density: density.map((f) => v.map((_, j) => Math.max(0, along(f, j)))),
  };
}

type Fields = Record<string, Float64Array>;

/** Within half a cell of an end the weights extrapolate, and might take a density below 0. */
function blend(cells: Fields[], taps: Tap[]): Fields {
  const entries = Object.entries(cells[0]).map(([field, { length }]): [string, Float64Array] => {
    const sum = new Float64Array(length);
    taps.forEach(({ weight }, i) => addScaled(sum, weight, cells[i][field]));
    const isPositive = field === "density" || field === "temperature";
    return [field, isPositive ? sum.map((value) => Math.max(0, value)) : sum];
  });
  return Object.fromEntries(entries);
}

/** The probes of a run, from their part of its record. */
export function probesOf(
  scenario: Scenario,
  part: Float64Array,
  phaseSpace?: PhaseSpace,
): Record<string, Probe> {
  const sampling = new Sampling(scenario);
  const electricNames = componentNames("electricField", gridOf(scenario.domain).dimension);
  const taps = probeTaps(scenario);
  const rows = sampling.rowsOf(part);
  let next = 0;
  const entries = Object.entries(scenario.output.probes ?? {}).map(([name, position], i) => {
    const cells = taps[i].map(() => carveProbedCell(scenario, () => rows[next++]));
    const fields = cells.map(({ observation, electric }): Fields => ({
      ...fieldsOf(observation),
      ...Object.fromEntries(electricNames.map((field, axis) => [field, electric[axis]])),
    }));
    const own = cells.map(({ observation }) => speciesFields(observation));
    const species = Object.keys(own[0]).map((ion): [string, Fields] => [
      ion,
      blend(
        own.map((each) => each[ion]),
        taps[i],
      ),
    ]);
    const probe = {
      position,
      times: sampling.times(),
      ...blend(fields, taps[i]),
      ...(species.length > 0 && { species: Object.fromEntries(species) }),
      ...(phaseSpace && {
        distribution: distributionAt(scenario, phaseSpace, perAxis(position)[0]),
      }),
    };
    return [name, probe];
  });
  return Object.fromEntries(entries) as Record<string, Probe>;
}

/** A probe's fields, by name. */
export function probeFields(probe: Probe): [string, Float64Array][] {
  return Object.entries(probe).filter(
    (entry): entry is [string, Float64Array] => entry[1] instanceof Float64Array,
  );
}

/** A probe's fields, and then each species' under names such as `helium_density`. */
export function probeColumns(probe: Probe): [string, Float64Array][] {
  const own = Object.entries(probe.species ?? {}).flatMap(([ion, fields]) =>
    Object.entries(fields)
      .filter(([field]) => field !== "potential")
      .map(([field, values]): [string, Float64Array] => [`${ion}_${field}`, values]),
  );
  return [...probeFields(probe), ...own];
}

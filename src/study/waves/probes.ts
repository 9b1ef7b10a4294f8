import { componentNames, gridOf, perAxis } from "../../grid/grid.js";
import { interpolator } from "../../grid/resample.js";
import { addScaled } from "../../math/vectors.js";
import { fieldsOf } from "../../run/fields.js";
import { probedCell, probeTaps, Sampling } from "../../run/traces.js";
import type { Scenario } from "../../scenario/types.js";
import type { PhaseSpace } from "../result.js";
import type { Probe } from "./types.js";

function distributionAt(
  scenario: Scenario,
  { times, x, v, density }: PhaseSpace,
  position: number,
): Probe["distribution"] {
  const at = interpolator(gridOf({ ...scenario.domain, cells: x.length }), [position]);
  const along = (f: Float64Array, j: number): number => at(x.map((_, i) => f[i * v.length + j]));
  return {
    times: [...times],
    v: v.slice(),
    density: density.map((f) => v.map((_, j) => Math.max(0, along(f, j)))),
  };
}

/** The probes of a run, from their part of its record. */
export function probesOf(
  scenario: Scenario,
  part: Float64Array,
  phaseSpace?: PhaseSpace,
): Record<string, Probe> {
  const sampling = new Sampling(scenario);
  const { dimension } = gridOf(scenario.domain);
  const taps = probeTaps(scenario);
  const rows = sampling.rowsOf(part);
  const perCell = rows.length / taps.flat().length;
  const entries = Object.entries(scenario.output.probes ?? {}).map(([name, position], i) => {
    const series: Record<string, Float64Array> = {};
    for (const { weight } of taps[i]) {
      const [observation, electric] = probedCell(rows.splice(0, perCell), dimension);
      const fields = fieldsOf(observation);
      componentNames("electricField", dimension).forEach(
        (field, axis) => (fields[field] = electric[axis]),
      );
      for (const [field, values] of Object.entries(fields))
        addScaled((series[field] ??= new Float64Array(sampling.count)), weight, values);
    }
    const distribution = phaseSpace && distributionAt(scenario, phaseSpace, perAxis(position)[0]);
    return [
      name,
      { position, times: sampling.times(), ...series, ...(distribution && { distribution }) },
    ];
  });
  return Object.fromEntries(entries) as Record<string, Probe>;
}

/** A probe's fields, by name. */
export function probeFields(probe: Probe): [string, Float64Array][] {
  return Object.entries(probe).filter(
    (entry): entry is [string, Float64Array] => entry[1] instanceof Float64Array,
  );
}

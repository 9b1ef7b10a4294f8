// From the sums of a run's window to its means and their standard errors.
import { Problem } from "../../formulas/problem.js";
import { variablesOf } from "../../scenario/formula.js";
import { addScaled, part as partOf } from "../../math/vectors.js";
import { withTotals } from "../../particles/mixture.js";
import type { Side } from "../../scenario/laboratory-types.js";
import { fieldsOf, speciesFields } from "../fields.js";
import type { Averages, AverageViews, Batch } from "./averages.js";
import { errorOfMean } from "./batch-means.js";
import { IMPACT_SUMS } from "./impact-bins.js";

/** Indexed `[cell]`. It has the names of a field set too. */
export interface MeanFields {
  density: Float64Array;
  potential: Float64Array;
  temperature: Float64Array;
  electronDensity: Float64Array;
  [field: string]: Float64Array;
}

export interface Average {
  /** Under a periodic drive the window starts late enough to hold whole periods. */
  from: number;
  to: number;
  fields: MeanFields;
  standardError: MeanFields;
  /** With `[species]`. */
  species?: Record<string, Pick<Average, "fields" | "standardError">>;
}

/** With no ions, their energy and angle are 0. */
export interface WallValues {
  /** Outward, per area and time. */
  ionFlux: number;
  electronFlux: number;
  potential: number;
  meanEnergy: number;
  /** A standard deviation. */
  energySpread: number;
  /** In degrees from the normal. */
  meanAngle: number;
}

/** What reaches a wall or an open end, as means over the window. */
export interface WallIons extends WallValues {
  standardError: WallValues;
  /** The centres of the bins, and `flux[i * angle.length + j]` in each, which sums to `ionFlux`. */
  distribution: { energy: Float64Array; angle: Float64Array; flux: Float64Array };
}

export interface WallResult extends WallIons {
  /** Means over even intervals of the whole run, at their middles. */
  history: Record<"times" | "ionFlux" | "electronFlux" | "potential" | "meanEnergy", number[]>;
  /** With `[species]`. */
  species?: Record<string, WallIons>;
}

export interface Means {
  average: Average;
  walls?: Partial<Record<Side, WallResult>>;
}

/** Of one species, or of all. */
export function wallValues(
  { duration: [time], outlets }: Batch,
  outlet: number,
  species?: number,
): WallValues {
  const { levels, impacts } = outlets[outlet];
  const sums = new Float64Array(IMPACT_SUMS);
  const count = impacts.length / IMPACT_SUMS;
  for (let i = 0; i < count; i++)
    if ((species ?? i) === i) addScaled(sums, 1, partOf(impacts, i, count));
  const [energy, square, angle] = sums.subarray(1).map((sum) => (sums[0] > 0 ? sum / sums[0] : 0));
  return {
    ionFlux: sums[0] / time,
    electronFlux: levels[1] / time,
    potential: levels[0] / time,
    meanEnergy: energy,
    energySpread: Math.sqrt(Math.max(0, square - energy * energy)),
    meanAngle: angle,
  };
}

/** Those of all ions, and then with `[species]` those of each. */
function meanFields({ species, scenario }: Averages, batch: Batch): MeanFields[] {
  const mean = (sums: Float64Array): Float64Array => sums.map((sum) => sum / batch.duration[0]);
  const moments = withTotals(
    batch.species.map(({ sampled }, i) => ({ ...sampled, ion: species[i] })),
  );
  const observation = { ...moments, potential: mean(batch.potential) };
  const own = batch.species.map(({ density }) => mean(density));
  const total = own.reduce((sum, density) => sum.map((value, j) => value + density[j]));
  const sets = [
    fieldsOf(observation),
    ...(scenario.species ? Object.values(speciesFields(observation)) : []),
  ];
  const electronDensity = mean(batch.electrons);
  return sets.map(
    (fields, i) => ({ ...fields, density: [total, ...own][i], electronDensity }) as MeanFields,
  );
}

/** The whole window, and the window without each batch in turn, from which errors of ratios follow too. */
class Jackknife {
  readonly whole: Batch;
  readonly without: Batch[];
  private readonly hasFixedSupply: boolean;

  constructor(
    private readonly averages: Averages,
    { window, batches }: AverageViews,
  ) {
    const used = batches.slice(0, Math.round(window[1]));
    const sumOf = (parts: Float64Array[]): Batch => {
      const sum = new Float64Array(used[0].length);
      for (const part of parts) addScaled(sum, 1, part);
      return averages.batch(sum);
    };
    this.whole = sumOf(used);
    this.without = used.map((_, k) => sumOf(used.toSpliced(k, 1)));
    const { sources = [] } = Problem.of(averages.scenario).formulas;
    this.hasFixedSupply = !sources.some(
      ({ rate, replaceLosses }) => replaceLosses || variablesOf(rate.expression).has("ne"),
    );
  }

  /** Gives an error from a value of each of `without`, for what may follow the given outflow. */
  errors(flux: "ionFlux" | "electronFlux", species?: number): (values: number[]) => number {
    const { without, averages } = this;
    const outflow = without.map((batch) =>
      averages.outlets.reduce((sum, _, i) => sum + wallValues(batch, i, species)[flux], 0),
    );
    const errorOf = errorOfMean(without.length, this.hasFixedSupply ? outflow : undefined);
    return (values) => (values.length - 1) * errorOf(values);
  }
}

function mapValues<Table extends object, Value>(
  table: Table,
  value: (name: keyof Table) => Value,
): Record<keyof Table, Value> {
  const names = Object.keys(table) as (keyof Table)[];
  return Object.fromEntries(names.map((name) => [name, value(name)])) as Record<keyof Table, Value>;
}

function byName<T>(
  { species, scenario }: Averages,
  entry: (index: number) => T,
): { species?: Record<string, T> } {
  return scenario.species
    ? { species: Object.fromEntries(species.map(({ name }, i) => [name, entry(i)])) }
    : {};
}

function averageOf(
  averages: Averages,
  { window: [from] }: AverageViews,
  jackknife: Jackknife,
): Average {
  const errorOf = jackknife.errors("ionFlux");
  const others = jackknife.without.map((batch) => meanFields(averages, batch));
  const [all, ...own] = meanFields(averages, jackknife.whole).map((fields, set) => ({
    fields,
    standardError: mapValues(fields, (name) =>
      fields[name].map((_, j) => errorOf(others.map((other) => other[set][name][j]))),
    ) as MeanFields,
  }));
  return { from, to: averages.scenario.endTime, ...all, ...byName(averages, (i) => own[i]) };
}

function historyOf(averages: Averages, sums: Float64Array): WallResult["history"] {
  const history: WallResult["history"] = {
    times: [],
    ionFlux: [],
    electronFlux: [],
    potential: [],
    meanEnergy: [],
  };
  for (let frame = 0; frame < averages.frames; frame++) {
    const [start, end] = [frame - 1, frame].map(
      (i) => Math.abs(averages.frameEnd(i)) * averages.clock.timeStep,
    );
    const [potential, electrons, ions, energy] = sums.subarray(4 * frame);
    history.times.push((start + end) / 2);
    history.ionFlux.push(ions / (end - start));
    history.electronFlux.push(electrons / (end - start));
    history.potential.push(potential / (end - start));
    history.meanEnergy.push(ions > 0 ? energy / ions : 0);
  }
  return history;
}

function wallOf(
  averages: Averages,
  views: AverageViews,
  jackknife: Jackknife,
  outlet: number,
): WallResult {
  const { bins, history } = views.outlets[outlet];
  const { length } = averages.species;
  const ionsOf = (species?: number): WallIons => {
    const values = wallValues(jackknife.whole, outlet, species);
    const others = jackknife.without.map((batch) => wallValues(batch, outlet, species));
    const [ofIons, ofElectrons] = [
      jackknife.errors("ionFlux", species),
      jackknife.errors("electronFlux"),
    ];
    const flux = new Float64Array(averages.bins.size);
    for (let i = 0; i < length; i++)
      if ((species ?? i) === i)
        addScaled(flux, 1 / jackknife.whole.duration[0], partOf(bins, i, length));
    return {
      ...values,
      standardError: mapValues(values, (name) =>
        (name === "electronFlux" || name === "potential" ? ofElectrons : ofIons)(
          others.map((other) => other[name]),
        ),
      ),
      distribution: { ...averages.bins.centres(), flux },
    };
  };
  return { ...ionsOf(), history: historyOf(averages, history), ...byName(averages, ionsOf) };
}

export function meansOf(averages: Averages, part: Float64Array): Means {
  const views = averages.views(part);
  const jackknife = new Jackknife(averages, views);
  const walls = averages.outlets.map(({ side }, i) => [
    side,
    wallOf(averages, views, jackknife, i),
  ]);
  return {
    average: averageOf(averages, views, jackknife),
    ...(walls.length > 0 && { walls: Object.fromEntries(walls) as Means["walls"] }),
  };
}

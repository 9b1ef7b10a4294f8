// The tables and arrays of a fit.
import { COORDINATES } from "../scenario/measurement-types.js";
import type { FitResult } from "../study/fit.js";
import { entryOf } from "../study/measured-values.js";
import type { Cell, CsvTable } from "./csv.js";
import { displayUnitOf, factorTo } from "../scenario/units/parameters.js";

export const FIT_TABLES = ["posterior", "samples", "measurements"];

/** The parameters as the result has them, and once more in the units that their priors were given in. */
function columnsOf({
  posterior,
  scenario,
}: FitResult): { label: string; name: string; factor: number }[] {
  const names = Object.keys(posterior);
  const inUnits = names.flatMap((name) => {
    const unit = displayUnitOf(name, scenario);
    if (!unit || !scenario.plasma) return [];
    return { label: `${name} (${unit})`, name, factor: factorTo(unit, scenario.plasma) };
  });
  return [...names.map((name) => ({ label: name, name, factor: 1 })), ...inUnits];
}

function* measurementRows({ scenario, predicted }: FitResult): Generator<Cell[]> {
  for (const [index, measurement] of (scenario.measurements ?? []).entries()) {
    const keys: Record<string, unknown> = { ...measurement };
    const { mean, interval } = predicted[index];
    for (const [i, value] of measurement.value.entries()) {
      const place = COORDINATES.map((name) =>
        keys[name] === undefined ? undefined : entryOf(keys[name] as number | number[], i),
      );
      const name = (keys.field ?? keys.wall ?? keys.quantity) as string;
      const model = [mean[i], interval.lower[i], interval.upper[i]];
      yield [index, name, ...place, value, measurement.sigma[i], ...model];
    }
  }
}

/** By file name without ".csv". */
export function fitTables(fit: FitResult): Record<string, CsvTable> {
  const columns = columnsOf(fit);
  function* samples(): Generator<number[]> {
    for (const i of fit.samples[columns[0].name].keys()) {
      yield columns.map(({ name, factor }) => factor * fit.samples[name][i]);
    }
  }
  return {
    posterior: {
      header: ["parameter", "mean", "std", "median", "lower", "upper", "best"],
      rows: columns.map(({ label, name, factor }) => {
        const { mean, std, median, interval } = fit.posterior[name];
        const values = [mean, std, median, interval.lower, interval.upper, fit.best[name]];
        return [label, ...values.map((value) => factor * value)];
      }),
    },
    samples: { header: columns.map(({ label }) => label), rows: samples() },
    measurements: {
      header: [
        "measurement",
        "of",
        ...COORDINATES,
        "value",
        "sigma",
        "predicted",
        "lower",
        "upper",
      ],
      rows: measurementRows(fit),
    },
  };
}

/** By their names in an npz file. */
export function fitVectors({
  samples,
  predicted,
  scenario,
}: FitResult): [string, ArrayLike<number>][] {
  const ofMeasurements = (scenario.measurements ?? []).flatMap((measurement, index) => {
    const { mean, interval } = predicted[index];
    const lists = Object.entries({ ...measurement, predicted: mean, ...interval }).filter(
      (entry): entry is [string, number[]] => typeof entry[1] === "object",
    );
    return lists.map(([name, values]): [string, number[]] => [
      `measurement${index}_${name}`,
      values,
    ]);
  });
  return [
    ...Object.entries(samples).map(([name, values]): [string, Float64Array] => [
      `samples_${name}`,
      values,
    ]),
    ...ofMeasurements,
  ];
}

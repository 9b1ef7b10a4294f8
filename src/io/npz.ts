import { zipSync } from "fflate";
import { dump } from "npyjs";
import { product } from "../grid/grid.js";
import type { FitResult } from "../study/fit.js";
import type { Result } from "../study/result-json.js";
import { allSeries, type Rows, type RunResult, type Series } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { probeColumns } from "../study/waves/probes.js";
import type { Modes, Probe } from "../study/waves/types.js";
import { checkExportSize } from "./export-limits.js";
import { fitVectors } from "./fit-files.js";
import { axesOf, namedFields, speciesPrefix } from "./named-fields.js";
import { FIT_COLUMNS } from "./trace-tables.js";
import { windowArrays } from "./window-columns.js";

/** An array as the rows that make it up, and its shape. */
type Entry = [name: string, rows: ArrayLike<number>[], shape: number[]];

const scalar = (name: string, value: number): Entry => [name, [[value]], []];
const vector = (name: string, values: ArrayLike<number>): Entry => [
  name,
  [values],
  [values.length],
];
const stack = (name: string, rows: Rows, shape: number[]): Entry => [
  name,
  rows,
  [rows.length, ...shape],
];

function series(prefix: string, source: Series): Entry[] {
  return Object.entries(allSeries(source)).map(([name, values]) => vector(prefix + name, values));
}

function probeEntries(prefix: string, probe: Probe): Entry[] {
  const { times, distribution: own } = probe;
  const traces = probeColumns(probe).map(([field, values]) => vector(prefix + field, values));
  const distribution = own && [
    vector(`${prefix}distribution_times`, own.times),
    vector(`${prefix}distribution_v`, own.v),
    stack(`${prefix}distribution`, own.density, [own.v.length]),
  ];
  return [vector(`${prefix}times`, times), ...traces, ...(distribution ?? [])];
}

function modeEntries({ times, wavenumbers, amplitude, fits, theory, spectrum }: Modes): Entry[] {
  const ofFits = (["mode", ...FIT_COLUMNS] as const).map((column) =>
    vector(
      `modeFits_${column}`,
      fits.map((fit) => fit[column]),
    ),
  );
  const roots = (["frequency", "growthRate"] as const).map((part) =>
    vector(`modes_theory_${part}`, theory?.map((root) => root[part]) ?? []),
  );
  const { frequencies = [], power = [] } = spectrum ?? {};
  return [
    vector("modes_times", times),
    vector("modes_wavenumbers", wavenumbers),
    stack("modes_amplitude", amplitude, [times.length]),
    ...ofFits,
    vector(
      "modeFits_poor",
      fits.map(({ doubt }) => (doubt ? 1 : 0)),
    ),
    ...(theory ? roots : []),
    vector("spectrum_frequencies", frequencies),
    stack("spectrum", power, [frequencies.length]),
  ];
}

function traceEntries({
  history: { densityMap: map },
  quantities = {},
  probes = {},
  modes,
}: RunResult): Entry[] {
  return [
    ...(map
      ? [vector("history_x", map.x), stack("history_density", map.density, [map.x.length])]
      : []),
    ...Object.entries(quantities).map(([name, value]) =>
      scalar(`quantity_${name.replace(/[\\/]/g, "_")}`, value),
    ),
    ...Object.entries(probes).flatMap(([name, probe]) => probeEntries(`probe_${name}_`, probe)),
    ...(modes ? modeEntries(modes) : []),
  ];
}

function runEntries(run: RunResult): Entry[] {
  const { history, phaseSpace } = run;
  const entries = [
    ...series("", run),
    vector("history_times", history.times),
    ...series("history_", history),
    ...traceEntries(run),
  ];
  if (!phaseSpace) return entries;
  const { times, x, v, density, species = {} } = phaseSpace;
  return [
    ...entries,
    vector("phaseSpace_times", times),
    vector("phaseSpace_x", x),
    vector("phaseSpace_v", v),
    stack("phaseSpace", density, [x.length, v.length]),
    ...Object.entries(species).map(([name, rows]) =>
      stack(`${speciesPrefix(run.scenario, name)}phaseSpace`, rows, [x.length, v.length]),
    ),
  ];
}

function studyEntries({ quantities }: StudyResult): Entry[] {
  return Object.entries(quantities).flatMap(([name, { mean, std, meanInterval }]) =>
    Object.entries({ mean, std, ...meanInterval }).map(([statistic, value]) =>
      scalar(`quantity_${name.replace(/[\\/]/g, "_")}_${statistic}`, value),
    ),
  );
}

function npyOf([, rows, shape]: Entry): Uint8Array {
  const flat = new Float64Array(product(shape));
  rows.forEach((row, index) => flat.set(row, index * row.length));
  return new Uint8Array(dump(flat, shape));
}

function fieldEntries(result: Result): Entry[] {
  const axes = axesOf(result);
  const cells = axes.map(([, centres]) => centres.length);
  return [
    vector("times", result.times),
    ...axes.map(([name, centres]) => vector(name, centres)),
    ...namedFields(result).map(({ name, rows }) => stack(name, rows, cells)),
    ...(result.kind === "run" ? runEntries(result) : studyEntries(result)),
    ...windowArrays(result).map(([name, values, shape]): Entry => [name, [values], shape]),
  ];
}

/** A NumPy archive whose fields are indexed `[time, x, y, z]`. */
export function npzOf(result: Result | FitResult): Uint8Array {
  const scales: Record<string, number> = { ...result.scales };
  const entries = [
    ...(result.kind === "fit"
      ? fitVectors(result).map(([name, values]) => vector(name, values))
      : fieldEntries(result)),
    ...Object.entries(scales).map(([name, scale]) => scalar(`scale_${name}`, scale)),
  ];
  const count = entries.reduce((sum, [, , shape]) => sum + product(shape), 0);
  checkExportSize("npz", count);
  const files = Object.fromEntries(entries.map((entry) => [`${entry[0]}.npy`, npyOf(entry)]));
  // Doubles hardly compress. A fixed date makes equal results equal files.
  return zipSync(files, { level: 0, mtime: new Date(2000, 0, 1) });
}

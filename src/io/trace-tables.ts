// The tables of a run's quantities, probes, modes and x–t map.
import { perAxis } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import type { Scales } from "../scenario/units.js";
import { kindOfOutput, KINDS, scaleOf } from "../scenario/units/kinds.js";
import type { RunResult } from "../study/result.js";
import { readingsOf } from "../study/run-readings.js";
import { probeColumns } from "../study/waves/probes.js";
import type { ModeFit, Modes, Probe } from "../study/waves/types.js";
import type { Cell, CsvTable } from "./csv.js";

export const FIT_COLUMNS = [
  "frequency",
  "frequencyError",
  "growthRate",
  "growthRateError",
  "amplitude",
  "from",
  "to",
  "unexplained",
] as const satisfies (keyof ModeFit)[];

/** A row for each pair of `down` and `across`, after the cells of `lead`. */
function* pairRows(
  down: Iterable<number>,
  across: Float64Array,
  values: Float64Array[],
  lead: Cell[] = [],
): Generator<Cell[]> {
  for (const [i, first] of [...down].entries())
    for (const [j, second] of across.entries()) yield [...lead, first, second, values[i][j]];
}

function* probeRows(probes: [string, Probe][]): Generator<Cell[]> {
  for (const [name, probe] of probes) {
    const fields = probeColumns(probe);
    for (const [i, time] of probe.times.entries())
      yield [name, time, ...fields.map(([, values]) => values[i])];
  }
}

function* distributionRows(probes: [string, Probe][]): Generator<Cell[]> {
  for (const [name, { distribution: own }] of probes)
    if (own) yield* pairRows(own.times, own.v, own.density, [name]);
}

function probesInSi(probes: [string, Probe][], scales: Scales): CsvTable {
  const names = ["time", ...probeColumns(probes[0][1]).map(([field]) => field)];
  const kinds = names.map((name) => kindOfOutput(name.replace(/^.*_/s, "")) ?? "time");
  function* rows(): Generator<Cell[]> {
    for (const [name, ...values] of probeRows(probes))
      yield [name, ...values.map((value, i) => Number(value) * scaleOf(kinds[i], scales))];
  }
  return {
    header: ["probe", ...names.map((name, i) => `${name} (${KINDS[kinds[i]].si})`)],
    rows: rows(),
  };
}

function probeTables({ probes = {}, scales }: RunResult): Record<string, CsvTable> {
  const entries = Object.entries(probes);
  if (entries.length === 0) return {};
  const [[, first]] = entries;
  const distributions = {
    header: ["probe", "time", "v", "distribution"],
    rows: distributionRows(entries),
  };
  return {
    probes: {
      header: ["probe", "time", ...probeColumns(first).map(([field]) => field)],
      rows: probeRows(entries),
    },
    ...(scales && { "probes-si": probesInSi(entries, scales) }),
    ...(first.distribution && { "probe-distributions": distributions }),
  };
}

function modeTables({
  times,
  wavenumbers,
  amplitude,
  fits,
  spectrum,
}: Modes): Record<string, CsvTable> {
  const tables: Record<string, CsvTable> = {};
  if (times.length > 0) {
    const rows = times.map((time, t) => [time, ...amplitude.map((row) => row[t])]);
    tables.modes = { header: ["time", ...amplitude.map((_, i) => `mode${i + 1}`)], rows };
  }
  if (fits.length > 0) {
    tables["mode-fits"] = {
      header: [
        "mode",
        "wavenumber",
        ...FIT_COLUMNS,
        "frequency_theory",
        "growthRate_theory",
        "doubt",
      ],
      rows: fits.map((fit) => [
        fit.mode,
        wavenumbers[fit.mode - 1],
        ...FIT_COLUMNS.map((column) => fit[column]),
        fit.theory?.frequency,
        fit.theory?.growthRate,
        fit.doubt,
      ]),
    };
  }
  if (spectrum) {
    const rows = pairRows(wavenumbers, spectrum.frequencies, spectrum.power);
    tables.spectrum = { header: ["wavenumber", "frequency", "power"], rows };
  }
  return tables;
}

/** By file name without ".csv". */
export function traceTables(run: RunResult): Record<string, CsvTable> {
  const tables = { ...probeTables(run), ...(run.modes && modeTables(run.modes)) };
  const { times, densityMap } = run.history;
  if (densityMap)
    tables["density-map"] = {
      header: ["time", "x", "density"],
      rows: pairRows(times, densityMap.x, densityMap.density),
    };
  if (run.quantities) {
    const own = readingsOf(run).filter(({ source }) => source === "quantity");
    const rows = own.map(({ name, value, error, theory }) => [name, value, error, theory]);
    tables.quantities = { header: ["quantity", "value", "error", "theory"], rows };
  }
  return tables;
}

/** The names that `traceTables` may give for a scenario. */
export function traceTableNames({ domain, output, plasma, quantities }: Scenario): string[] {
  const isLine = perAxis(domain.cells).length === 1;
  const named = Object.values(quantities);
  const hasModes = (output.modes ?? isLine) || named.some(({ mode }) => mode);
  return [
    ...(output.probes ? ["probes", "probe-distributions"] : []),
    ...(output.probes && plasma ? ["probes-si"] : []),
    ...(hasModes ? ["modes", "mode-fits", "spectrum"] : []),
    ...(isLine ? ["density-map"] : []),
    ...(named.length > 0 ? ["quantities"] : []),
  ];
}

// The averages, walls and budgets of a result as named columns, of which its tables and arrays are made.
import type { WallIons } from "../run/averages/means.js";
import { type Side, WALL_VALUES } from "../scenario/laboratory-types.js";
import { hasOutlet, hasThreeComponents } from "../scenario/laboratory.js";
import { hasProcesses } from "../scenario/species.js";
import type { Scenario } from "../scenario/types.js";
import type { Scales } from "../scenario/units.js";
import { type Kind, kindOfOutput, KINDS, scaleOf } from "../scenario/units/kinds.js";
import type { Result } from "../study/result-json.js";
import type { RunResult } from "../study/result.js";
import type { Statistics, StudyResult } from "../study/study-result.js";
import { marginalsOf, outletsOf, withSpecies } from "../study/window-outputs.js";
import type { Cell, CsvTable } from "./csv.js";
import { averagedFields, speciesPrefix, statisticsSets } from "./named-fields.js";

interface Column {
  name: string;
  /** Absent for an angle, which is in degrees everywhere. */
  kind?: Kind;
  values: ArrayLike<number> | number;
}

/** Columns of one length, for one end and one species, or for all. */
interface Block {
  side?: Side;
  species?: string;
  columns: Column[];
}

/** By the name of their table. */
type Blocks = Record<string, Block[]>;

const BUDGET_ENTRIES = ["start", "end", "gained", "lost", "external", "residual"] as const;
const ARRAY_PREFIXES: Record<string, string> = { averages: "average_", "wall-history": "history_" };

const energyColumn = (values: Float64Array): Column => ({
  name: "energy",
  kind: "temperature",
  values,
});

function averageBlocks(result: Result): Block[] {
  const fields = averagedFields(result).map(({ name, quantity, rows }) => ({
    name,
    kind: kindOfOutput(quantity),
    values: rows[0],
  }));
  return fields.length > 0
    ? [{ columns: [{ name: "x", kind: "length", values: result.axes.x }, ...fields] }]
    : [];
}

function ionColumns(ions: WallIons, hasAngles: boolean): Record<string, Column[]> {
  const { energy, angle, flux } = ions.distribution;
  const { fluxByEnergy, fluxByAngle } = marginalsOf(ions.distribution);
  return {
    walls: WALL_VALUES.flatMap((name) => [
      { name, kind: kindOfOutput(name), values: ions[name] },
      { name: `${name}_standardError`, kind: kindOfOutput(name), values: ions.standardError[name] },
    ]),
    "wall-energy": [
      energyColumn(energy),
      { name: "fluxByEnergy", kind: "flux", values: fluxByEnergy },
    ],
    ...(hasAngles && {
      "wall-angle": [
        { name: "angle", values: angle },
        { name: "fluxByAngle", kind: "flux", values: fluxByAngle },
      ],
      "wall-distribution": [
        energyColumn(flux.map((_, bin) => energy[Math.floor(bin / angle.length)])),
        { name: "angle", values: flux.map((_, bin) => angle[bin % angle.length]) },
        { name: "flux", kind: "flux", values: flux },
      ],
    }),
  };
}

function addRunWalls(blocks: Blocks, { walls, scenario }: RunResult, side: Side): void {
  const wall = walls?.[side];
  if (!wall) return;
  for (const [species, ions] of withSpecies<WallIons>(wall)) {
    for (const [table, columns] of Object.entries(ionColumns(ions, hasThreeComponents(scenario))))
      (blocks[table] ??= []).push({ side, species, columns });
  }
  const { times, ...series } = wall.history;
  const columns = Object.entries(series).map(([name, values]) => ({
    name,
    kind: kindOfOutput(name),
    values,
  }));
  (blocks["wall-history"] ??= []).push({
    side,
    columns: [{ name: "time", kind: "time", values: times }, ...columns],
  });
}

function statisticsColumns<
  Outputs extends Partial<Record<Name, Column["values"]>>,
  Name extends string,
>(statistics: Statistics<Outputs>, name: Name, kind: Kind | undefined): Column[] {
  return statisticsSets(statistics).map(([suffix, outputs]) => ({
    name: name + suffix,
    kind,
    values: outputs[name] ?? 0,
  }));
}

function addStudyWalls(blocks: Blocks, { walls }: StudyResult, side: Side): void {
  const wall = walls?.[side];
  if (!wall) return;
  const tables: Record<string, Column[]> = {
    walls: WALL_VALUES.flatMap((name) => statisticsColumns(wall, name, kindOfOutput(name))),
    "wall-energy": [energyColumn(wall.energy), ...statisticsColumns(wall, "fluxByEnergy", "flux")],
    ...(wall.angle && {
      "wall-angle": [
        { name: "angle", values: wall.angle },
        ...statisticsColumns(wall, "fluxByAngle", "flux"),
      ],
    }),
  };
  for (const [table, columns] of Object.entries(tables))
    (blocks[table] ??= []).push({ side, columns });
}

function blocksOf(result: Result): Blocks {
  const blocks: Blocks = result.average ? { averages: averageBlocks(result) } : {};
  for (const side of outletsOf(result.scenario)) {
    if (result.kind === "run") addRunWalls(blocks, result, side);
    else addStudyWalls(blocks, result, side);
  }
  return blocks;
}

function tableOf(blocks: Block[], scales?: Scales): CsvTable {
  const hasSpecies = blocks.some(({ species }) => species !== undefined);
  const lead = (side: Cell, species: Cell): Cell[] => [
    ...(blocks[0].side ? [side] : []),
    ...(hasSpecies ? [species] : []),
  ];
  const factors = blocks[0].columns.map(({ kind }) => (scales && kind ? scaleOf(kind, scales) : 1));
  function* rows(): Generator<Cell[]> {
    for (const { side, species, columns } of blocks) {
      const lists = columns.map(({ values }) => (typeof values === "number" ? [values] : values));
      for (let row = 0; row < lists[0].length; row++)
        yield [...lead(side, species), ...lists.map((list, i) => list[row] * factors[i])];
    }
  }
  const names = blocks[0].columns.map(({ name, kind }) =>
    scales ? `${name} (${kind ? KINDS[kind].si : "deg"})` : name,
  );
  return { header: [...lead("wall", "species").map(String), ...names], rows: rows() };
}

/** By file name without ".csv". */
export function windowTables(result: Result): Record<string, CsvTable> {
  const tables: Record<string, CsvTable> = {};
  for (const [name, blocks] of Object.entries(blocksOf(result))) {
    tables[name] = tableOf(blocks);
    if (result.scales) tables[`${name}-si`] = tableOf(blocks, result.scales);
  }
  if (result.kind === "run" && result.budgets) {
    const { ions, energy, charge } = result.budgets;
    const rows = Object.entries({ ions, energy, charge }).map(([name, budget]) => [
      name,
      ...BUDGET_ENTRIES.map((entry) => budget[entry]),
    ]);
    tables.budgets = { header: ["budget", ...BUDGET_ENTRIES], rows };
  }
  return tables;
}

/** The names that `windowTables` may give for a scenario. */
export function windowTableNames(kind: Result["kind"], scenario: Scenario): string[] {
  const [isRun, hasAngles] = [kind === "run", hasThreeComponents(scenario)];
  const ofWalls = [
    "walls",
    "wall-energy",
    ...(hasAngles ? ["wall-angle"] : []),
    ...(isRun ? ["wall-history"] : []),
    ...(isRun && hasAngles ? ["wall-distribution"] : []),
  ];
  const names = [
    ...(scenario.output.average ? ["averages"] : []),
    ...(hasOutlet(scenario) ? ofWalls : []),
  ];
  return [
    ...names.flatMap((name) => (scenario.plasma ? [name, `${name}-si`] : name)),
    ...(isRun && hasProcesses(scenario) ? ["budgets"] : []),
  ];
}

/** The same numbers as arrays, each with its shape. */
export function windowArrays(
  result: Result,
): [name: string, values: ArrayLike<number>, shape: number[]][] {
  const arrays: ReturnType<typeof windowArrays> = [];
  const add = (name: string, values: Column["values"], shape?: number[]): void => {
    arrays.push(
      typeof values === "number" ? [name, [values], []] : [name, values, shape ?? [values.length]],
    );
  };
  if (!result.average && !("budgets" in result)) return arrays;
  const { energyCells = 1, angleCells = 1 } = result.scenario.output.distribution ?? {};
  for (const [table, blocks] of Object.entries(blocksOf(result))) {
    for (const { side, species, columns } of blocks) {
      const prefix =
        (side ? `${side}_` : "") +
        speciesPrefix(result.scenario, species) +
        (ARRAY_PREFIXES[table] ?? "");
      if (table === "wall-distribution")
        add(`${prefix}distribution`, columns[2].values, [energyCells, angleCells]);
      else for (const { name, values } of columns) add(prefix + name, values);
    }
  }
  if (result.average) add("average_window", [result.average.from, result.average.to]);
  if (result.kind === "run" && result.budgets) {
    const { ions, energy, charge } = result.budgets;
    for (const [name, budget] of Object.entries({ ions, energy, charge }))
      for (const entry of BUDGET_ENTRIES) add(`budget_${name}_${entry}`, budget[entry]);
  }
  return arrays;
}

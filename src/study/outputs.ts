// What a study reads from each run. A kind of output joins the flat vector of both models, the
// surrogate and the quantities by one entry in OUTPUT_KINDS.
import type { JobResult } from "../executors/job.js";
import { componentNames, fieldNames, gridOf } from "../grid/grid.js";
import { electricField } from "../grid/stencils.js";
import { type RecordLayout } from "../run/record.js";
import { scalarNames } from "../run/diagnostics/diagnostics.js";
import { TRANSVERSE_NAMES } from "../scenario/laboratory-types.js";
import { hasThreeComponents } from "../scenario/laboratory.js";
import { speciesInUse } from "../scenario/species.js";
import type { Quantity } from "../scenario/study-settings.js";
import type { Scenario } from "../scenario/types.js";
import {
  meanFields,
  meanSpeciesFields,
  recordedSeries,
  standardErrors,
  timeMeans,
} from "./assemble.js";
import { allSeries, type FieldSet, type Rows } from "./result.js";
import { ModeRecord, waveError, waveValue } from "./waves/modes.js";
import type { WaveFit } from "./waves/types.js";
import {
  averagedNames,
  ofSpecies,
  outletsOf,
  settles,
  wallBins,
  wallValueNames,
  windowErrors,
  windowName,
  windowRows,
} from "./window-outputs.js";

/**
 * - `guide`: it helps to choose the points, and has a say in the verdict.
 * - `kept`: every study reports it.
 * - `named`: it is read only for a quantity that names it, and changes nothing else.
 */
type Role = "guide" | "kept" | "named";

/** One named output: `rows` rows, such as one for each output time, of `length` numbers. */
export interface OutputShape {
  name: string;
  rows: number;
  length: number;
  /** Whether a row has a number for each cell of the grid. */
  onGrid: boolean;
  role: Role;
}

/** One ensemble of a scenario. */
interface Recorded {
  scenario: Scenario;
  layout: RecordLayout;
  result: JobResult;
  fields: FieldSet;
  /** The standard errors of a transient's averages hold its drift, which is no noise. */
  wantedErrors: "all" | "noise";
}

/** Rows by name, and the standard errors of those that have them. */
interface Read {
  rows: Record<string, Rows>;
  errors?: Record<string, Rows>;
}

interface OutputKind {
  shapes(scenario: Scenario): OutputShape[];
  read(run: Recorded): Read;
}

function gridShapes(
  { domain }: Scenario,
  names: string[],
  rows: number,
  role: Role,
): OutputShape[] {
  const { size } = gridOf(domain);
  return names.map((name) => ({ name, rows, length: size, onGrid: true, role }));
}

function listShape(name: string, role: Role, length = 1, rows = 1): OutputShape {
  return { name, rows, length, onGrid: false, role };
}

const dimensionOf = ({ domain }: Scenario): number => gridOf(domain).dimension;
const electricNames = (dimension: number): string[] => componentNames("electricField", dimension);

function speciesNames(scenario: Scenario): string[] {
  return scenario.species ? speciesInUse(scenario).map(({ name }) => name) : [];
}

function ionFieldNames(scenario: Scenario): string[] {
  const transverse = hasThreeComponents(scenario) ? TRANSVERSE_NAMES : [];
  return [...fieldNames(dimensionOf(scenario)), ...transverse];
}

/** The output that a quantity is read from. */
export function outputName(quantity: Quantity): string {
  const { field, wall, average, species, mode, value = "", from, to } = quantity;
  if (wall) return windowName(wall, value, species);
  if (field === undefined) return ["mode", mode, value, from, to].join(" ");
  return average ? windowName("average", field, species) : ofSpecies(field, species);
}

/** Whether a quantity is a mean over the window, and so has no time. */
export function isAveraged({ wall, average }: Quantity): boolean {
  return wall !== undefined || average === true;
}

function waveRows(
  { scenario, layout, result: { mean } }: Recorded,
  numberOf: (fit: WaveFit, quantity: Quantity) => number,
): Record<string, Rows> {
  const modes = ModeRecord.of(scenario, layout, mean);
  const rows: Record<string, Rows> = {};
  for (const quantity of Object.values(scenario.quantities)) {
    if (!modes || quantity.mode === undefined) continue;
    rows[outputName(quantity)] = [Float64Array.of(numberOf(modes.fit(quantity), quantity))];
  }
  return rows;
}

function averageShapes(scenario: Scenario): OutputShape[] {
  const names = averagedNames(scenario);
  if (names.length === 0) return [];
  const shapes = (fields: string[], role: Role, species?: string): OutputShape[] =>
    gridShapes(
      scenario,
      fields.map((field) => windowName("average", field, species)),
      1,
      role,
    );
  const usual = fieldNames(1);
  return [
    ...shapes(usual, settles(scenario) ? "guide" : "kept"),
    ...shapes(names.slice(usual.length), "kept"),
    ...shapes(["electricField"], "named"),
    ...speciesNames(scenario).flatMap((species) => shapes(names, "named", species)),
  ];
}

/** Under a sheath that the grid does not resolve, a wall's bias shows in no field, so walls guide. */
function wallShapes(scenario: Scenario): OutputShape[] {
  return outletsOf(scenario).flatMap((side) => {
    const { energy, angle } = wallBins(scenario);
    const isWall = scenario.boundaries?.[side].kind === "wall";
    return [undefined, ...speciesNames(scenario)].flatMap((species) => {
      const shape = (name: string, role: Role, length?: number): OutputShape =>
        listShape(windowName(side, name, species), species ? "named" : role, length);
      return [
        ...wallValueNames(scenario).map((name) =>
          shape(name, isWall && name !== "electronFlux" ? "guide" : "kept"),
        ),
        shape("fluxByEnergy", "kept", energy.length),
        ...(angle ? [shape("fluxByAngle", "kept", angle.length)] : []),
      ];
    });
  });
}

/** In this order within the guides, and within the rest: stored surrogates rely on it. */
const OUTPUT_KINDS: OutputKind[] = [
  {
    shapes(scenario) {
      const [usual, rows] = [fieldNames(dimensionOf(scenario)), scenario.output.times.length];
      return [
        ...gridShapes(scenario, usual, rows, settles(scenario) ? "kept" : "guide"),
        ...gridShapes(scenario, ionFieldNames(scenario).slice(usual.length), rows, "named"),
      ];
    },
    read: ({ layout, result, fields }) => ({
      rows: fields,
      errors: standardErrors(layout, result),
    }),
  },
  {
    shapes: (scenario) =>
      gridShapes(
        scenario,
        electricNames(dimensionOf(scenario)),
        scenario.output.times.length,
        "named",
      ),
    read({ layout: { grid }, fields }) {
      const components = electricField(grid, fields.potential);
      const entries = electricNames(grid.dimension).map((name, axis) => [name, components[axis]]);
      return { rows: Object.fromEntries(entries) as Read["rows"] };
    },
  },
  {
    shapes: (scenario) =>
      scalarNames(dimensionOf(scenario)).map((name) =>
        listShape(name, "named", 1, scenario.output.times.length),
      ),
    read({ layout, result }) {
      const series = allSeries(recordedSeries(layout, layout.views(result.mean).outputs));
      const entries = Object.entries(series).map(([name, values]) => [
        name,
        values.map((value) => Float64Array.of(value)),
      ]);
      return { rows: Object.fromEntries(entries) as Read["rows"] };
    },
  },
  {
    shapes: ({ quantities }) =>
      Object.values(quantities)
        .filter(({ mode }) => mode !== undefined)
        .map((quantity) => listShape(outputName(quantity), "named")),
    read: (run) => ({
      rows: waveRows(run, waveValue),
      ...(run.result.repetitions > 1 && { errors: waveRows(run, waveError) }),
    }),
  },
  {
    shapes(scenario) {
      const names = speciesNames(scenario).flatMap((species) =>
        ionFieldNames(scenario).map((field) => ofSpecies(field, species)),
      );
      return gridShapes(scenario, names, scenario.output.times.length, "named");
    },
    read({ layout, result }) {
      const entries = Object.entries(meanSpeciesFields(layout, result)).flatMap(
        ([species, { fields }]) =>
          Object.entries(fields).map(([field, rows]) => [ofSpecies(field, species), rows]),
      );
      return { rows: Object.fromEntries(entries) as Read["rows"] };
    },
  },
  {
    shapes: (scenario) => [...averageShapes(scenario), ...wallShapes(scenario)],
    read({ scenario, layout, result, wantedErrors }) {
      const means = timeMeans(layout, result);
      if (!means) return { rows: {} };
      const hasErrors = wantedErrors === "all" || settles(scenario);
      return {
        rows: windowRows(means, layout.grid),
        ...(hasErrors && { errors: windowErrors(means) }),
      };
    },
  },
];

/** The outputs of a scenario, and the kinds that they are of. Every run of a study asks for them. */
const wanted = new WeakMap<Scenario, { shapes: OutputShape[]; kinds: OutputKind[] }>();

function wantedOf(scenario: Scenario): { shapes: OutputShape[]; kinds: OutputKind[] } {
  const known = wanted.get(scenario);
  if (known) return known;
  const named = Object.values(scenario.quantities).map(outputName);
  const byKind = OUTPUT_KINDS.map((kind) =>
    kind.shapes(scenario).filter(({ name, role }) => role !== "named" || named.includes(name)),
  );
  const all = byKind.flat();
  const found = {
    shapes: [
      ...all.filter(({ role }) => role === "guide"),
      ...all.filter(({ role }) => role !== "guide"),
    ],
    kinds: OUTPUT_KINDS.filter((_, i) => byKind[i].length > 0),
  };
  wanted.set(scenario, found);
  return found;
}

/** In the order of the flat vector, which begins with the guides, and those with a field set. */
export function outputShapes(scenario: Scenario): OutputShape[] {
  return wantedOf(scenario).shapes;
}

/** As results and verdicts call them: a field goes by its own name, averaged or not. */
export function guideNames(scenario: Scenario): string[] {
  const fields = fieldNames(dimensionOf(scenario));
  const guides = outputShapes(scenario).filter(({ role }) => role === "guide");
  return guides.map(({ name }, i) => fields[i] ?? name);
}

/** The rows of all outputs in order. If any has a standard error, `errors` has them, or else 0. */
export function readOutputs(
  scenario: Scenario,
  layout: RecordLayout,
  result: JobResult,
  wantedErrors: Recorded["wantedErrors"] = "all",
): { means: Rows; errors?: Rows } {
  const run = { scenario, layout, result, fields: meanFields(layout, result), wantedErrors };
  const { shapes, kinds } = wantedOf(scenario);
  const rows: Read["rows"] = {};
  const errors: Read["rows"] = {};
  for (const kind of kinds) {
    const read = kind.read(run);
    Object.assign(rows, read.rows);
    Object.assign(errors, read.errors);
  }
  const means = shapes.flatMap(({ name }) => rows[name]);
  if (Object.keys(errors).length === 0) return { means };
  const errorsOf = ({ name, length }: OutputShape): Rows =>
    errors[name] ?? rows[name].map(() => new Float64Array(length));
  return { means, errors: shapes.flatMap(errorsOf) };
}

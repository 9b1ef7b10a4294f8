// What a study reads from each run. A kind of output joins the flat vector of both models, the
// surrogate and the quantities by one entry in OUTPUT_KINDS.
import type { JobResult } from "../executors/job.js";
import { componentNames, fieldNames, gridOf } from "../grid/grid.js";
import { electricField } from "../grid/stencils.js";
import { type RecordLayout } from "../run/record.js";
import { scalarNames } from "../run/diagnostics/diagnostics.js";
import type { Quantity } from "../scenario/study-settings.js";
import type { Scenario } from "../scenario/types.js";
import { meanFields, recordedSeries, standardErrors } from "./assemble.js";
import { allSeries, type FieldSet, type Rows } from "./result.js";
import { ModeRecord, waveError, waveValue } from "./waves/modes.js";
import type { WaveFit } from "./waves/types.js";

/** One named output: `rows` rows, such as one for each output time, of `length` numbers. */
export interface OutputShape {
  name: string;
  rows: number;
  length: number;
  /** Whether a row has a number for each cell of the grid. */
  onGrid: boolean;
}

/** One ensemble of a scenario. */
interface Recorded {
  scenario: Scenario;
  layout: RecordLayout;
  result: JobResult;
  fields: FieldSet;
}

interface OutputKind {
  /**
   * A guide's outputs are in every study, help to choose the points, and have a say in the verdict.
   * The others are read only for a quantity that names them, and change nothing else.
   */
  guide: boolean;
  shapes(scenario: Scenario): OutputShape[];
  /** Rows by name. */
  read(run: Recorded): Record<string, Rows>;
  /** Their standard errors over the repetitions, where the run has them. */
  errors?(run: Recorded): Record<string, Rows> | undefined;
}

function gridShapes(names: (dimension: number) => string[]): OutputKind["shapes"] {
  return ({ domain, output }) => {
    const { dimension, size } = gridOf(domain);
    const shape = { rows: output.times.length, length: size, onGrid: true };
    return names(dimension).map((name) => ({ name, ...shape }));
  };
}

const electricNames = (dimension: number): string[] => componentNames("electricField", dimension);

/** The output that a quantity is read from. */
export function outputName({ field, mode, value, from, to }: Quantity): string {
  return field ?? ["mode", mode, value, from, to].join(" ");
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

/** Guides come first, and the fields first of all: stored surrogates are in this order. */
const OUTPUT_KINDS: OutputKind[] = [
  {
    guide: true,
    shapes: gridShapes(fieldNames),
    read: ({ fields }) => fields,
    errors: ({ layout, result }) => standardErrors(layout, result),
  },
  {
    guide: false,
    shapes: gridShapes(electricNames),
    read({ layout: { grid }, fields }) {
      const components = electricField(grid, fields.potential);
      return Object.fromEntries(
        electricNames(grid.dimension).map((name, axis) => [name, components[axis]]),
      );
    },
  },
  {
    guide: false,
    shapes: ({ domain, output }) =>
      scalarNames(gridOf(domain).dimension).map((name) => ({
        name,
        rows: output.times.length,
        length: 1,
        onGrid: false,
      })),
    read({ layout, result }) {
      const series = allSeries(recordedSeries(layout, layout.views(result.mean).outputs));
      return Object.fromEntries(
        Object.entries(series).map(([name, values]) => [
          name,
          values.map((value) => Float64Array.of(value)),
        ]),
      );
    },
  },
  {
    guide: false,
    shapes: ({ quantities }) =>
      Object.values(quantities)
        .filter(({ mode }) => mode !== undefined)
        .map((quantity) => ({ name: outputName(quantity), rows: 1, length: 1, onGrid: false })),
    read: (run) => waveRows(run, waveValue),
    errors: (run) => waveRows(run, waveError),
  },
];

function wantedShapes(kind: OutputKind, scenario: Scenario): OutputShape[] {
  const named = Object.values(scenario.quantities).map(outputName);
  return kind.shapes(scenario).filter(({ name }) => kind.guide || named.includes(name));
}

/** In the order of the flat vector. */
export function outputShapes(scenario: Scenario): OutputShape[] {
  return OUTPUT_KINDS.flatMap((kind) => wantedShapes(kind, scenario));
}

export function guideNames(scenario: Scenario): string[] {
  const guides = OUTPUT_KINDS.filter(({ guide }) => guide);
  return guides.flatMap((kind) => kind.shapes(scenario)).map(({ name }) => name);
}

/** The rows of all outputs in order; with two repetitions or more, their standard errors too. */
export function readOutputs(
  scenario: Scenario,
  layout: RecordLayout,
  result: JobResult,
): { means: Rows; errors?: Rows } {
  const run = { scenario, layout, result, fields: meanFields(layout, result) };
  const means: Rows[] = [];
  const errors: Rows[] = [];
  for (const kind of OUTPUT_KINDS) {
    const shapes = wantedShapes(kind, scenario);
    if (shapes.length === 0) continue;
    const [rows, errorRows] = [kind.read(run), kind.errors?.(run)];
    for (const { name, length } of shapes) {
      means.push(rows[name]);
      if (result.repetitions < 2) continue;
      errors.push(errorRows?.[name] ?? rows[name].map(() => new Float64Array(length)));
    }
  }
  return { means: means.flat(), ...(errors.length > 0 && { errors: errors.flat() }) };
}

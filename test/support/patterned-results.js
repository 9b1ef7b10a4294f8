// Results whose every value tells where it belongs, so that a file's layout can be checked.
import { cellCentres, componentNames, fieldNames, gridOf } from "../../src/grid/grid.js";
import { scalesOf } from "../../src/scenario/units.js";

const TIMES = [0, 0.5];
export const ARGON = { electronTemperature: 3, density: 1e16, ionMass: 39.948, length: 0.01 };

/** Holds `base + 1000 * (time index) + 100 * x + 10 * y + z` at the centres. */
function rowsOf(base, axes) {
  const { x, y = [0], z = [0] } = axes;
  const values = [...x].flatMap((a) =>
    [...y].flatMap((b) => [...z].map((c) => 100 * a + 10 * b + c)),
  );
  return TIMES.map((_, time) => Float64Array.from(values, (value) => base + 1000 * time + value));
}

function fieldSet(base, axes) {
  const names = fieldNames(Object.keys(axes).length);
  return Object.fromEntries(names.map((name, at) => [name, rowsOf(base + 1e4 * at, axes)]));
}

/** Cells of unit size. */
function common(cells, plasma) {
  const domain = { length: cells, cells };
  const grid = gridOf(domain);
  const axes = Object.fromEntries(grid.cells.map((_, a) => ["xyz"[a], cellCentres(grid, a)]));
  return {
    formatVersion: 1,
    scenario: { title: "=Débye wave", domain, solver: { timeStep: 0.125 } },
    axes,
    times: TIMES,
    ...(plasma ? { scales: scalesOf(plasma) } : {}),
    randomFields: {},
    warnings: [],
    cost: { seconds: 1 },
  };
}

export function patternedRun(cells, plasma) {
  const base = common(cells, plasma);
  const conserved = { mass: [1, 1], energy: [2, 2.5] };
  const components = componentNames("E", Object.keys(base.axes).length);
  return {
    ...base,
    kind: "run",
    parameters: {},
    fields: fieldSet(0, base.axes),
    standardError: fieldSet(1e5, base.axes),
    conserved,
    electricField: components.map((_, axis) => rowsOf(-1e4 * (axis + 1), base.axes)),
    chargeSeparation: [0, 0.25],
    history: { times: TIMES, conserved, chargeSeparation: [0, 0.25] },
  };
}

export function patternedStudy(cells, plasma) {
  const base = common(cells, plasma);
  const interval = { lower: 0.25, upper: 0.75 };
  const index = { first: 0.5, total: 0.625, firstInterval: interval, totalInterval: interval };
  const quantiles = [{ probability: 0.025, value: -1 }];
  return {
    ...base,
    kind: "study",
    mean: fieldSet(0, base.axes),
    std: fieldSet(1e5, base.axes),
    meanInterval: { lower: fieldSet(2e5, base.axes), upper: fieldSet(3e5, base.axes) },
    stdInterval: { lower: fieldSet(5e5, base.axes), upper: fieldSet(6e5, base.axes) },
    quantiles: [{ probability: 0.025, fields: fieldSet(4e5, base.axes) }],
    verdict: { level: "good", message: "" },
    validation: null,
    selectedPoints: [{ a: -0.5, ripple: [1, 2] }],
    quantities: {
      "=1+2": { mean: 0.5, std: 2, meanInterval: interval, stdInterval: interval, quantiles },
    },
    sensitivity: { density: { "@a": index }, temperature: null },
  };
}

import { AXES, gridOf } from "../grid/grid.js";
import { isWarm } from "../scenario/initial-formulas.js";
import { inflowsOf, speciesInUse } from "../scenario/species.js";
import type { ResultBase, Rows } from "../study/result.js";
import { type Axis, type Range, rangeOf } from "./axis.js";
import { heatMap } from "./heat-map.js";
import type { Html } from "./html.js";
import { formatValue, isSigned, measureOf, positionMeasure } from "./measures.js";
import type { Raster } from "./thin.js";

/** What figures need to know of a result. */
export type Setting = Pick<ResultBase, "scenario" | "scales">;

export interface FieldMap {
  title: string;
  field: string;
  values: Float64Array;
  /** The axis that a 3D slice is normal to: by default z, or y for a component along z. */
  normal?: number;
  /** Cells per axis, where they are not the scenario's. */
  cells?: number[];
  /** The values at the ends of the colour bar. */
  range?: Range;
  /** Marks a spread or an error, which has the field's unit but no sign. */
  label?: string;
}

export function dimensionOf(setting: Setting): number {
  return gridOf(setting.scenario.domain).dimension;
}

/** The whole of the domain along one axis. */
export function positionAxis(setting: Setting, axis = 0): Axis & { range: Range } {
  const { lengths } = gridOf(setting.scenario.domain);
  return { ...positionMeasure(AXES[axis], setting.scales), range: [0, lengths[axis]] };
}

/** The largest change of a field from one cell to a neighbour. */
function jumpAt(values: Float64Array, cell: number, cells: number[]): number {
  let largest = 0;
  let stride = values.length;
  for (const count of cells) {
    stride /= count;
    const place = Math.floor(cell / stride) % count;
    for (const step of [place > 0 ? -stride : 0, place < count - 1 ? stride : 0]) {
      const jump = Math.abs(values[cell + step] - values[cell]);
      if (jump > largest) largest = jump;
    }
  }
  return largest;
}

/**
 * Whether cold ions have broken or heated. Until then their temperature is round-off, and the change
 * of the flow across a cell: a quarter of its square.
 */
function hasHeated({ scenario }: Setting, fields: Record<string, Rows>): boolean {
  const { cells } = gridOf(scenario.domain);
  const mass = Math.max(...speciesInUse(scenario).map((species) => species.mass));
  const velocities = Object.keys(fields).filter((name) => name.startsWith("velocity"));
  const [slowest, fastest] = rangeOf(velocities.flatMap((name) => fields[name]));
  const least = 1e-14 + 1e-9 * Math.max(-slowest, fastest) ** 2 + 1e-3 * (fastest - slowest) ** 2;
  return fields.temperature.some((temperature, t) => {
    const flows = velocities.map((name) => shownValues(name, fields[name][t], fields.density[t]));
    return shownValues("temperature", temperature, fields.density[t]).some(
      (value, cell) =>
        value > mass * least &&
        flows.every((flow) => value > mass * jumpAt(flow, cell, cells) ** 2),
    );
  });
}

/** The names of the fields worth a figure: the temperature of ions that stay cold is not. */
export function shownFields(setting: Setting, fields: Record<string, Rows>): string[] {
  const { scenario } = setting;
  const makers = [...scenario.ions, ...(scenario.sources ?? []), ...inflowsOf(scenario)];
  const isCold = !makers.some(isWarm) && !hasHeated(setting, fields);
  return Object.keys(fields).filter((name) => name !== "temperature" || !isCold);
}

/** A cell with less than this share of the peak density is empty. */
const EMPTY = 1e-9;

/** A field's values, with NaN for the velocity and the temperature of cells that have no ions. */
export function shownValues(
  field: string,
  values: Float64Array,
  density: Float64Array,
): Float64Array {
  if (!/^(velocity|temperature)/.test(field)) return values;
  const least = EMPTY * rangeOf([density])[1];
  return values.map((value, i) => (density[i] > least ? value : NaN));
}

function axesInPlane(normal: number): number[] {
  return [0, 1, 2].filter((axis) => axis !== normal);
}

/** A 2D field, or the middle layer of a 3D one. */
export function sliceOf(values: Float64Array, cells: number[], normal = 2): Raster {
  const [, ny, nz = 1] = cells;
  const strides = [ny * nz, nz, 1];
  const [across, up] = axesInPlane(normal);
  const offset = cells.length === 3 ? Math.floor(cells[normal] / 2) * strides[normal] : 0;
  return {
    columns: cells[across],
    rows: cells[up],
    at: (i, j) => values[offset + i * strides[across] + j * strides[up]],
  };
}

/** A heat map of a 2D field, or of the slice through the middle of a 3D one. */
export function fieldMap(setting: Setting, map: FieldMap): Html {
  const grid = gridOf(setting.scenario.domain);
  const { field, values, cells = grid.cells } = map;
  const normal = map.normal ?? (field.endsWith("Z") ? 1 : 2);
  const [across, up] = axesInPlane(normal);
  let { title } = map;
  if (grid.dimension === 3) {
    const share = (Math.floor(cells[normal] / 2) + 0.5) / cells[normal];
    const position = formatValue(share * grid.lengths[normal], "length", setting.scales);
    title += `, ${AXES[normal]} = ${position}`;
  }
  const measure = measureOf(field, setting.scales);
  return heatMap({
    title,
    x: positionAxis(setting, across),
    y: positionAxis(setting, up),
    colour: { ...measure, label: map.label ?? measure.label, range: map.range },
    raster: sliceOf(values, cells, normal),
    signed: isSigned(field) && map.label === undefined,
    toScale: true,
  });
}

/** In 3D, the slices normal to y and to x, which complete the usual one. */
export function otherSlices(setting: Setting, map: FieldMap): Html[] {
  if (dimensionOf(setting) < 3) return [];
  return [1, 0].map((normal) => fieldMap(setting, { ...map, normal }));
}

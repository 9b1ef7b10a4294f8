import { AXES, gridOf } from "../grid/grid.js";
import type { Axis, Range } from "./axis.js";
import { heatMap } from "./heat-map.js";
import type { Html } from "./html.js";
import { formatValue, isSigned, measureOf, positionMeasure } from "./measures.js";
import type { Setting } from "./shown-fields.js";
import type { Raster } from "./thin.js";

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

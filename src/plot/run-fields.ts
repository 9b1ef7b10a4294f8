import { componentNames } from "../grid/grid.js";
import type { Rows, RunResult } from "../study/result.js";
import { edgesOf, type Range, rangeOf } from "./axis.js";
import { dimensionOf, fieldMap, otherSlices, positionAxis } from "./field-maps.js";
import { shownFields, shownValues } from "./shown-fields.js";
import { heatMap } from "./heat-map.js";
import type { Content, Html } from "./html.js";
import { layerMap } from "./layer-map.js";
import { figureGrid, folded, paragraph, section } from "./layout.js";
import { around, lineChart } from "./line-chart.js";
import { distributionMeasure, measureOf, timeLabels, titleOf } from "./measures.js";
import { isSparse } from "./run-diagnostics.js";
import { type Raster, spreadIndices } from "./thin.js";

const MOST_CURVES = 6;
const MOST_MAPS = 3;

/** The fields of a run with its electric field, by name. */
function fieldsOf(run: RunResult): Record<string, Rows> {
  const fields: Record<string, Rows> = { ...run.fields };
  componentNames("electricField", dimensionOf(run)).forEach((name, axis) => {
    fields[name] = run.electricField[axis];
  });
  return fields;
}

function profile(run: RunResult, field: string, all: Rows): Html {
  const rows = (t: number): Float64Array => shownValues(field, all[t], run.fields.density[t]);
  const { x } = run.axes;
  const shown = spreadIndices(run.times.length, MOST_CURVES);
  const errors = run.standardError?.[field];
  const labels = timeLabels(
    shown.map((t) => run.times[t]),
    run.scales,
  );
  return lineChart({
    title: titleOf(field),
    x: positionAxis(run),
    y: measureOf(field, run.scales),
    lines: shown.map((t, i) => ({ label: labels[i], x, y: rows(t) })),
    bands: errors && shown.map((t, colour) => ({ x, colour, ...around(rows(t), errors[t]) })),
  });
}

function profiles(run: RunResult): Content {
  const fields = fieldsOf(run);
  return [
    run.standardError && paragraph("Bands are one standard error of the mean over repetitions."),
    figureGrid(shownFields(run, fields).map((field) => profile(run, field, fields[field]))),
  ];
}

function maps(run: RunResult): Content {
  const fields = fieldsOf(run);
  const last = run.times.length - 1;
  const labels = timeLabels(run.times, run.scales);
  const at = (field: string, t: number): { title: string; field: string; values: Float64Array } => {
    const title = `${titleOf(field)}, ${labels[t]}`;
    return { title, field, values: fields[field][t] };
  };
  const others = shownFields(run, fields).filter((field) => field !== "density");
  const errors = Object.entries(run.standardError ?? {}).map(([field, rows]) =>
    fieldMap(run, { ...at(field, last), values: rows[last], label: "standard error" }),
  );
  return [
    figureGrid(
      spreadIndices(last + 1, MOST_MAPS).map((t) => fieldMap(run, at("density", t))),
      otherSlices(run, at("density", last)),
      others.map((field) => fieldMap(run, at(field, last))),
    ),
    errors.length > 0 && folded("Standard errors over the repetitions", figureGrid(errors)),
  ];
}

export function fieldsSection(run: RunResult): Html {
  const isLine = dimensionOf(run) === 1;
  const [count, most] = [run.times.length, isLine ? MOST_CURVES : MOST_MAPS];
  return section(
    "Fields",
    count > most && paragraph(`${most} of the ${count} output times are shown.`),
    isLine ? profiles(run) : maps(run),
  );
}

function spaceTimeMap(run: RunResult): Content {
  const { times, densityMap } = run.history;
  if (!densityMap || times.length < 2 || isSparse(run)) return undefined;
  return heatMap({
    title: "Density in space and time",
    x: positionAxis(run),
    y: { ...measureOf("time", run.scales), range: edgesOf(times) },
    colour: measureOf("density", run.scales),
    raster: {
      columns: densityMap.x.length,
      rows: times.length,
      at: (i, t) => densityMap.density[t][i],
    },
  });
}

function phaseSpaceMaps(run: RunResult): Html[] {
  if (!run.phaseSpace) return [];
  const { times, x, v, density, species = {} } = run.phaseSpace;
  const labels = timeLabels(times, run.scales);
  const value = distributionMeasure(run.scales);
  return spreadIndices(times.length, MOST_CURVES - 1).map((t) => {
    const frame = {
      title: `Phase space, ${labels[t]}`,
      x: positionAxis(run),
      y: { ...measureOf("velocity", run.scales), label: "velocity v", range: edgesOf(v) },
    };
    const rasterOf = (rows: Rows): Raster => ({
      columns: x.length,
      rows: v.length,
      at: (i, j) => rows[t][i * v.length + j],
    });
    const layers = Object.entries(species).map(([label, rows]) => ({
      label,
      raster: rasterOf(rows),
    }));
    if (layers.length > 1) return layerMap({ ...frame, value, layers });
    const colour = { ...value, range: [0, rangeOf([density[t]])[1]] satisfies Range };
    return heatMap({ ...frame, colour, raster: rasterOf(density) });
  });
}

export function evolutionSection(run: RunResult): Content {
  const figures = [spaceTimeMap(run), ...phaseSpaceMaps(run)].filter(Boolean);
  return figures.length > 0 && section("Evolution", figureGrid(figures));
}

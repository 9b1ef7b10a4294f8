// A run's fields as means over time, and those of its species side by side.
import { electricField } from "../grid/stencils.js";
import { gridOf } from "../grid/grid.js";
import type { Average } from "../run/averages/means.js";
import type { RunResult } from "../study/result.js";
import { asRows, shownFields, shownValues } from "./shown-fields.js";
import { dimensionOf, fieldMap, positionAxis } from "./field-maps.js";
import type { Content, Html } from "./html.js";
import { figureGrid, paragraph, section } from "./layout.js";
import { around, lineChart } from "./line-chart.js";
import { formatTime, measureOf, titleOf } from "./measures.js";
import { describeWindow } from "./wall-readings.js";

const MOST_MAPS = 8;
const GREY = 7;

/** The fields of some ions at one time, or over the window. */
interface Profiles {
  label?: string;
  fields: Record<string, Float64Array>;
  standardError?: Record<string, Float64Array>;
  colour?: number;
  dashed?: boolean;
}

function profileChart(run: RunResult, field: string, when: string, sets: Profiles[]): Html {
  const { x } = run.axes;
  const values = sets.map(({ fields }) => shownValues(field, fields[field], fields.density));
  return lineChart({
    title: `${titleOf(field)}${when}`,
    x: positionAxis(run),
    y: measureOf(field, run.scales),
    lines: sets.map(({ label, colour, dashed }, i) => ({ label, colour, dashed, x, y: values[i] })),
    bands: sets.flatMap(({ standardError, colour }, i) =>
      standardError ? { x, colour: colour ?? i, ...around(values[i], standardError[field]) } : [],
    ),
  });
}

function averageCharts(run: RunResult, average: Average): Html[] {
  const { fields, standardError, species = {} } = average;
  const own = Object.entries(species).map(([label, set]) => ({ label, ...set }));
  const ions = own.length > 1 ? own : [average];
  const electrons = {
    label: "electrons",
    fields: { density: fields.electronDensity },
    standardError: { density: standardError.electronDensity },
    colour: GREY,
    dashed: true,
  };
  const { domain, boundaries } = run.scenario;
  const [[slope]] = electricField(gridOf(domain, boundaries), [fields.potential]);
  const chart = (field: string, sets: Profiles[]): Html =>
    profileChart(run, field, ", averaged", sets);
  return [
    chart("density", [...ions.map((set) => ({ label: "ions", ...set })), electrons]),
    chart("potential", [average]),
    ...shownFields(run, asRows(fields))
      .filter((field) => /^(velocity|temperature)/.test(field))
      .map((field) => chart(field, ions)),
    chart("electricField", [{ fields: { electricField: slope } }]),
  ];
}

export function averageSection(run: RunResult): Content {
  const { average, scales } = run;
  if (!average) return undefined;
  return section(
    "Time averages",
    paragraph(`Over ${describeWindow(average, scales)}. Bands are one standard error.`),
    figureGrid(averageCharts(run, average)),
  );
}

export function speciesSection(run: RunResult): Content {
  const species = Object.entries(run.species ?? {});
  if (species.length < 2) return undefined;
  const last = run.times.length - 1;
  const time = formatTime(run.times[last], run.scales);
  const sets = species.map(([label, { fields }]) => ({
    label,
    fields: Object.fromEntries(Object.entries(fields).map(([name, rows]) => [name, rows[last]])),
  }));
  const figures =
    dimensionOf(run) === 1
      ? shownFields(run, run.fields)
          .filter((field) => field !== "potential")
          .map((field) => profileChart(run, field, ` by species, ${time}`, sets))
      : sets.slice(0, MOST_MAPS).map(({ label, fields }) =>
          fieldMap(run, {
            title: `Density of ${label}, ${time}`,
            field: "density",
            values: fields.density,
          }),
        );
  return section("Species", figureGrid(figures));
}

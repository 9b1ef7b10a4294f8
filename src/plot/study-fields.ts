import { perAxis } from "../grid/grid.js";
import type { StudyResult } from "../study/study-result.js";
import { rangeOf } from "./axis.js";
import { dimensionOf, fieldMap, otherSlices, positionAxis } from "./field-maps.js";
import { shownFields, shownValues } from "./shown-fields.js";
import { formatLevel, formatNumber } from "./format.js";
import type { Content, Html } from "./html.js";
import { figureGrid, folded, paragraph, section, table } from "./layout.js";
import { around, lineChart } from "./line-chart.js";
import { measureOf, nameOf, timeLabels, titleOf } from "./measures.js";
import { spreadIndices } from "./thin.js";

const MOST_TIMES = 4;
const MOST_QUANTILES = 7;

function meanProfile(study: StudyResult, field: string, t: number): Html {
  const { x } = study.axes;
  const mean = shownValues(field, study.mean[field][t], study.mean.density[t]);
  const [lower, upper] = [study.meanInterval.lower, study.meanInterval.upper].map((end) =>
    shownValues(field, end[field][t], study.mean.density[t]),
  );
  return lineChart({
    title: `${titleOf(field)}, ${timeLabels(study.times, study.scales)[t]}`,
    x: positionAxis(study),
    y: measureOf(field, study.scales),
    lines: [{ label: "mean", x, y: mean }],
    bands: [
      { label: "± standard deviation", x, ...around(mean, study.std[field][t]) },
      { label: "95% interval of the mean", x, lower, upper, colour: 1, opacity: 0.55 },
    ],
  });
}

function meanMaps(study: StudyResult, field: string, t: number): Html[] {
  const subject = `${nameOf(field)}, ${timeLabels(study.times, study.scales)[t]}`;
  const { lower, upper } = study.meanInterval;
  const halfWidth = upper[field][t].map((value, i) => (value - lower[field][t][i]) / 2);
  const mean = { title: `Mean ${subject}`, field, values: study.mean[field][t] };
  const spread = { title: `Spread of ${subject}`, field, values: study.std[field][t] };
  const interval = { title: `Error bar of ${subject}`, field, values: halfWidth };
  return [
    fieldMap(study, mean),
    fieldMap(study, { ...spread, label: "standard deviation" }),
    fieldMap(study, { ...interval, label: "half-width of the 95% interval" }),
    ...(field === "density" ? otherSlices(study, mean) : []),
  ];
}

function gridCorrection(study: StudyResult, fields: string[]): Content {
  if (!study.discretisation) return undefined;
  const { pairs, cells, correction, error } = study.discretisation;
  const rows = fields.map((field) => {
    const { factor, unit } = measureOf(field, study.scales);
    const show = (value: number): string => `${formatNumber(value * factor, 2)} ${unit}`;
    return [nameOf(field), show(correction[field]), `±${show(error[field])}`];
  });
  return [
    paragraph(`The means are corrected for the grid's error, from ${pairs} runs on
      ${perAxis(cells).join(" × ")} cells, and their intervals include what remains of it. Spreads,
      quantiles and probabilities are those of the study's own grid.`),
    table(["Field", "RMS correction", "Known to"], rows),
  ];
}

export function meanSection(study: StudyResult): Html {
  const isLine = dimensionOf(study) === 1;
  const draw = isLine ? meanProfile : meanMaps;
  const fields = shownFields(study, study.mean);
  const last = study.times.length - 1;
  const earlier = spreadIndices(last + 1, MOST_TIMES)
    .slice(0, -1)
    .map((t) => figureGrid((isLine ? fields : ["density"]).map((field) => draw(study, field, t))));
  return section(
    "Mean and spread",
    paragraph(`The spread is what the uncertain parameters do to the plasma. The interval is how well
      this study knows the mean.`),
    figureGrid(fields.map((field) => draw(study, field, last))),
    earlier.length > 0 && folded(`Earlier times (${earlier.length} of ${last})`, earlier),
    gridCorrection(study, fields),
  );
}

export function quantileSection(study: StudyResult): Content {
  if (study.quantiles.length === 0) return undefined;
  const last = study.times.length - 1;
  const shown = spreadIndices(study.quantiles.length, MOST_QUANTILES).map(
    (i) => study.quantiles[i],
  );
  const profile = (field: string): Html =>
    lineChart({
      title: `Quantiles of ${nameOf(field)}, ${timeLabels(study.times, study.scales)[last]}`,
      x: positionAxis(study),
      y: measureOf(field, study.scales),
      lines: shown.map(({ probability, fields }) => ({
        label: formatLevel(probability),
        x: study.axes.x,
        y: shownValues(field, fields[field][last], study.mean.density[last]),
      })),
    });
  const range = rangeOf(shown.map(({ fields }) => fields.density[last]));
  const map = ({ probability, fields }: StudyResult["quantiles"][number]): Html => {
    const title = `Density, ${formatLevel(probability)} quantile`;
    return fieldMap(study, { title, field: "density", values: fields.density[last], range });
  };
  return section(
    `Quantiles at ${timeLabels(study.times, study.scales)[last]}`,
    figureGrid(
      dimensionOf(study) === 1 ? shownFields(study, study.mean).map(profile) : shown.map(map),
    ),
  );
}

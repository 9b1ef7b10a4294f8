import { FORM_WORDS } from "../uq/surrogate/surrogate.js";
import { formatFixed, formatNumber } from "../plot/format.js";
import { perAxis } from "../grid/grid.js";
import { quantityMeasure } from "../plot/quantity-measure.js";
import { readQuantity, verdictText } from "../plot/readings.js";
import { asRows } from "../plot/shown-fields.js";
import { isAveraged } from "../study/outputs.js";
import type { Rows } from "../study/result.js";
import { quantityTime } from "../study/row-quantities.js";
import type { SobolIndex, Statistics, StudyResult, Validation } from "../study/study-result.js";
import { settles } from "../study/window-outputs.js";
import { fittedTable, unbroken, wrap } from "./wrap.js";
import {
  describeTime,
  heading,
  largestOf,
  lastTimeLines,
  rangeOf,
  shownField,
  timeSpent,
} from "./summary-parts.js";
import { wallStatisticsLines, windowLines } from "./wall-summary.js";

const MOST_INDICES = 5;

/** The last row of each field. */
function fieldLines(
  {
    mean,
    std,
    meanInterval,
  }: Pick<Statistics<Record<string, Rows>>, "mean" | "std" | "meanInterval">,
  { scales }: StudyResult,
  validation: Validation | null,
): string[] {
  const last = mean.density.length - 1;
  const rows = Object.keys(mean).map((field) => {
    const lower = meanInterval.lower[field][last];
    const halfWidths = meanInterval.upper[field][last].map((upper, j) => (upper - lower[j]) / 2);
    const { label, factor } = shownField(field, scales);
    return [
      label,
      rangeOf(mean[field], factor),
      largestOf(std[field], factor),
      `±${largestOf([halfWidths], factor)}`,
      validation && field in validation.error
        ? formatNumber(validation.error[field] * factor, 2)
        : "",
    ];
  });
  return fittedTable([
    ["", "", "largest", "widest 95%", validation ? "surrogate" : ""],
    ["", "mean", "spread", "interval", validation ? "error" : ""],
    ...rows,
  ]);
}

/** The surrogate is judged on the averages if the plasma settles, and else on the instants. */
function profileLines(study: StudyResult): string[] {
  const { average, validation } = study;
  const isSteady = average !== undefined && settles(study.scenario);
  const instant = isSteady
    ? []
    : [...lastTimeLines(study), ...fieldLines(study, study, validation)];
  if (!average) return instant;
  const { lower, upper } = average.meanInterval;
  const rows = {
    mean: asRows(average.mean),
    std: asRows(average.std),
    meanInterval: { lower: asRows(lower), upper: asRows(upper) },
  };
  return [
    ...instant,
    ...windowLines(average, study),
    ...fieldLines(rows, study, isSteady ? validation : null),
  ];
}

function discretisationLines({ discretisation, scales }: StudyResult): string[] {
  if (!discretisation) return [];
  const { pairs, cells, correction, error } = discretisation;
  const parts = Object.keys(correction).map((field) => {
    const { label, factor } = shownField(field, scales);
    const [size, doubt] = [correction, error].map((each) => formatNumber(each[field] * factor, 2));
    return unbroken(`${label} ${size} ±${doubt}`);
  });
  return wrap(
    `The means are corrected for the grid, from ${pairs} runs on ${perAxis(cells).join(" × ")} ` +
      `cells. In a typical cell, by: ${parts.join(", ")}.`,
  );
}

function quantityLines(study: StudyResult): string[] {
  return Object.entries(study.quantities).flatMap(([name, quantity]) => {
    const { unit, factor } = quantityMeasure(study, name);
    const label = study.scales && unit ? `${name} (${unit})` : name;
    const { mean, interval, spread, spreadInterval, exceedance } = readQuantity(quantity, factor);
    const parts = [
      `mean ${mean}`,
      `(95%: ${interval}),`,
      `spread ${spread}`,
      `(${spreadInterval})${exceedance ? ";" : "."}`,
    ];
    if (exceedance) {
      const { threshold, chance } = exceedance;
      parts.push(`above ${threshold}`, `with probability ${chance}`, `(${exceedance.interval}).`);
    }
    if (quantity.verdict) parts.push(`Its verdict is ${quantity.verdict.level}.`);
    const time = describeTime(quantityTime(study.scenario, study.times, name), study);
    const when = isAveraged(study.scenario.quantities[name]) ? "" : ` at ${time}`;
    return wrap(`${label}${when}: ${parts.map(unbroken).join(" ")}`);
  });
}

function indexLines(subject: string, indices?: Record<string, SobolIndex> | null): string[] {
  if (!indices) return [];
  const leading = Object.entries(indices)
    .sort(([, a], [, b]) => b.total - a.total)
    .slice(0, MOST_INDICES)
    .map(([name, { total, totalInterval }]) => {
      const ends = [totalInterval.lower, totalInterval.upper].map((end) => formatFixed(end, 2));
      return unbroken(`${name} ${formatFixed(total, 2)} (${ends.join(" to ")})`);
    });
  return wrap(`Total Sobol indices of ${subject}: ${leading.join(", ")}.`);
}

function sensitivityLines({ sensitivity, quantities }: StudyResult): string[] {
  return [
    ...indexLines("the density", sensitivity?.density),
    ...Object.entries(quantities).flatMap(([name, each]) => indexLines(name, each.sensitivity)),
  ];
}

function surrogateLines({ validation, selectedPoints }: StudyResult): string[] {
  if (!validation?.form) return [];
  const runs = `${selectedPoints.length} run${selectedPoints.length > 1 ? "s" : ""}`;
  return wrap(`The surrogate has ${runs}, and combines ${FORM_WORDS[validation.form]}.`);
}

export function studySummary(study: StudyResult): string[] {
  return [
    ...heading(study),
    ...profileLines(study),
    ...wallStatisticsLines(study),
    ...surrogateLines(study),
    ...discretisationLines(study),
    ...quantityLines(study),
    ...sensitivityLines(study),
    ...wrap(`Verdict: ${study.verdict.level}. ${verdictText(study.verdict, study.scales)}`),
    ...wrap(`${timeSpent(study.cost)}.`),
  ];
}

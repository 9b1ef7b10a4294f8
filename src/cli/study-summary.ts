import { formatFixed, formatNumber } from "../plot/format.js";
import { quantityTime, readQuantity } from "../plot/readings.js";
import type { StudyResult } from "../study/study-result.js";
import { fittedTable, unbroken, wrap } from "./fit.js";
import {
  describeTime,
  heading,
  largestOf,
  lastTimeLines,
  rangeOf,
  timeSpent,
} from "./summary-parts.js";

const MOST_INDICES = 5;

function fieldLines({ mean, std, meanInterval, validation, times }: StudyResult): string[] {
  const last = times.length - 1;
  const rows = Object.keys(mean).map((field) => {
    const lower = meanInterval.lower[field][last];
    const halfWidths = meanInterval.upper[field][last].map((upper, j) => (upper - lower[j]) / 2);
    return [
      field,
      rangeOf(mean[field]),
      largestOf(std[field]),
      `±${largestOf([halfWidths])}`,
      validation ? formatNumber(validation.error[field], 2) : "",
    ];
  });
  return fittedTable([
    ["", "", "largest", "widest 95%", validation ? "surrogate" : ""],
    ["", "mean", "spread", "interval", validation ? "error" : ""],
    ...rows,
  ]);
}

function quantityLines(study: StudyResult): string[] {
  return Object.entries(study.quantities).flatMap(([name, quantity]) => {
    const { mean, interval, spread, exceedance } = readQuantity(quantity);
    const parts = [
      `mean ${mean}`,
      `(95%: ${interval}),`,
      `spread ${spread}${exceedance ? ";" : "."}`,
    ];
    if (exceedance) {
      const { threshold, chance } = exceedance;
      parts.push(`above ${threshold}`, `with probability ${chance}`, `(${exceedance.interval}).`);
    }
    const { level = "good" } = quantity.verdict ?? {};
    if (level !== "good") parts.push(`Its verdict is ${level}.`);
    const time = describeTime(quantityTime(study, name), study);
    return wrap(`${name} at ${time}: ${parts.map(unbroken).join(" ")}`);
  });
}

function sensitivityLines({ sensitivity }: StudyResult): string[] {
  if (!sensitivity?.density) return [];
  const leading = Object.entries(sensitivity.density)
    .sort(([, a], [, b]) => b.total - a.total)
    .slice(0, MOST_INDICES)
    .map(([name, { total }]) => unbroken(`${name} ${formatFixed(total, 2)}`));
  return wrap(`Total Sobol indices of the density: ${leading.join(", ")}.`);
}

export function studySummary(study: StudyResult): string[] {
  return [
    ...heading(study),
    ...lastTimeLines(study),
    ...fieldLines(study),
    ...quantityLines(study),
    ...sensitivityLines(study),
    ...wrap(`Verdict: ${study.verdict.level}. ${study.verdict.message}`),
    ...wrap(`${timeSpent(study.cost)}.`),
  ];
}

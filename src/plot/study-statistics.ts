import { FORM_WORDS } from "../uq/surrogate/surrogate.js";
import { perAxis } from "../grid/grid.js";
import { isAveraged } from "../study/outputs.js";
import { quantityTime } from "../study/row-quantities.js";
import type { StudyResult } from "../study/study-result.js";
import { settles } from "../study/window-outputs.js";
import { histogram, sobolChart } from "./bar-charts.js";
import { shownFields } from "./shown-fields.js";
import { formatCount, formatLevel } from "./format.js";
import { type Content, type Html, html } from "./html.js";
import { facts, figureGrid, notice, paragraph, section, table } from "./layout.js";
import { formatValue, nameOf } from "./measures.js";
import { quantityMeasure } from "./quantity-measure.js";
import { readQuantity, verdictText } from "./readings.js";

const MOST_HISTOGRAMS = 24;

export function verdictNotice({ verdict, scales }: Pick<StudyResult, "verdict" | "scales">): Html {
  return notice(verdict.level, `Verdict: ${verdict.level}.`, verdictText(verdict, scales));
}

/** How the study was made, in one row. */
export function studyOverview({
  scenario,
  validation,
  selectedPoints,
  samples,
}: StudyResult): Html {
  const { uq, uncertain } = scenario;
  const parameters: [string, Content] = ["Uncertain parameters", Object.keys(uncertain).length];
  if (!validation) return facts([parameters, ["Samples", formatCount(samples.highFidelity)]]);
  const lowCells = perAxis(uq.lowFidelity.cells ?? scenario.domain.cells);
  return facts([
    parameters,
    ["Low-fidelity model", `${uq.lowFidelity.method}, ${lowCells.join(" × ")} cells`],
    ["Candidates", formatCount(samples.candidates)],
    ["Runs in the surrogate", selectedPoints.length],
    ["It combines", FORM_WORDS[validation.form ?? "projection"]],
    ["Validation runs", validation.runs],
  ]);
}

/** An estimate, with its interval on a line of its own. */
export function estimate(value: string, interval: string): Html {
  return html`${value}<br /><small>${interval}</small>`;
}

function quantityRow(study: StudyResult, name: string): Content[] {
  const { factor, unit } = quantityMeasure(study, name);
  const quantity = study.quantities[name];
  const reading = readQuantity(quantity, factor);
  const { exceedance } = reading;
  return [
    `${name} (${unit})`,
    isAveraged(study.scenario.quantities[name])
      ? "averaged"
      : formatValue(quantityTime(study.scenario, study.times, name), "time", study.scales),
    quantity.verdict?.level,
    estimate(reading.mean, reading.interval),
    estimate(reading.spread, reading.spreadInterval),
    exceedance && estimate(`${exceedance.threshold}: ${exceedance.chance}`, exceedance.interval),
    ...reading.quantiles,
  ];
}

export function quantitySection(study: StudyResult): Content {
  const entries = Object.entries(study.quantities);
  if (entries.length === 0) return undefined;
  const header = [
    "Quantity",
    "Time",
    entries[0][1].verdict ? "Verdict" : "",
    "Mean",
    "Spread",
    entries.some(([, quantity]) => quantity.exceedance) ? "Chance of exceeding" : "",
    ...entries[0][1].quantiles.map(({ probability }) => formatLevel(probability)),
  ];
  const rows = entries.map(([name]) => quantityRow(study, name));
  const figures = entries
    .slice(0, MOST_HISTOGRAMS)
    .map(([name, quantity]) => histogram(name, quantityMeasure(study, name), quantity));
  const doubts = entries.map(
    ([name, { verdict }]) =>
      verdict &&
      verdict.level !== "good" &&
      notice(verdict.level, `${name}: ${verdict.level}.`, verdictText(verdict, study.scales)),
  );
  return section(
    "Quantities of interest",
    paragraph("Under each estimate stands its 95% interval."),
    table(header, rows),
    doubts,
    figureGrid(figures),
  );
}

export function sensitivitySection(study: StudyResult): Content {
  const { sensitivity } = study;
  if (!sensitivity) return undefined;
  const fields = shownFields(study, study.mean);
  const constant = fields.filter((field) => sensitivity[field] === null).map(nameOf);
  const figures = fields.map((field) => {
    const indices = sensitivity[field];
    return indices ? sobolChart(`Sensitivity of ${nameOf(field)}`, indices) : undefined;
  });
  const ofQuantities = Object.entries(study.quantities)
    .slice(0, MOST_HISTOGRAMS)
    .map(([name, { sensitivity: indices }]) =>
      indices ? sobolChart(`Sensitivity of ${name}`, indices) : undefined,
    );
  return section(
    "Sensitivity",
    paragraph(`Sobol indices of each field ${settles(study.scenario) ? "as averaged over time" : "at the last time"}, and of each quantity: the share of the variance that a parameter causes by
      itself (first order), and with all its interactions (total).`),
    figureGrid(figures, ofQuantities),
    constant.length > 0 && paragraph(`No indices for what does not vary: ${constant.join(", ")}.`),
  );
}

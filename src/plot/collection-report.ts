// The parts of the reports of a sweep and of a comparison.
import { perAxis } from "../grid/grid.js";
import {
  type Comparison,
  describeValues,
  shortKey,
  type SweepResult,
  valueText,
} from "../study/collection.js";
import { closingSections, warningNotices } from "./common-sections.js";
import { differencesSection } from "./differences.js";
import { formatCount, formatNumber } from "./format.js";
import type { Content } from "./html.js";
import { facts, paragraph, section, table } from "./layout.js";
import { type Members, profilesSection, tracesSection } from "./overlays.js";
import { readingRows } from "./reading-table.js";
import { MOST_CURVES, readingCharts } from "./sweep-charts.js";
import { spreadIndices } from "./thin.js";
import { averagesSection, wallsSection } from "./wall-overlays.js";

const MOST_ROWS = 100;
const MOST_VALUES = 6;

const OVERLAYS: ((members: Members) => Content)[] = [
  wallsSection,
  averagesSection,
  profilesSection,
  tracesSection,
];

function sweepHead(sweep: SweepResult): Content {
  const { vary, runs, failures } = sweep;
  const entries = Object.entries(vary).map(([key, values]): [string, Content] => {
    const texts = values.map(valueText);
    const ends = `${formatCount(texts.length)} values, ${texts[0]} to ${texts.at(-1)}`;
    return [shortKey(key), texts.length > MOST_VALUES ? ends : texts.join(", ")];
  });
  entries.push(["Points solved", formatCount(runs.length)]);
  if (failures.length > 0) entries.push(["Points failed", formatCount(failures.length)]);
  return [facts(entries), warningNotices(sweep)];
}

function shownMembers({ runs }: SweepResult): Members {
  return spreadIndices(runs.length, MOST_CURVES).map((i) => ({
    label: describeValues(runs[i].values),
    result: runs[i].result,
  }));
}

function pointsSection({ vary, runs, failures, omitted }: SweepResult): Content {
  const keys = Object.keys(vary);
  const shown = spreadIndices(runs.length, MOST_ROWS).map((i) => runs[i]);
  const [header, ...rows] = readingRows(shown.map(({ result }) => result));
  const failed = failures
    .slice(0, MOST_ROWS)
    .map(({ values, message }) => paragraph(`${describeValues(values)}: ${message}`));
  return [
    section(
      "Points",
      runs.length > MOST_CURVES &&
        paragraph(
          `The figures above draw ${MOST_CURVES} of the ${formatCount(runs.length)} points together.`,
        ),
      shown.length < runs.length && paragraph(`This table has ${shown.length}; sweep.csv has all.`),
      omitted.length > 0 &&
        paragraph(`To save memory, the runs are kept without ${omitted.join(", ")}.`),
      table(
        [...keys.map(shortKey), ...header],
        shown.map(({ values }, i) => [...keys.map((key) => valueText(values[key])), ...rows[i]]),
      ),
    ),
    failed.length > 0 && section("Points that failed", failed),
  ];
}

export const SWEEP_PARTS: ((sweep: SweepResult) => Content)[] = [
  sweepHead,
  readingCharts,
  ...OVERLAYS.map((part) => (sweep: SweepResult) => part(shownMembers(sweep))),
  pointsSection,
  ({ runs, scenario, cost }) => closingSections({ ...runs[0].result, scenario, cost }),
];

function comparisonHead(comparison: Comparison): Content {
  const rows = comparison.runs.map(({ label, result: { kind, scenario } }) => [
    label,
    kind === "study" ? "mean of a study" : "run",
    scenario.title,
    typeof scenario.epsilon === "number" ? formatNumber(scenario.epsilon) : scenario.epsilon,
    scenario.solver.method,
    perAxis(scenario.domain.cells).join(" × "),
  ]);
  return [
    table(["Result", "Kind", "Title", "ε", "Method", "Cells"], rows),
    warningNotices(comparison),
  ];
}

function readingsSection({ runs }: Comparison): Content {
  const [header, ...rows] = readingRows(runs.map(({ result }) => result));
  const body = rows.map((row, i) => [runs[i].label, ...row]);
  return header.length > 0 && section("Quantities", table(["Result", ...header], body));
}

export const COMPARISON_PARTS: ((comparison: Comparison) => Content)[] = [
  comparisonHead,
  readingsSection,
  ...OVERLAYS.map((part) => (comparison: Comparison) => part(comparison.runs)),
  differencesSection,
];

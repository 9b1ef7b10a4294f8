// The surrogate beside the high-fidelity model, cell by cell.
import type { StudyResult } from "../../index.js";
import type { LineChart } from "../../plot/line-chart.js";
import { titleOf } from "../../plot/measures.js";
import { profileChart } from "../charts.js";
import { distance, interpolate, mismatch, relativeDistance } from "../norms.js";
import {
  epsilonLabel,
  epsilonList,
  epsilonOf,
  finalRow,
  FLOW_FIELDS,
  validationOf,
} from "../outcomes.js";
import { CURVES_MATCH, judge, MUCH_FARTHER } from "../rules.js";
import type { Exhibit, Measurement } from "../types.js";

const STATISTICS = [
  { key: "mean", name: "mean", measure: mismatch },
  { key: "std", name: "standard deviation", measure: relativeDistance },
] as const;

interface Comparison {
  chart: LineChart;
  match: Measurement;
}

function ranksOf(studies: StudyResult[]): string {
  return [...new Set(studies.map(({ selectedPoints }) => selectedPoints.length))].join(" or ");
}

function compareMoments(study: StudyResult): Comparison[] {
  const { x } = study.axes;
  const validation = validationOf(study);
  return FLOW_FIELDS.flatMap((field) =>
    STATISTICS.map(({ key, name, measure }) => {
      const high = finalRow(validation.high[key], field);
      const bifidelity = finalRow(validation.bifidelity[key], field);
      const detail = `${name}, ${epsilonLabel(study)}`;
      return {
        chart: profileChart(`${titleOf(field)}, ${detail}`, field, [
          { label: "high fidelity", x, y: high },
          { label: "bi-fidelity", x, y: bifidelity, dashed: true },
        ]),
        match: { subject: `${field}, ${detail}`, measured: measure(bifidelity, high) },
      };
    }),
  );
}

function momentsExhibit(studies: StudyResult[], label: string | null): Exhibit[] {
  if (studies.length === 0) return [];
  const comparisons = studies.flatMap(compareMoments);
  const where = `at ${epsilonList(studies.map(epsilonOf))}`;
  const statement = `The bi-fidelity mean and spread match high fidelity ${where}.`;
  const matches = comparisons.map(({ match }) => match);
  return [
    {
      label,
      title: `Mean and spread over the test points ${where}, with r = ${ranksOf(studies)}`,
      charts: comparisons.map(({ chart }) => chart),
      claims: [judge(statement, CURVES_MATCH, matches)],
    },
  ];
}

/** The paper's figure, at its one ε, and then the same for the others. */
export function momentsExhibits(
  studies: StudyResult[],
  paper: { label: string; epsilon: number },
): Exhibit[] {
  const shown = studies.filter((study) => epsilonOf(study) === paper.epsilon);
  const others = studies.filter((study) => !shown.includes(study));
  return [...momentsExhibit(shown, paper.label), ...momentsExhibit(others, null)];
}

function compareFidelities(study: StudyResult, field: string): Comparison & { gain: Measurement } {
  const { x } = study.axes;
  const { comparison } = validationOf(study);
  const high = finalRow(comparison.high, field);
  const bifidelity = finalRow(comparison.bifidelity, field);
  const low = interpolate(finalRow(comparison.low, field), x.length);
  const subject = `${field}, ${epsilonLabel(study)}`;
  return {
    chart: profileChart(`${titleOf(field)}, ${epsilonLabel(study)}`, field, [
      { label: "high fidelity", x, y: high },
      { label: "bi-fidelity", x, y: bifidelity, dashed: true },
      { label: "low fidelity", x, y: low },
    ]),
    match: { subject, measured: mismatch(bifidelity, high) },
    gain: { subject, measured: distance(low, high) / distance(bifidelity, high) },
  };
}

export function fidelitiesExhibit(studies: StudyResult[], label: string | null): Exhibit {
  const comparisons = FLOW_FIELDS.flatMap((field) =>
    studies.map((study) => compareFidelities(study, field)),
  );
  const matches = comparisons.map(({ match }) => match);
  const gains = comparisons.map(({ gain }) => gain);
  return {
    label,
    title: `The three fidelities at the first test point, with r = ${ranksOf(studies)}`,
    charts: comparisons.map(({ chart }) => chart),
    claims: [
      judge("At one point, bi-fidelity agrees with high fidelity.", CURVES_MATCH, matches),
      judge("At that point, low fidelity is much farther off.", MUCH_FARTHER, gains),
    ],
  };
}

import type { StudyResult } from "../../index.js";
import type { LineChart } from "../../plot/line-chart.js";
import { titleOf } from "../../plot/measures.js";
import { errorChart } from "../charts.js";
import { epsilonLabel, validationOf } from "../outcomes.js";
import { AT_PRINTED_LEVEL, DECAYS_FAST, judge, SATURATES } from "../rules.js";
import type { Claim, Exhibit } from "../types.js";

const FIELDS = ["density", "velocity"] as const;
type Field = (typeof FIELDS)[number];

/** The paper's levels of error with `rank` high-fidelity runs. */
export interface ErrorClaims extends Record<Field, number> {
  label: string;
  rank: number;
  saturates: boolean;
}

/** By rank, in the paper's norm: L² over the domain, where the library's is a mean over cells. */
function errorsOf(study: StudyResult, field: Field): number[] {
  const scale = Math.sqrt(Number(study.scenario.domain.length));
  return validationOf(study).errorByRank[field].map((error) => scale * error);
}

function chartOf(studies: StudyResult[], field: Field): LineChart {
  const lines = studies.map((study) => {
    const y = errorsOf(study, field);
    return { label: epsilonLabel(study), x: y.map((_, i) => i + 1), y, dots: true };
  });
  const across = { label: "high-fidelity runs r", whole: true };
  return errorChart(titleOf(field), across, "mean L² error", lines);
}

function claimsOf(studies: StudyResult[], paper: ErrorClaims): Claim[] {
  const { rank } = paper;
  const curves = FIELDS.flatMap((field) =>
    studies.map((study) => ({
      subject: `${field}, ${epsilonLabel(study)}`,
      errors: errorsOf(study, field),
      printed: paper[field],
    })),
  ).filter(({ errors }) => errors.length >= rank);
  const levels = curves.map(({ subject, errors, printed }) => ({
    subject,
    measured: errors[rank - 1],
    printed,
  }));
  const decays = curves.map(({ subject, errors }) => ({
    subject,
    measured: errors[rank - 1] / errors[0],
  }));
  const laterChanges = curves
    .filter(({ errors }) => errors.length > rank)
    .map(({ subject, errors }) => ({
      subject: `${subject}, r = ${errors.length} over ${rank}`,
      measured: errors[errors.length - 1] / errors[rank - 1],
    }));
  const level =
    `At r = ${rank} the errors are of order ${paper.density} in density and ` +
    `${paper.velocity} in velocity, for every ε.`;
  return [
    judge(level, AT_PRINTED_LEVEL, levels),
    judge(`The errors decay fast up to r = ${rank}, for every ε.`, DECAYS_FAST, decays),
    ...(paper.saturates
      ? [judge(`The errors saturate at about r = ${rank}.`, SATURATES, laterChanges)]
      : []),
  ];
}

/** The surrogate's error against the number of high-fidelity runs, with one study per ε. */
export function errorExhibit(studies: StudyResult[], paper: ErrorClaims): Exhibit {
  return {
    label: paper.label,
    title: `Bi-fidelity error on ${validationOf(studies[0]).runs} test points`,
    charts: FIELDS.map((field) => chartOf(studies, field)),
    claims: claimsOf(studies, paper),
  };
}

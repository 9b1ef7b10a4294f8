import type { StudyResult } from "../../index.js";
import type { LineChart } from "../../plot/line-chart.js";
import { titleOf } from "../../plot/measures.js";
import { errorChart } from "../charts.js";
import { epsilonLabel, epsilonOf, reachOf, validationOf } from "../outcomes.js";
import { AT_PRINTED_LEVEL, DECAYS_FAST, judge, SATURATES } from "../rules.js";
import type { Claim, Exhibit, Measurement, Omission } from "../types.js";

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

function chartOf(
  studies: StudyResult[],
  field: Field,
  labelOf: (study: StudyResult) => string = epsilonLabel,
  title = titleOf(field),
): LineChart {
  const lines = studies.map((study) => {
    const y = errorsOf(study, field);
    return { label: labelOf(study), x: y.map((_, i) => i + 1), y, dots: true };
  });
  const across = { label: "high-fidelity runs r", whole: true };
  return errorChart(title, across, "mean L² error", lines);
}

function rankOf({ selectedPoints }: StudyResult): number {
  return selectedPoints.length;
}

/** Whether the low-fidelity snapshots ran out of rank. Any larger r then gives the same surrogate. */
function isExhausted(study: StudyResult): boolean {
  return rankOf(study) < study.scenario.uq.highFidelityRuns;
}

/** Why a study has no error beyond its last r. */
function omissionOf(study: StudyResult): Omission {
  const cause = isExhausted(study)
    ? "the low-fidelity snapshots have rank"
    : "uq.highFidelityRuns is only";
  return { subject: epsilonLabel(study), reason: `${cause} ${rankOf(study)}` };
}

function measurementsOf(
  studies: StudyResult[],
  measure: (errors: number[], field: Field) => Omit<Measurement, "subject">,
  detail: (study: StudyResult) => string,
): Measurement[] {
  return FIELDS.flatMap((field) =>
    studies.map((study) => ({
      subject: `${field}, ${epsilonLabel(study)}${detail(study)}`,
      ...measure(errorsOf(study, field), field),
    })),
  );
}

function claimsOf(studies: StudyResult[], paper: ErrorClaims, epsilons: number[]): Claim[] {
  const { rank } = paper;
  const omittedFrom = (kept: StudyResult[]): Omission[] =>
    studies.filter((study) => !kept.includes(study)).map(omissionOf);
  const atRank = (errors: number[]): number => errors[Math.min(rank, errors.length) - 1];

  const reaching = studies.filter((study) => rankOf(study) >= rank || isExhausted(study));
  const reach = reachOf(reaching.map(epsilonOf), epsilons, "for every ε");
  const stopped = (study: StudyResult): string =>
    rankOf(study) < rank ? `, rank exhausted at r = ${rankOf(study)}` : "";
  const levels = measurementsOf(
    reaching,
    (errors, field) => ({ measured: atRank(errors), printed: paper[field] }),
    stopped,
  );
  const decays = measurementsOf(
    reaching,
    (errors) => ({ measured: atRank(errors) / errors[0] }),
    stopped,
  );
  const note = reaching
    .filter((study) => rankOf(study) < rank)
    .map(
      (study) =>
        `At ${epsilonLabel(study)} the rank is exhausted, so the error is that at r = ${rankOf(study)}.`,
    )
    .join(" ");
  const level =
    `At r = ${rank} the errors are of order ${paper.density} in density and ` +
    `${paper.velocity} in velocity${reach}.`;
  const decay = `The errors decay fast up to r = ${rank}${reach}.`;
  const claims = [
    judge(level, AT_PRINTED_LEVEL, levels, omittedFrom(reaching)),
    judge(decay, DECAYS_FAST, decays, omittedFrom(reaching)),
  ].map((claim) => (note ? { ...claim, note } : claim));
  if (!paper.saturates) return claims;

  const passing = studies.filter((study) => rankOf(study) > rank);
  const laterChanges = measurementsOf(
    passing,
    (errors) => ({ measured: errors[errors.length - 1] / atRank(errors) }),
    (study) => `, r = ${rankOf(study)} over ${rank}`,
  );
  const saturation = `The errors saturate at about r = ${rank}.`;
  return [...claims, judge(saturation, SATURATES, laterChanges, omittedFrom(passing))];
}

/**
 * The surrogate's error against the number of high-fidelity runs, with one study per ε.
 * `epsilons` are all the paper's values.
 */
export function errorExhibit(
  studies: StudyResult[],
  paper: ErrorClaims,
  epsilons: number[],
): Exhibit {
  return {
    label: paper.label,
    title: `Bi-fidelity error on ${validationOf(studies[0]).runs} test points`,
    charts: FIELDS.map((field) => chartOf(studies, field)),
    claims: claimsOf(studies, paper, epsilons),
  };
}

/** The paper's surrogate beside that of `uq.surrogate = "auto"`. Each list has one study per ε. */
export function formsExhibit(projected: StudyResult[], chosen: StudyResult[]): Exhibit {
  const labelOf = (study: StudyResult): string =>
    chosen.includes(study) ? `auto: ${validationOf(study).form}` : "the paper's projection";
  return {
    label: null,
    title: "The default surrogate beside the paper's, on the same models and test points",
    charts: FIELDS.flatMap((field) =>
      chosen.map((study, i) =>
        chartOf([projected[i], study], field, labelOf, `${titleOf(field)}, ${epsilonLabel(study)}`),
      ),
    ),
    claims: [],
  };
}

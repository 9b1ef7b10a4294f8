import { rounded } from "../errors.js";
import type { UqProblem, Verdict } from "./types.js";
import { recentGain } from "./surrogate/validation.js";

/** How well one field that varies is known. Errors are root mean squares over cells and times. */
export interface FieldQuality {
  name: string;
  spread: number;
  /** Of the mean's interval. */
  halfWidth: number;
  /** Empty without a surrogate. */
  errorByRank: number[];
  /** The model's own noise in a run, or 0 where that is not known. */
  noise: number;
}

// Errors as shares of the spread.
const GOOD = 0.1;
const FAIR = 0.5;
/** A field whose spread is under this share of the largest has no say, unless it is the first. */
const NEGLIGIBLE = 0.05;
/** The surrogate is still improving if the last third of the points left less than this share of it. */
const FALLING = 0.7;

const CONSTANT: Verdict = {
  level: "good",
  message: "No output varies with the uncertain parameters. Check that the model uses them.",
};

function percent(share: number): string {
  return share < 1e-4 ? "under 0.01%" : `${rounded(100 * share, 2)}%`;
}

function levelOf(share: number): Verdict["level"] {
  if (share <= GOOD) return "good";
  return share <= FAIR ? "fair" : "poor";
}

function hasSay(field: FieldQuality, fields: FieldQuality[]): boolean {
  return field === fields[0] || fields.every(({ spread }) => field.spread >= NEGLIGIBLE * spread);
}

function lastError({ errorByRank }: FieldQuality): number {
  return errorByRank[errorByRank.length - 1];
}

function worst(
  fields: FieldQuality[],
  error: (field: FieldQuality) => number,
): { field: FieldQuality; share: number } {
  return fields
    .filter((field) => hasSay(field, fields))
    .map((field) => ({ field, share: error(field) / field.spread }))
    .reduce((most, each) => (each.share > most.share ? each : most));
}

function describeMean(fields: FieldQuality[]): { share: number; text: string } {
  const { field, share } = worst(fields, ({ halfWidth }) => halfWidth);
  const text = `The mean ${field.name} is known to ±${rounded(field.halfWidth, 2)} in a typical cell, ${percent(share)} of its spread.`;
  return { share, text };
}

function surrogateAdvice(
  { prefix, noise }: UqProblem,
  field: FieldQuality,
  exhausted: boolean,
): string {
  const errors = field.errorByRank;
  if (noise?.unmeasured) return `The surrogate's error includes the runs' noise: ${noise.remedy}.`;
  if (noise && field.noise > errors[errors.length - 1] / 2) {
    return `Noise in the high-fidelity runs is much of the surrogate's error: ${noise.remedy}.`;
  }
  const falling = errors.length < 4 || recentGain(errors, Math.ceil(errors.length / 3)) < FALLING;
  if (falling && !exhausted)
    return `The surrogate is still improving: raise ${prefix}highFidelityRuns.`;
  return (
    "More selected points are unlikely to help: use a low-fidelity model closer to the " +
    `high-fidelity one, or raise ${prefix}validationRuns to narrow the intervals.`
  );
}

/** `exhausted` says that the low-fidelity snapshots have no rank left. */
export function surrogateVerdict(
  problem: UqProblem,
  fields: FieldQuality[],
  exhausted: boolean,
): Verdict {
  if (fields.length === 0) return { ...CONSTANT };
  const { field, share } = worst(fields, lastError);
  const mean = describeMean(fields);
  const { prefix } = problem;
  const sentences = [
    `The surrogate's error is ${percent(share)} of the spread of the ${field.name}.`,
    mean.text,
  ];
  if (share > FAIR) {
    sentences.push("The intervals allow for this, but do not rely on predictions or quantiles.");
  }
  if (share > GOOD) {
    sentences.push(surrogateAdvice(problem, field, exhausted));
  } else if (mean.share > GOOD) {
    sentences.push(`Raise ${prefix}candidates and ${prefix}validationRuns to narrow that.`);
  }
  const passedOver = fields.filter(
    (each) => !hasSay(each, fields) && lastError(each) > FAIR * each.spread,
  );
  if (passedOver.length > 0) {
    const names = passedOver.map(({ name }) => name).join(" and ");
    sentences.push(
      `The small spread of the ${names} is predicted poorly, and is left out of this verdict.`,
    );
  }
  return { level: levelOf(Math.max(share, mean.share)), message: sentences.join(" ") };
}

export function samplingVerdict({ prefix }: UqProblem, fields: FieldQuality[]): Verdict {
  if (fields.length === 0) return { ...CONSTANT };
  const { share, text } = describeMean(fields);
  const advice = share > GOOD ? ` Raise ${prefix}highFidelityRuns to narrow that.` : "";
  return { level: levelOf(share), message: text + advice };
}

/** A study that fell short of its tolerance is at best fair. */
export function withToleranceMissed({ level, message }: Verdict, prefix: string): Verdict {
  return {
    level: level === "good" ? "fair" : level,
    message: `${message} ${prefix}tolerance was not met.`,
  };
}

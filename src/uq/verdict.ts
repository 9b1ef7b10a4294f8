import { rounded } from "../errors.js";
import { type MomentEstimates, meanReach } from "./estimators/estimator.js";
import { roundOff } from "../math/vectors.js";
import type { UqProblem, Verdict } from "./types.js";
import { recentGain } from "./surrogate/validation.js";

/** How well one field is known. Errors are root mean squares over cells and times. */
export interface FieldQuality {
  name: string;
  spread: number;
  /** Of the mean's interval. */
  halfWidth: number;
  /** Empty without a surrogate. */
  errorByRank: number[];
  /** The model's own noise in a run, or 0 where that is not known. */
  noise: number;
  /** The error that the validation runs may have missed. */
  unchecked: number;
  heavyTail: boolean;
}

// Errors as shares of the spread.
const GOOD = 0.1;
const FAIR = 0.5;
/** A field whose spread is under this share of the largest has no say, unless it is the first. */
const NEGLIGIBLE = 0.05;
/** The surrogate is still improving if the last third of the points left less than this share of it. */
const FALLING = 0.7;

/** A doubt below this share of a constant's own size is of no account. */
const TRIFLE = 1e-6;
const LEVELS = ["good", "fair", "poor"] as const;
const MOST_NAMED = 5;

function heavyTailVerdict(subject: string): Verdict {
  const message =
    `The intervals cannot be trusted: ${subject} has so heavy a tail that values too rare to ` +
    "sample may carry most of its spread. If it is bounded, more runs will show that. If not, " +
    "bound the distributions with min and max, study its logarithm, or rely on the quantiles.";
  return { level: "poor", message };
}

function uncheckedAdvice(prefix: string): string {
  return (
    "The validation runs may have missed a jump or a rare event, and the intervals allow for " +
    `that: raise ${prefix}validationRuns to narrow them.`
  );
}

export function percent(share: number): string {
  return share < 1e-4 ? "under 0.01%" : `${rounded(100 * share, 2)}%`;
}

export function levelOf(share: number): Verdict["level"] {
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

function describeMean(fields: FieldQuality[]): {
  field: FieldQuality;
  share: number;
  text: string;
} {
  const { field, share } = worst(fields, ({ halfWidth }) => halfWidth);
  const text = `The mean ${field.name} is known to ±${rounded(field.halfWidth, 2)} in a typical cell, ${percent(share)} of its spread.`;
  return { field, share, text };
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

/** A heavy tail in a field that has a say overrules all else. */
function withTails(fields: FieldQuality[], verdict: Verdict): Verdict {
  const heavy = fields.find((field) => field.heavyTail && hasSay(field, fields));
  return heavy ? heavyTailVerdict(`the ${heavy.name}`) : verdict;
}

/** For fields that vary. `exhausted` says that the low-fidelity snapshots have no rank left. */
export function surrogateVerdict(
  problem: UqProblem,
  fields: FieldQuality[],
  exhausted: boolean,
): Verdict {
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
    const advice = `Raise ${prefix}candidates and ${prefix}validationRuns to narrow that.`;
    sentences.push(mean.field.unchecked > mean.field.halfWidth ? uncheckedAdvice(prefix) : advice);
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
  const level = levelOf(Math.max(share, mean.share));
  return withTails(fields, { level, message: sentences.join(" ") });
}

export function samplingVerdict({ prefix }: UqProblem, fields: FieldQuality[]): Verdict {
  const { share, text } = describeMean(fields);
  const advice = share > GOOD ? ` Raise ${prefix}highFidelityRuns to narrow that.` : "";
  return withTails(fields, { level: levelOf(share), message: text + advice });
}

/** For a value of some size that no high-fidelity run has varied, whose mean has this half-width. */
export function constantVerdict(problem: UqProblem, size: number, halfWidth: number): Verdict {
  const { prefix, settings, resolution } = problem;
  if (settings.method === "sampling") {
    const raise = prefix + (settings.tolerance === undefined ? "highFidelityRuns" : "maxRuns");
    const message = `No run varies it, but n runs can miss an event as likely as 3/n: raise ${raise} if one may occur.`;
    return { level: "fair", message };
  }
  if (halfWidth <= Math.max(resolution, TRIFLE * size)) {
    return { level: "good", message: "No run varies it." };
  }
  if (problem.noise?.present) {
    const message = `It varies by no more than the runs' own noise. To see a smaller spread, ${problem.noise.remedy}.`;
    return { level: "fair", message };
  }
  const message =
    "No high-fidelity run varies it, but the low-fidelity model does, and lends the intervals " +
    `their width: raise ${prefix}validationRuns to narrow them.`;
  return { level: "fair", message };
}

export function varies({ resolution }: UqProblem, { mean, std }: MomentEstimates): boolean {
  return std > roundOff(Float64Array.of(mean), resolution);
}

/** One number on its own scale. A named quantity answers for its spread and unchecked error too. */
export function scalarVerdict(
  problem: UqProblem,
  moments: MomentEstimates,
  kind: "quantity" | "output",
): Verdict {
  const { mean, std, stdInterval, error, unchecked, heavyTail } = moments;
  const reach = meanReach(moments);
  if (!varies(problem, moments)) return constantVerdict(problem, Math.abs(mean), reach);
  if (heavyTail) return heavyTailVerdict("it");
  const { prefix, settings } = problem;
  const ofSpread = Math.max(stdInterval.upper - std, std - stdInterval.lower) / std;
  const strict = kind === "quantity" ? Math.max(ofSpread, unchecked / std) : 0;
  const level = levelOf(Math.max(error / std, reach / std, strict));
  const sentences = [
    `Its mean is known to ±${rounded(reach, 2)}, ${percent(reach / std)} of its spread, and the spread to ${percent(ofSpread)}.`,
  ];
  if (settings.method === "sampling") {
    if (level !== "good") sentences.push(`Raise ${prefix}highFidelityRuns to narrow that.`);
    return { level, message: sentences.join(" ") };
  }
  sentences.push(`The surrogate's error is ${percent(error / std)} of the spread.`);
  if (error > GOOD * std) {
    sentences.push(
      "The intervals allow for this, but predictions and quantiles do not: raise " +
        `${prefix}highFidelityRuns, or use a low-fidelity model closer to the high-fidelity one.`,
    );
  } else if (level !== "good") {
    const advice = `Raise ${prefix}candidates to narrow the intervals.`;
    sentences.push(unchecked > GOOD * std ? uncheckedAdvice(prefix) : advice);
  }
  return { level, message: sentences.join(" ") };
}

/** Lowers a verdict to the worst of some lists of parts, and names the worst parts of each. */
export function noBetterThan(verdict: Verdict, lists: (Verdict & { name: string })[][]): Verdict {
  let { level, message } = verdict;
  for (const parts of lists) {
    const least = LEVELS.findLast((each) => parts.some((part) => part.level === each));
    if (least === undefined || least === "good") continue;
    const named = parts.filter((part) => part.level === least);
    const names = named.slice(0, MOST_NAMED).map(({ name }) => name);
    const more = named.length > MOST_NAMED ? ` and ${named.length - MOST_NAMED} more` : "";
    message += ` On its own scale, ${named.length > 1 ? "each of " : ""}${names.join(", ")}${more} is ${least}.`;
    if (LEVELS.indexOf(least) <= LEVELS.indexOf(level)) continue;
    level = least;
    message += ` ${named.length > 1 ? `For ${names[0]}: ` : ""}${named[0].message}`;
  }
  return { level, message };
}

/** A study that fell short of its tolerance is at best fair. */
export function withToleranceMissed({ level, message }: Verdict, prefix: string): Verdict {
  return {
    level: level === "good" ? "fair" : level,
    message: `${message} ${prefix}tolerance was not met.`,
  };
}

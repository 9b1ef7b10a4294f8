// How the paper's words become numbers. A rule reads the words generously, and is the same for
// every experiment and scheme. Never adjust one to a result. The report states them.
import type { Claim, ClaimVerdict, Measurement, Omission } from "./types.js";

export interface Rule {
  text: string;
  accepts: (measurement: Measurement) => boolean;
}

export const CURVES_MATCH: Rule = {
  text:
    "The distance between the curves is at most 0.05 of the reference's variation about its " +
    "mean (for a standard deviation, of its size).",
  accepts: ({ measured }) => measured <= 0.05,
};

export const STABLE: Rule = {
  text: "The largest energy after the start, over the first, is at most 1.05.",
  accepts: ({ measured }) => measured <= 1.05,
};

export const FIRST_ORDER: Rule = {
  text: "The least-squares slope of log error against log h is at least 0.8.",
  accepts: ({ measured }) => measured >= 0.8,
};

export const FALLS_WITH_EPSILON: Rule = {
  text: "The value at the smaller ε, over that at the larger, is below 1.",
  accepts: ({ measured }) => measured < 1,
};

export const NEAR_PRINTED: Rule = {
  text: "The value is within a factor of 3 of the printed one.",
  accepts: ({ measured, printed = NaN }) => measured <= 3 * printed && printed <= 3 * measured,
};

export const AT_PRINTED_LEVEL: Rule = {
  text: "The error is below 10 times the printed power of ten.",
  accepts: ({ measured, printed = NaN }) => measured < 10 * printed,
};

export const DECAYS_FAST: Rule = {
  text: "The error at the paper's r, over that at r = 1, is at most 0.1.",
  accepts: ({ measured }) => measured <= 0.1,
};

export const SATURATES: Rule = {
  text: "The later value, over the earlier, is between 0.5 and 2.",
  accepts: ({ measured }) => measured >= 0.5 && measured <= 2,
};

export const MUCH_FARTHER: Rule = {
  text: "The low-fidelity distance from high fidelity, over the bi-fidelity one, is at least 3.",
  accepts: ({ measured }) => measured >= 3,
};

function verdictOf(checks: Claim["checks"]): ClaimVerdict {
  if (checks.length === 0) return "not tested";
  return checks.every(({ holds }) => holds) ? "holds" : "does not hold";
}

/** A claim holds when its rule accepts every measurement. */
export function judge(
  statement: string,
  rule: Rule,
  measurements: Measurement[],
  omitted: Omission[] = [],
): Claim {
  const checks = measurements.map((each) => ({ ...each, holds: rule.accepts(each) }));
  return { statement, rule: rule.text, checks, omitted, verdict: verdictOf(checks) };
}

/** The verdict in words, with how many of the measurements speak against the claim. */
export function describeVerdict({ verdict, checks }: Claim): string {
  if (verdict !== "does not hold") return verdict;
  const failed = checks.filter(({ holds }) => !holds).length;
  return `${verdict} (fails ${failed} of ${checks.length})`;
}

/** A claim's note, and a sentence for each case that it had to leave out. Empty if there is neither. */
export function describeCaveats({ note, omitted }: Claim): string {
  const omissions = omitted.map(({ subject, reason }) => `Not measured at ${subject}: ${reason}.`);
  return [note ?? [], omissions].flat().join(" ");
}

import { badInput, badValue } from "../errors.js";
import { checkChoice, checkCount } from "../checks.js";
import type { UqProblem } from "./types.js";

export const DEFAULT_COUNTS = { candidates: 1000, samples: 64 };
export const MAX_CANDIDATES = 100_000;
/** Half the length of a snapshot, beyond which the projection would fit the sketch's own noise. */
export const MAX_RANK = 256;
const MAX_RUNS = 100_000;
const MAX_DIMENSION = 10_000;
/** The candidates' sampling error needs at least two mirrored pairs. */
const MIN_CANDIDATES = 4;
/** With fewer runs than this, the scatter that gives an interval is itself a rough guess. */
const FEW_RUNS = 8;

function checkRuns({ settings, prefix, warn }: UqProblem): void {
  const sampling = settings.method === "sampling";
  const name = sampling ? "highFidelityRuns" : "validationRuns";
  const why = " It takes two runs to measure an error.";
  checkCount(prefix + name, settings[name], 2, MAX_RUNS, settings[name] < 2 ? why : "");
  if (!sampling) {
    checkCount(`${prefix}candidates`, settings.candidates, MIN_CANDIDATES, MAX_CANDIDATES);
    const most = Math.min(MAX_RANK, settings.candidates);
    checkCount(`${prefix}highFidelityRuns`, settings.highFidelityRuns, 1, most);
  }
  if (settings[name] < FEW_RUNS && settings.tolerance === undefined) {
    warn({
      code: "few-runs",
      message: `${prefix}${name} is ${settings[name]}, so the intervals are rough. Use at least ${FEW_RUNS}.`,
    });
  }
}

function checkTolerance({ settings, prefix }: UqProblem): void {
  const { tolerance, maxRuns, method, highFidelityRuns, validationRuns } = settings;
  if (tolerance === undefined) return;
  if (!Number.isFinite(tolerance) || tolerance <= 0) {
    throw badValue(`${prefix}tolerance`, tolerance, "use a number above 0.");
  }
  const first =
    method === "sampling"
      ? runsToStopOn(highFidelityRuns)
      : highFidelityRuns + runsToStopOn(validationRuns);
  checkCount(`${prefix}maxRuns`, maxRuns, first, MAX_RUNS, ` The study starts with ${first} runs.`);
}

/** Stopping at the first narrow interval from very few runs would favour those narrow by luck. */
export function runsToStopOn(runs: number): number {
  return Math.max(runs, FEW_RUNS);
}

export function checkSettings(problem: UqProblem): void {
  const { settings, prefix, space } = problem;
  checkChoice(`${prefix}method`, settings.method, ["bifidelity", "sampling"]);
  checkChoice(`${prefix}surrogate`, settings.surrogate, ["auto", "projection"]);
  checkChoice(`${prefix}sequence`, settings.sequence, ["quasi-random", "random"]);
  checkChoice(`${prefix}sensitivity`, settings.sensitivity, [true, false]);
  checkCount(`${prefix}seed`, settings.seed, 0, Number.MAX_SAFE_INTEGER);
  const isProbability = (p: unknown): boolean => typeof p === "number" && p > 0 && p < 1;
  if (!Array.isArray(settings.quantiles) || !settings.quantiles.every(isProbability)) {
    const remedy = "use a list of probabilities strictly between 0 and 1.";
    throw badValue(`${prefix}quantiles`, settings.quantiles, remedy);
  }
  if (space.dimension > MAX_DIMENSION) {
    const remedy = `use at most ${MAX_DIMENSION}, counting each term of a random field.`;
    throw badInput("The number of uncertain parameters", space.dimension, remedy);
  }
  checkRuns(problem);
  checkTolerance(problem);
}

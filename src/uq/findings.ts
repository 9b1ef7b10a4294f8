import type { Indices } from "./estimators/sensitivity.js";
import { spreadIn, wholeField } from "./fields.js";
import type { Doubts, Statistics } from "./estimators/statistics.js";
import type { Output, UqProblem, QuantityResult, SampleCounts, Verdict } from "./types.js";
import { average, rootMeanSquare } from "../math/vectors.js";
import type { FieldQuality } from "./verdict.js";
import {
  constantVerdict,
  noBetterThan,
  scalarVerdict,
  varies,
  withToleranceMissed,
} from "./verdict.js";
import type { MomentEstimates } from "./estimators/estimator.js";

/** A field has a heavy tail if the cells with one hold this share of its spread. */
const HEAVY_SHARE = 0.5;

interface Estimates {
  statistics: Statistics;
  doubts: Doubts;
}

/** What either method finds. Lists are by field. */
export interface Findings {
  statistics: Statistics;
  quantities: Record<string, QuantityResult>;
  verdict: Verdict;
  /** By field; by entry if the problem has no `grids`. */
  outputVerdicts: Verdict[];
  sensitivity?: (Indices | null)[];
  samples: SampleCounts;
}

/** The same problem, with its models' runs counted. */
export function withCounts(problem: UqProblem): [UqProblem, SampleCounts] {
  const samples = { candidates: 0, lowFidelity: 0, highFidelity: 0 };
  const counted: UqProblem = {
    ...problem,
    low(batch) {
      samples.lowFidelity += batch.length;
      return problem.low(batch);
    },
    high(batch) {
      samples.highFidelity += batch.length;
      return problem.high(batch);
    },
  };
  return [counted, samples];
}

/** `errors` holds each field's error by rank, if there is a surrogate. A constant field has spread 0. */
export function qualityOf(
  problem: UqProblem,
  { statistics, doubts }: Estimates,
  outputs: Output[],
  errors: number[][] = [],
): FieldQuality[] {
  return problem.fields.map((name, field) => {
    const view = wholeField(problem, field);
    const spread = spreadIn(view, statistics, problem) ?? 0;
    const [lower, upper] = [
      view(statistics.meanInterval.lower),
      view(statistics.meanInterval.upper),
    ];
    const reach = view(statistics.mean).map((mean, i) =>
      Math.max(upper[i] - mean, mean - lower[i]),
    );
    const flags = view(doubts.heavyTail);
    const heavy = rootMeanSquare(view(statistics.std).map((std, i) => std * flags[i]));
    const variances = outputs.map(({ noise }) => (noise ? average(view(noise)) : 0));
    return {
      name,
      spread,
      halfWidth: rootMeanSquare(reach),
      errorByRank: errors[field] ?? [],
      noise: Math.sqrt(average(variances)),
      unchecked: rootMeanSquare(view(doubts.unchecked)),
      heavyTail: heavy > HEAVY_SHARE * spread,
    };
  });
}

function entryOf({ statistics, doubts }: Estimates, i: number): MomentEstimates {
  const { mean, std, meanInterval, stdInterval } = statistics;
  return {
    mean: mean[i],
    std: std[i],
    meanInterval: { lower: meanInterval.lower[i], upper: meanInterval.upper[i] },
    stdInterval: { lower: stdInterval.lower[i], upper: stdInterval.upper[i] },
    error: doubts.error[i],
    unchecked: doubts.unchecked[i],
    heavyTail: doubts.heavyTail[i] > 0,
  };
}

/** `ofFields` judges some fields together, all of which vary. `met` is about the tolerance. */
export function judge(
  problem: UqProblem,
  found: Estimates & {
    fields: FieldQuality[];
    quantities: (readonly [string, QuantityResult])[];
    met: boolean;
  },
  ofFields: (varying: FieldQuality[]) => Verdict,
): Pick<Findings, "verdict" | "outputVerdicts"> {
  const { fields, statistics } = found;
  const byField = fields.map((field, index) => {
    if (field.spread > 0) return ofFields([field]);
    const size = rootMeanSquare(wholeField(problem, index)(statistics.mean));
    return constantVerdict(problem, size, field.halfWidth);
  });
  const varying = fields.filter(({ spread }) => spread > 0);
  let verdict =
    varying.length > 0
      ? ofFields(varying)
      : (byField.find(({ level }) => level !== "good") ?? byField[0]);
  if (varying.length === 0) {
    const lead = "No output varies with the uncertain parameters. Check that the model uses them.";
    verdict = { level: verdict.level, message: `${lead} ${verdict.message}` };
  }

  const entries = problem.grids ? [] : Array.from(statistics.mean, (_, i) => entryOf(found, i));
  const byEntry = entries.map((entry) => scalarVerdict(problem, entry, "output"));
  const outputs = byEntry.flatMap((each, i) =>
    varies(problem, entries[i]) ? [{ name: `output[${i}]`, ...each }] : [],
  );
  const quantities = found.quantities.flatMap(([name, result]) =>
    result.verdict ? [{ name: `quantities.${name}`, ...result.verdict }] : [],
  );
  verdict = noBetterThan(verdict, entries.length > 1 ? [outputs, quantities] : [quantities]);
  return {
    verdict: found.met ? verdict : withToleranceMissed(verdict, problem.prefix),
    outputVerdicts: problem.grids ? byField : entries.length > 1 ? byEntry : byField,
  };
}

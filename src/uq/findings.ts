import type { Indices } from "./estimators/sensitivity.js";
import { spreadIn, wholeField } from "./fields.js";
import type { Statistics } from "./estimators/statistics.js";
import type { Output, UqProblem, QuantityResult, SampleCounts, Verdict } from "./types.js";
import { average, difference, rootMeanSquare } from "../math/vectors.js";
import type { FieldQuality } from "./verdict.js";

/** What either method finds. Lists are by field. */
export interface Findings {
  statistics: Statistics;
  quantities: Record<string, QuantityResult>;
  verdict: Verdict;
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

/** For the fields that vary. `errors` holds each field's error by rank, if there is a surrogate. */
export function qualityOf(
  problem: UqProblem,
  statistics: Statistics,
  outputs: Output[],
  errors: number[][] = [],
): FieldQuality[] {
  return problem.fields.flatMap((name, field) => {
    const view = wholeField(problem, field);
    const spread = spreadIn(view, statistics, problem);
    if (spread === null) return [];
    const reach = difference(view(statistics.meanInterval.upper), view(statistics.mean));
    const variances = outputs.map(({ noise }) => (noise ? average(view(noise)) : 0));
    const noise = Math.sqrt(average(variances));
    return {
      name,
      spread,
      halfWidth: rootMeanSquare(reach),
      errorByRank: errors[field] ?? [],
      noise,
    };
  });
}

// Whether a point lies where a study has sampled.
import { rounded, type Warning } from "../../errors.js";
import type { CorrelatedGroup } from "../../math/correlation.js";
import type { Distribution, ParameterValues, ScalarDistribution } from "../../math/distribution.js";
import { quantileOf } from "../../math/distribution.js";
import { normalCdf } from "../../math/portable.js";
import { dot } from "../../math/vectors.js";
import type { Interval } from "../types.js";
import type { ParameterSpace } from "./parameter-space.js";

/** About as many standard deviations as a thousand candidates reach. */
const REACH = 3.3;
const REMEDY = "where the surrogate's error is unknown. Run the model itself there.";

/** A distribution's own bound counts as sampled, unless it lies in a tail that no candidate is near. */
function trustedRange(distribution: Distribution, sampled: Interval): Interval {
  if (distribution.distribution === "gaussianField") return sampled;
  const { min = -Infinity, max = Infinity } = distribution;
  let near = Infinity;
  if (distribution.distribution === "normal") near = distribution.std / 10;
  if (distribution.distribution === "lognormal") near = (sampled.upper - sampled.lower) / 50;
  return {
    lower: sampled.lower - min <= near ? min : sampled.lower,
    upper: max - sampled.upper <= near ? max : sampled.upper,
  };
}

/** The standard normal score of a value, by bisection, and no farther out than `REACH`. */
function scoreOf(distribution: ScalarDistribution, value: number): number {
  const quantile = quantileOf(distribution);
  let score = 0;
  for (let step = REACH / 2; step > 1e-9; step /= 2) {
    score += quantile(normalCdf(score)) < value ? step : -step;
  }
  return score;
}

/** Values that are each in range may still be an unlikely combination. */
function defiesCorrelation(
  { names, factor }: CorrelatedGroup,
  { distributions }: ParameterSpace,
  point: ParameterValues,
): boolean {
  const independent = new Float64Array(names.length);
  return factor.some((row, i) => {
    const score = scoreOf(distributions[names[i]] as ScalarDistribution, point[names[i]] as number);
    independent[i] = (score - dot(row, independent)) / row[i];
    return Math.abs(independent[i]) > REACH;
  });
}

/** `ranges` has the least and greatest value of each parameter among the candidates. */
export function extrapolationWarnings(
  space: ParameterSpace,
  ranges: Record<string, Interval>,
  point: ParameterValues,
): Warning[] {
  const messages = Object.entries(space.distributions).flatMap(([name, distribution]) => {
    const { lower, upper } = trustedRange(distribution, ranges[name]);
    const outside = [point[name]].flat().find((value) => value < lower || value > upper);
    if (outside === undefined) return [];
    return `${name} = ${outside} lies outside the sampled range, ${rounded(lower)} to ${rounded(upper)}, ${REMEDY}`;
  });
  for (const group of space.correlated) {
    if (!defiesCorrelation(group, space, point)) continue;
    const values = group.names.map((name) => `${name} = ${rounded(point[name] as number, 6)}`);
    messages.push(
      `Their correlation makes ${values.join(", ")} a combination far from the samples, ${REMEDY}`,
    );
  }
  return messages.map((message) => ({ code: "extrapolation", message }));
}

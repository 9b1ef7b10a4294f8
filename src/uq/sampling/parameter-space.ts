import { badValue } from "../../errors.js";
import type {
  Distribution,
  Normal,
  ParameterValues,
  ScalarDistribution,
} from "../../math/distribution.js";
import { exp, normalCdf, normalQuantile } from "../../math/portable.js";
import { expandField } from "../../math/random-field.js";

/** The coordinates of the unit cube that one parameter takes: one, or one per term of a field. */
export interface ParameterGroup {
  name: string;
  offset: number;
  size: number;
}

export interface ParameterSpace {
  dimension: number;
  groups: ParameterGroup[];
  /** The values at a point strictly inside the unit cube. Its centre gives the medians. */
  at(unit: ArrayLike<number>): ParameterValues;
}

type Quantile = (probability: number) => number;

/** Farther out than this many deviations, a normal tail's probability underflows. */
const FARTHEST_TAIL = 30;

function truncatedNormal(normal: Normal, key: string): Quantile {
  const { mean, std, min = -Infinity, max = Infinity } = normal;
  // Probabilities near 1 have few digits, so an upper tail is mirrored into a lower one.
  const side = min > mean ? -1 : 1;
  if (Math.max(min - mean, mean - max) > FARTHEST_TAIL * std) {
    const remedy = `min and max lie over ${FARTHEST_TAIL} times std away from it. Move them closer.`;
    throw badValue(`${key}.mean`, mean, remedy);
  }
  const from = normalCdf((side * (min - mean)) / std);
  const to = normalCdf((side * (max - mean)) / std);
  return (probability) => {
    const level = from * (1 - probability) + to * probability;
    const value = mean + side * std * normalQuantile(Math.min(level, 1 - Number.EPSILON / 2));
    return Math.min(max, Math.max(min, value));
  };
}

function quantileOf(distribution: ScalarDistribution, key: string): Quantile {
  if (distribution.distribution === "normal") return truncatedNormal(distribution, key);
  if (distribution.distribution === "lognormal") {
    const { logMean, logStd } = distribution;
    return (probability) => exp(logMean + logStd * normalQuantile(probability));
  }
  const { min, max } = distribution;
  return (probability) => min * (1 - probability) + max * probability;
}

/** `lengths` is the box in which random fields live, and `key` the path that messages name. */
export function createParameterSpace(
  uncertain: Record<string, Distribution>,
  lengths: number[],
  key = "uncertain",
): ParameterSpace {
  const groups: ParameterGroup[] = [];
  const readers: ((unit: ArrayLike<number>) => [string, number | number[]])[] = [];
  let dimension = 0;
  for (const [name, distribution] of Object.entries(uncertain)) {
    const offset = dimension;
    if (distribution.distribution === "gaussianField") {
      const { modes } = expandField(distribution, lengths, `${key}.${name}`);
      readers.push((unit) => [name, modes.map((_, term) => normalQuantile(unit[offset + term]))]);
      dimension += modes.length;
    } else {
      const quantile = quantileOf(distribution, `${key}.${name}`);
      readers.push((unit) => [name, quantile(unit[offset])]);
      dimension += 1;
    }
    groups.push({ name, offset, size: dimension - offset });
  }
  return { dimension, groups, at: (unit) => Object.fromEntries(readers.map((read) => read(unit))) };
}

// The map from the unit cube, whose coordinates are independent, to the parameters' values.
import { InputError } from "../../errors.js";
import { type CorrelatedGroup } from "../../math/correlation.js";
import type { Distribution, ParameterValues } from "../../math/distribution.js";
import { DEEPEST_TAIL, quantileOf } from "../../math/distribution.js";
import { normalCdf, normalQuantile } from "../../math/portable.js";
import { expandField } from "../../math/random-field.js";
import { dot } from "../../math/vectors.js";

/** The coordinates of the unit cube that one parameter takes: one, or one per term of a field. */
export interface ParameterGroup {
  name: string;
  offset: number;
  size: number;
}

/** What has one Sobol index: a parameter, or correlated ones under a name such as "a+b". */
export interface Factor {
  name: string;
  axes: number[];
}

export interface ParameterSpace {
  dimension: number;
  distributions: Record<string, Distribution>;
  groups: ParameterGroup[];
  correlated: CorrelatedGroup[];
  /** Independent of each other. */
  factors: Factor[];
  /** The values at a point strictly inside the unit cube. Its centre gives the medians. */
  at(unit: ArrayLike<number>): ParameterValues;
  /** The likeliest values when the parameter of one coordinate is at one of its quantiles. */
  along(axis: number, probability: number): ParameterValues;
}

type Block = CorrelatedGroup & Factor;

function factorsOf(groups: ParameterGroup[], blocks: Block[], key: string): Factor[] {
  const clash = blocks.find((block) => groups.some(({ name }) => name === block.name));
  if (clash) {
    throw new InputError(
      `${key}.${clash.name} has the name of a correlated group: rename it.`,
      key,
    );
  }
  const blockOf = new Map(blocks.flatMap((block) => block.names.map((name) => [name, block])));
  const factors = groups.map(
    ({ name, offset, size }) =>
      blockOf.get(name) ?? { name, axes: Array.from({ length: size }, (_, k) => offset + k) },
  );
  return [...new Set(factors)];
}

function probabilityOf(score: number): number {
  return Math.min(1 - DEEPEST_TAIL, Math.max(DEEPEST_TAIL, normalCdf(score)));
}

/** Each parameter's place in its own distribution. */
function correlate(blocks: Block[], unit: ArrayLike<number>): ArrayLike<number> {
  if (blocks.length === 0) return unit;
  const levels = Float64Array.from(unit);
  for (const { axes, factor } of blocks) {
    const scores = Float64Array.from(axes, (axis) => normalQuantile(unit[axis]));
    factor.forEach((row, i) => (levels[axes[i]] = probabilityOf(dot(row, scores))));
  }
  return levels;
}

/** Random fields live in a box of `lengths`, periodic unless `bounded`. Messages name `key`. */
export function createParameterSpace(
  distributions: Record<string, Distribution>,
  lengths: number[],
  key = "uncertain",
  correlated: CorrelatedGroup[] = [],
  bounded = false,
): ParameterSpace {
  const groups: ParameterGroup[] = [];
  const readers: ((levels: ArrayLike<number>) => [string, number | number[]])[] = [];
  let dimension = 0;
  for (const [name, distribution] of Object.entries(distributions)) {
    const offset = dimension;
    if (distribution.distribution === "gaussianField") {
      const { modes } = expandField(distribution, lengths, `${key}.${name}`, bounded);
      readers.push((levels) => [name, modes.map((_, k) => normalQuantile(levels[offset + k]))]);
      dimension += modes.length;
    } else {
      const quantile = quantileOf(distribution);
      readers.push((levels) => [name, quantile(levels[offset])]);
      dimension += 1;
    }
    groups.push({ name, offset, size: dimension - offset });
  }
  const blocks = correlated.map((group) => ({
    ...group,
    name: group.names.join("+"),
    axes: groups.filter(({ name }) => group.names.includes(name)).map(({ offset }) => offset),
  }));

  function at(unit: ArrayLike<number>): ParameterValues {
    const levels = correlate(blocks, unit);
    return Object.fromEntries(readers.map((read) => read(levels)));
  }

  function along(axis: number, probability: number): ParameterValues {
    const unit = new Float64Array(dimension).fill(0.5).with(axis, probability);
    const block = blocks.find(({ axes }) => axes.includes(axis));
    block?.factor[block.axes.indexOf(axis)].forEach((entry, j) => {
      unit[block.axes[j]] = probabilityOf(entry * normalQuantile(probability));
    });
    return at(unit);
  }

  const factors = factorsOf(groups, blocks, key);
  return { dimension, distributions, groups, correlated, factors, at, along };
}

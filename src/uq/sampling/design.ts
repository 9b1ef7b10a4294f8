// Where a study samples. Every point and id depends on the seed and the point's own index alone,
// so raising a count keeps the earlier samples, and their stored runs are found again.
import { hash } from "../../math/hash.js";
import type { ParameterSpace } from "./parameter-space.js";
import { sliced } from "./sliced.js";
import type { Sequence } from "./sobol-sequence.js";
import { randomSequence, sobolPolynomials, sobolSequence } from "./sobol-sequence.js";
import type { Sample, Settings } from "../types.js";

/** Points are dealt in turn to this many independent scramblings, whose scatter gives the error. */
export const SCRAMBLINGS = 8;

/** Irrational, so that a probe does not land a whole period of the response away. */
const PROBE_SHIFT = Math.SQRT2 - 1;
/** A correlated parameter goes only this share of the way, as it would leave the likely region. */
const CORRELATED_STEP = 0.01;

const ROLES = ["candidate", "validation sample", "sample", "sensitivity sample"] as const;
type Role = (typeof ROLES)[number];

export interface Design {
  /** In mirrored pairs, which cancel the linear part of a response in any number of dimensions. */
  candidate: (index: number) => Sample;
  /** From one scrambling. Treating these as independent errs toward a wide interval. */
  validation: (index: number) => Sample;
  /** For the `sampling` method. The first 64 form a Latin hypercube. */
  plain: (index: number) => Sample;
  /** Two independent points A and B, then for each factor A with that factor from B. */
  pickFreeze: (index: number) => Sample[];
  /** Candidate 0, then for each parameter the same point with only that parameter moved. */
  probes: () => Sample[];
}

export function candidateScrambling(index: number): number {
  return (index >> 1) % SCRAMBLINGS;
}

function withAxes(point: Float64Array, donor: Float64Array, axes: number[]): Float64Array {
  const mixed = point.slice();
  for (const axis of axes) mixed[axis] = donor[axis];
  return mixed;
}

/** The samples from `from` up to, but not including, `to`. */
export function take<T>(sample: (index: number) => T, from: number, to: number): T[] {
  return Array.from({ length: to - from }, (_, k) => sample(from + k));
}

export function createDesign(
  space: ParameterSpace,
  { seed, sequence }: Pick<Settings, "seed" | "sequence">,
): Design {
  const seedKey = hash(seed % 0x100000000, Math.floor(seed / 0x100000000));
  const polynomials = sobolPolynomials(2 * space.dimension);

  function interleaved(role: Role, scramblings: number, dimension = space.dimension): Sequence {
    const sequences: Sequence[] = [];
    return (index) => {
      const turn = index % scramblings;
      const key = hash(hash(seedKey, ROLES.indexOf(role)), turn);
      sequences[turn] ??=
        sequence === "random"
          ? randomSequence(dimension, key)
          : sobolSequence(polynomials.slice(0, dimension), key);
      return sequences[turn](Math.floor(index / scramblings));
    };
  }

  function sample(role: Role, index: number, point: Float64Array): Sample {
    const id = ROLES.length * index + ROLES.indexOf(role);
    return { id, label: `${role} ${index + 1}`, parameters: space.at(point) };
  }

  const pairs = interleaved("candidate", SCRAMBLINGS);
  const fresh = interleaved("validation sample", 1);
  const dealt = interleaved("sample", SCRAMBLINGS);
  const plain = sequence === "random" ? dealt : sliced(dealt, SCRAMBLINGS, hash(seedKey, -1));
  const doubled = interleaved("sensitivity sample", SCRAMBLINGS, 2 * space.dimension);

  function candidatePoint(index: number): Float64Array {
    if (sequence === "random") return pairs(index);
    const point = pairs(index >> 1);
    return index % 2 === 0 ? point : point.map((unit) => 1 - unit);
  }

  return {
    candidate: (index) => sample("candidate", index, candidatePoint(index)),
    validation: (index) => sample("validation sample", index, fresh(index)),
    plain: (index) => sample("sample", index, plain(index)),
    pickFreeze(index) {
      // Alternate coordinates, so that the first parameters get the best ones in both points.
      const both = doubled(index);
      const a = both.filter((_, axis) => axis % 2 === 0);
      const b = both.filter((_, axis) => axis % 2 === 1);
      const points = [a, b, ...space.factors.map(({ axes }) => withAxes(a, b, axes))];
      return points.map((point) => sample("sensitivity sample", index, point));
    },
    probes() {
      const point = candidatePoint(0);
      const start = sample("candidate", 0, point);
      const moved = space.at(point.map((unit) => (unit + PROBE_SHIFT) % 1));
      const correlated = new Set(space.correlated.flatMap(({ names }) => names));
      const probes = space.groups.map(({ name }) => {
        const [from, to] = [start.parameters[name] as number, moved[name] as number];
        const value = correlated.has(name) ? from + CORRELATED_STEP * (to - from) : moved[name];
        return { ...start.parameters, [name]: value };
      });
      return [start.parameters, ...probes].map((parameters, index) => ({
        ...start,
        label: `probe ${index + 1}`,
        parameters,
      }));
    },
  };
}

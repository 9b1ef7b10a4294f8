import fc from "fast-check";
import { test } from "uvu";
import { take } from "../../src/uq/sampling/design.js";
import {
  centreWeights,
  expand,
  interpolate,
  weightedSum,
  weightsWithout,
} from "../../src/uq/surrogate/basis.js";
import { KernelBasis, kernelLengths } from "../../src/uq/surrogate/kernel.js";
import { below } from "../support/bounds.js";

const valuesAt = (centres, f) => centres.map((centre) => Float64Array.of(f(centre)));

function interpolant(centres, length, f) {
  const basis = new KernelBasis(centres, length);
  const expansion = interpolate(basis.triangle, valuesAt(centres, f));
  return (point) => expand(expansion, basis.coordinates(point))[0];
}

test("a kernel of no length joins the centres by straight lines", () => {
  const at = interpolant([[0], [4], [1]], 0, ([x]) => x * x);
  below(Math.abs(at([0.5]) - 0.5) + Math.abs(at([2]) - 6), 1e-12, "error");
});

test("a smooth function is interpolated faster than any low order", () => {
  const f = ([x]) => Math.sin(5 * x);
  const error = (count) => {
    const at = interpolant(
      take((k) => [k / (count - 1)], 0, count),
      0.7,
      f,
    );
    return Math.max(...take((i) => Math.abs(at([i / 97]) - f([i / 97])), 0, 98));
  };
  below(error(12), Math.min(1e-3, error(6) / 32), "error of 12 centres");
});

test("it passes through any centres, repeated ones too, with weights that add up to 1", () => {
  const point = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 2, maxLength: 2 });
  const f = ([x, y]) => Math.sin(x) + x * y;
  const property = fc.property(fc.array(point, { minLength: 2, maxLength: 9 }), (centres) => {
    const length = kernelLengths(centres).at(-1);
    const at = interpolant(centres, length, f);
    for (const centre of centres) below(Math.abs(at(centre) - f(centre)), 1e-9, "at a centre");

    const basis = new KernelBasis(centres, length);
    const weights = centreWeights(basis.triangle, basis.coordinates([0.3, 0.4]));
    below(Math.abs(weights.reduce((sum, weight) => sum + weight) - 1), 1e-9, "sum");
    const values = valuesAt(centres, f);
    below(Math.abs(weightedSum(weights, values)[0] - at([0.3, 0.4])), 1e-9, "by weights");

    const without = weightsWithout(centres, 0, (rest) => new KernelBasis(rest, length));
    const direct = interpolant(centres.slice(1), length, f)(centres[0]);
    below(Math.abs(weightedSum(without, values)[0] - direct), 1e-9, "left out");
  });
  fc.assert(property, { seed: 1 });
});

test.run();

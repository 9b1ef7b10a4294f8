import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createDesign, take } from "../../src/uq/sampling/design.js";
import { toUnit } from "../../src/math/hash.js";
import { createParameterSpace } from "../../src/uq/sampling/parameter-space.js";
import {
  irreduciblePolynomials,
  sobolPolynomials,
  sobolSequence,
} from "../../src/uq/sampling/sobol-sequence.js";
import { above } from "../support/bounds.js";
import { assertNear, mean, uniforms } from "../support/uq-models.js";

const designOf = (parameters, seed = 1) =>
  createDesign(createParameterSpace(parameters, []), { seed, sequence: "quasi-random" });

test("there are as many irreducible polynomials of each degree as Gauss counted", () => {
  const degrees = irreduciblePolynomials(226).map((p) => 31 - Math.clz32(p));
  const counts = take((degree) => degrees.filter((each) => each === degree).length, 1, 11);
  assert.equal(counts, [2, 1, 2, 3, 6, 9, 18, 30, 56, 99]);
});

test("every coordinate is stratified, and the first three form a net", () => {
  const polynomials = sobolPolynomials(150);
  assert.is(new Set(polynomials).size, 150);
  const property = fc.property(fc.nat(), (key) => {
    const points = take(sobolSequence(polynomials, key), 0, 256);
    const boxes = (...sides) =>
      new Set(points.map((p) => String(sides.map(([axis, n]) => Math.floor(p[axis] * n))))).size;
    for (const axis of polynomials.keys()) assert.is(boxes([axis, 256]), 256);
    assert.is(boxes([0, 16], [1, 16]), 256);
    assert.is(boxes([0, 4], [1, 4], [2, 8]), 128);
  });
  fc.assert(property, { seed: 1, numRuns: 5 });
});

test("a smooth product in 16 dimensions is integrated 7 times better than by random points", () => {
  const product = (point) => point.reduce((all, x) => all * (1 + (x - 0.5) / 2), 1);
  const polynomials = sobolPolynomials(16);
  const error = (key) => mean(take(sobolSequence(polynomials, key), 0, 256).map(product)) - 1;
  const found = Math.sqrt(mean(take((key) => error(key) ** 2, 0, 100)));
  // Direction numbers drawn at random gain a factor of 3.4.
  const monteCarlo = Math.sqrt(((1 + 1 / 48) ** 16 - 1) / 256);
  above(monteCarlo / found, 7, "gain over Monte Carlo");
});

test("one point is uniform over the scramblings, and never on the cube's face", () => {
  const polynomials = sobolPolynomials(2);
  const points = take((key) => sobolSequence(polynomials, key)(0), 0, 8000);
  assertNear(mean(points.map(([x]) => x * x)), 1 / 3, 0.01);
  assertNear(mean(points.map(([x, y]) => x * y)), 1 / 4, 0.01);
  assert.ok(toUnit(0) > 0 && toUnit(0xffffffff) < 1);
});

test("a sample depends on its seed and index alone, and has an id of its own", () => {
  const [first, second] = [designOf(uniforms(3)), designOf(uniforms(3))];
  const samples = ["candidate", "validation", "plain"].flatMap((role) => take(first[role], 0, 50));
  assert.equal(second.candidate(37), samples[37]);
  assert.is(new Set(samples.map(({ id }) => id)).size, 150);
  assert.is(new Set(samples.map(({ parameters }) => parameters.z0)).size, 150);
  assert.not.equal(designOf(uniforms(3), 2 ** 32 + 1).candidate(37), samples[37]);
});

test("each distribution has its median at the centre, and its known mean", () => {
  const parameters = {
    flat: { distribution: "uniform", min: 1, max: 4 },
    bell: { distribution: "normal", mean: 2, std: 3 },
    half: { distribution: "normal", mean: 0, std: 1, min: 0 },
    tail: { distribution: "normal", mean: 0, std: 1, min: 10 },
    skew: { distribution: "lognormal", logMean: 0, logStd: 0.5 },
  };
  const medians = createParameterSpace(parameters, []).at(Array(5).fill(0.5));
  assert.equal([medians.flat, medians.bell, medians.skew], [2.5, 2, 1]);
  assertNear(medians.half, 0.6744897501960817, 1e-14);
  const points = take(designOf(parameters).validation, 0, 4096).map((each) => each.parameters);
  const means = { flat: 2.5, bell: 2, half: Math.sqrt(2 / Math.PI), tail: 10.0981, skew: 1.13315 };
  for (const [name, expected] of Object.entries(means)) {
    assertNear(mean(points.map((point) => point[name])), expected, 2e-3);
  }
});

test.run();

import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { coarsen, fittedOrder, interpolate, mismatch } from "../../src/reproduce/norms.js";
import * as rules from "../../src/reproduce/rules.js";

const SEEDED = { seed: 4, numRuns: 50 };
const between = (min, max) => fc.double({ min, max, noNaN: true });
const sampled = (cells, f) => Float64Array.from({ length: cells }, (_, j) => f((j + 0.5) / cells));
const sine = (x) => Math.sin(2 * Math.PI * x);
const largestGap = (a, b) => Math.max(...a.map((value, j) => Math.abs(value - b[j])));
const cases = (...values) => values.map((measured) => ({ subject: "case", measured }));

test("a claim holds only if every case does", () => {
  const verdict = (...values) =>
    rules.describeVerdict(rules.judge("First order.", rules.FIRST_ORDER, cases(...values)));
  assert.is(verdict(1, 2), "holds");
  assert.is(verdict(1, 0.5, 1), "does not hold (fails 1 of 3)");
  assert.is(verdict(), "not tested");
});

test("each rule has the bounds that its text states, and none accepts NaN", () => {
  const bounds = [
    [rules.CURVES_MATCH, [0, 0.05], [0.051]],
    [rules.STABLE, [0.1, 1.05], [1.051]],
    [rules.FIRST_ORDER, [0.8, 2], [0.79]],
    [rules.FALLS_WITH_EPSILON, [0.99], [1]],
    [rules.NEAR_PRINTED, [0.0034, 0.03], [0.0033, 0.031]],
    [rules.AT_PRINTED_LEVEL, [0, 0.099], [0.1]],
    [rules.DECAYS_FAST, [0.1], [0.11]],
    [rules.SATURATES, [0.5, 2], [0.49, 2.1]],
    [rules.MUCH_FARTHER, [3], [2.9]],
  ];
  for (const [rule, inside, outside] of bounds) {
    const accepts = (measured) => rule.accepts({ measured, printed: 0.01 });
    assert.ok(inside.every(accepts), rule.text);
    assert.not.ok([...outside, NaN].some(accepts), rule.text);
  }
});

test("the fitted order of a power law is its exponent", () => {
  const spacings = [1 / 10, 1 / 20, 1 / 40, 1 / 50];
  const fits = (order, scale) => {
    const errors = spacings.map((h) => scale * h ** order);
    return Math.abs(fittedOrder(spacings, errors) - order) < 1e-10;
  };
  fc.assert(fc.property(between(-1, 4), between(1e-6, 1e3), fits), SEEDED);
});

test("a mismatch does not shrink when both curves are lifted", () => {
  const unchanged = (lift) => {
    const reference = sampled(32, (x) => lift + sine(x));
    const other = sampled(32, (x) => lift + 1.1 * sine(x));
    return Math.abs(mismatch(other, reference) - 0.1) < 1e-9;
  };
  fc.assert(fc.property(between(-100, 100), unchanged), SEEDED);
});

test("coarsening gives cell averages", () => {
  const attenuation = Math.sin(Math.PI / 10) / (Math.PI / 10);
  const averages = sampled(10, (x) => attenuation * sine(x));
  assert.ok(largestGap(coarsen(sampled(800, sine), 10), averages) < 1e-5);
});

test("interpolation lands on cell centres, also across the ends", () => {
  assert.ok(largestGap(interpolate(sampled(1000, sine), 400), sampled(400, sine)) < 1e-5);
  assert.ok(largestGap(interpolate(sampled(400, sine), 1000), sampled(1000, sine)) < 1e-4);
});

test.run();

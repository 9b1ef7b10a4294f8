import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exp, log, normalCdf, normalQuantile } from "../../src/math/portable.js";
import { quantile } from "../../src/math/quantiles.js";
import { studentFactor } from "../../src/math/student.js";
import { assertNear } from "../support/uq-models.js";

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 1000 });
const between = (min, max) => fc.double({ min, max, noNaN: true });

test("exp and log agree with the engine's own to a few roundings", () => {
  check(between(-700, 700), (x) => Math.abs(exp(x) / Math.exp(x) - 1) < 1e-15);
  check(
    between(Number.MIN_VALUE, Number.MAX_VALUE),
    (x) => Math.abs(log(x) - Math.log(x)) <= 1e-15 * Math.abs(Math.log(x)),
  );
  assert.equal([exp(0), exp(800), exp(-800), log(1), log(0)], [1, Infinity, 0, 0, -Infinity]);
  assert.ok(Number.isNaN(log(-1)) && Number.isNaN(exp(NaN)));
});

test("the normal distribution matches tabulated values, far into the tail", () => {
  assertNear(normalCdf(1), 0.8413447460685429, 1e-15);
  assertNear(normalCdf(-3) / 0.0013498980316300957, 1, 1e-13);
  assertNear(normalCdf(-10) / 7.619853024160593e-24, 1, 1e-13);
  assertNear(normalQuantile(0.975), 1.959963984540054, 1e-14);
  assert.is(normalQuantile(0.5), 0);
  check(between(-30, 3), (x) => Math.abs(normalQuantile(normalCdf(x)) - x) < 1e-12);
});

test("Student's factor matches closed forms and tables", () => {
  assertNear(studentFactor(1), Math.tan(0.475 * Math.PI), 1e-9);
  assertNear(studentFactor(2), 0.95 * Math.sqrt(2 / (1 - 0.95 ** 2)), 1e-10);
  assertNear(studentFactor(7), 2.364624, 1e-6);
  assertNear(studentFactor(15), 2.13145, 1e-6);
  assertNear(studentFactor(99_999), 1.959988, 1e-6);
});

test("a quantile by selection equals one by sorting, with ties too", () => {
  const lists = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 60 });
  check(lists, between(0.001, 0.999), (list, probability) => {
    const sorted = list.toSorted((a, b) => a - b);
    const position = Math.min(Math.max(probability * list.length - 0.5, 0), list.length - 1);
    const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
    const expected = below + (position % 1) * (above - below);
    assertNear(quantile(Float64Array.from(list), probability), expected, 1e-12);
  });
});

test.run();

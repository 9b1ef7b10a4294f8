import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as format from "../../src/plot/format.js";

const SEEDED = { seed: 3, numRuns: 500 };
const between = (min, max) => fc.double({ min, max, noNaN: true });
const read = (text) => Number(format.withPlainNumbers(text).replace("%", ""));

test("a number reads back to within its last digit", () => {
  const property = fc.property(
    between(-1e300, 1e300),
    fc.integer({ min: 1, max: 14 }),
    (value, digits) => {
      assert.is(read(format.formatNumber(value, digits)), Number(value.toPrecision(digits)) + 0);
    },
  );
  fc.assert(property, SEEDED);
  assert.equal(
    [-1.234e-5, 99999, 0.00099999].map((value) => format.formatNumber(value)),
    ["−1.23×10⁻⁵", "1×10⁵", "0.001"],
  );
});

test("a range shows its width to a tenth, at any scale", () => {
  const property = fc.property(
    between(-10, 10),
    between(-10, 1),
    between(-30, 30),
    (centre, narrow, decade) => {
      const low = centre * 10 ** decade;
      const high = low + 10 ** (narrow + decade);
      const ends = format.formatRange(low, high).split(" to ").map(read);
      assert.ok(Math.abs((ends[1] - ends[0]) / (high - low) - 1) < 0.11);
    },
  );
  fc.assert(property, SEEDED);
});

test("a range that is only round-off is one number", () => {
  assert.equal([format.formatRange(1 - 2e-16, 1 + 4e-15), format.formatRange(0, 0)], ["1", "0"]);
});

test("a share reads as 0% or 100% only if it is", () => {
  const property = fc.property(between(-11, -1), (decade) => {
    assert.ok(read(format.formatPercent(10 ** decade)) > 0);
    assert.ok(read(format.formatPercent(1 - 10 ** decade)) < 100);
  });
  fc.assert(property, SEEDED);
  assert.equal([0.9995, 0.07, 0.12345, 1].map(format.formatLevel), [
    "99.95%",
    "7%",
    "12.345%",
    "100%",
  ]);
  assert.is(format.formatPercentRange(0.50001, 0.50004), "50.001% to 50.004%");
});

test.run();

import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fit } from "../../src/uq/index.js";
import { Likelihood } from "../../src/uq/inference/likelihood.js";
import { chiSquareTail } from "../../src/uq/inference/misfit.js";
import { holds, randomStream, range } from "../support/fits.js";
import { refuses } from "../support/scratch-folder.js";
import { uniform } from "../support/uq-models.js";

const normal = (mean, std) => ({ distribution: "normal", mean, std });
const times = range(12).map((i) => i / 12);
const within = (value, expected, tolerance) =>
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not ${expected} ± ${tolerance}`);
const small = (options) => fit({ samples: 2000, ...options });

test("a linear Gaussian posterior matches the closed form to 3% of its spread", async () => {
  const [value, sigma] = [
    [1.9, -0.4, 1.2],
    [0.1, 0.3, 0.2],
  ];
  const rows = [
    [1, 0.5],
    [0, 1],
    [1, 2],
  ];
  const { posterior, verdict } = await fit({
    parameters: { a: normal(1, 2), b: normal(0, 0.25) },
    correlations: [{ between: ["a", "b"], value: 0.5 }],
    high: ({ a, b }) => rows.map(([p, q]) => p * a + q * b),
    low: ({ a, b }) => [a + 0.1 * b * b, b],
    measurements: { value, sigma },
  });
  // The prior's covariance is [[4, 0.25], [0.25, 0.0625]], of determinant 0.1875.
  const prior = [
    [1 / 3, -4 / 3],
    [-4 / 3, 64 / 3],
  ];
  const over = (term) => rows.reduce((sum, row, k) => sum + term(row, k) / sigma[k] ** 2, 0);
  const precision = prior.map((line, i) => line.map((p, j) => p + over((row) => row[i] * row[j])));
  const pull = prior.map((line, i) => line[0] + over((row, k) => row[i] * value[k]));
  const determinant = precision[0][0] * precision[1][1] - precision[0][1] ** 2;
  ["a", "b"].forEach((name, i) => {
    const std = Math.sqrt(precision[1 - i][1 - i] / determinant);
    const mean = (precision[1 - i][1 - i] * pull[i] - precision[0][1] * pull[1 - i]) / determinant;
    within(posterior[name].mean, mean, 0.03 * std);
    within(posterior[name].std, std, 0.03 * std);
    within(posterior[name].interval.upper, mean + 1.96 * std, 0.1 * std);
  });
  assert.is(verdict.level, "good");
});

test("both of a symmetric pair of solutions are found, each with half the weight", async () => {
  const high = ({ a, b }) => times.map((t) => Math.sqrt(1 + a * a) * Math.sin(6 * t) + b);
  const { samples, verdict } = await fit({
    // Neither the prior nor the cheap model shares the symmetry.
    parameters: { a: uniform(-1.5, 3), b: uniform(0, 1) },
    high,
    low: ({ a, b }) => high({ a: a + 0.3, b }),
    measurements: { value: high({ a: 1, b: 0.5 }), sigma: 0.02 },
    samples: 8000,
  });
  within(samples.a.filter((a) => a > 0).length / 8000, 0.5, 0.1);
  assert.ok(samples.a.every((a) => Math.abs(Math.abs(a) - 1) < 0.1));
  assert.match(verdict.message, /separate peaks in a,/);
});

const front = (width) => (point) =>
  times.map((t) => point.height * Math.tanh((t - point.place) / width));
const FRONT = { place: uniform(0.1, 0.9), height: uniform(0.5, 2) };

test("the intervals hold the truth with a poor surrogate, whose error the verdict names", async () => {
  const random = randomStream(3);
  let [hits, warned] = [0, 0];
  for (const seed of range(10)) {
    const truth = random.from(FRONT);
    const value = front(0.1)(truth).map((each) => each + 0.002 * random.normal());
    const { posterior, verdict } = await fit({
      parameters: FRONT,
      high: front(0.1),
      low: ({ height }) => height,
      measurements: { value, sigma: 0.002 },
      candidates: 16,
      maxRuns: 12,
      samples: 800,
      seed,
    });
    hits += holds(posterior.place, truth.place) + holds(posterior.height, truth.height);
    warned += /The surrogate's error makes .* raise maxRuns/.test(verdict.message);
  }
  assert.ok(hits >= 18, `${hits} of 20`);
  assert.ok(warned >= 9, `${warned} of 10`);
});

test("a model's noise joins the measurement's in the posterior", async () => {
  const { posterior, verdict } = await small({
    parameters: { a: uniform(-3, 3) },
    high: ({ a }, { sample }) => a + 0.1 * randomStream(1 + 7919 * sample * sample).normal(),
    measurements: { value: 0.5, sigma: 0.01 },
  });
  within(posterior.a.std, 0.11, 0.04);
  assert.match(verdict.message, /scatter between runs/);
});

test("data that no parameter explains give a poor verdict and a wide interval", async () => {
  const { posterior, verdict, misfit } = await small({
    parameters: { slope: uniform(-2, 2) },
    high: ({ slope }) => times.map((t) => slope * t),
    measurements: { value: times.map((t, i) => t + (i === 5 ? 0.5 : 0)), sigma: 0.001 },
  });
  assert.is(verdict.level, "poor");
  assert.match(verdict.message, /^The model cannot explain.*worst is measurements.value\[5\]/);
  assert.ok(misfit.inflation > 400 && posterior.slope.std > 0.1 && holds(posterior.slope, 1));
});

test("a truth beyond the prior is poor, and the verdict names the bound", async () => {
  for (const value of [1.2, 1e6]) {
    const { verdict } = await small({
      parameters: { a: uniform(0, 1) },
      high: ({ a }) => a,
      measurements: { value, sigma: 0.01 },
    });
    assert.match(verdict.message, /^The model cannot explain.*a presses on its prior's max/);
  }
});

test("an oscillating response is not taken for noise, and all seven solutions are found", async () => {
  const { samples, widening } = await small({
    parameters: { a: uniform(0, 20) },
    high: ({ a }) => Math.sin(a),
    low: ({ a }) => Math.sin(1.02 * a),
    measurements: { value: 0.5, sigma: 0.02 },
  });
  assert.ok(widening < 1.1, `${widening}`);
  for (const k of range(7)) {
    const root = k * Math.PI + ((-1) ** k * Math.PI) / 6;
    within(samples.a.filter((a) => Math.abs(a - root) < 0.1).length / 2000, 1 / 7, 0.06);
  }
});

test("a posterior on a plateau ends where the plateau does", async () => {
  const { posterior } = await small({
    parameters: { front: uniform(0, 1) },
    high: ({ front }) => [0.2, 0.4, 0.6, 0.8].map((x) => (x < front ? 1 : 0)),
    measurements: { value: [1, 1, 0, 0], sigma: 0.05 },
  });
  // It is uniform between the second and the third probe.
  within(posterior.front.interval.lower, 0.405, 0.015);
  within(posterior.front.interval.upper, 0.595, 0.015);
});

test("a posterior beside a jump does not cross it, and one that the runs cannot place is named", async () => {
  const beside = (maxRuns) =>
    small({
      parameters: { a: uniform(0, 1) },
      high: ({ a }) => a + (a > 0.5 ? 1 : 0),
      measurements: { value: 1.5, sigma: 0.02 },
      maxRuns,
    });
  // Half of a normal distribution.
  within((await beside(100)).posterior.a.mean, 0.5 + 0.02 * Math.sqrt(2 / Math.PI), 0.002);
  assert.match((await beside(24)).verdict.message, /ends at a jump/);
});

test("a response that spans many decades over the prior is not taken for noise", async () => {
  const growth = (rate) => [1, 2, 3].map((t) => Math.exp(rate * t));
  const { posterior, verdict } = await small({
    parameters: { rate: uniform(0, 8) },
    high: ({ rate }) => growth(rate),
    measurements: { value: growth(0.5), sigma: 0.05 },
  });
  const spread = 0.05 / Math.hypot(...growth(0.5).map((value, k) => (k + 1) * value));
  within(posterior.rate.mean, 0.5, 0.2 * spread);
  within(posterior.rate.std, spread, 0.1 * spread);
  assert.is(verdict.level, "good");
});

test("the verdict names a free parameter, a pressed bound and a far tail", async () => {
  const { posterior, verdict } = await fit({
    parameters: { a: uniform(0, 1), b: uniform(0, 1), c: normal(0, 1), d: uniform(0, 1) },
    high: ({ a, c, d }) => [a, c, d],
    measurements: { value: [1.01, -4, 0.9], sigma: 0.02 },
    samples: 4000,
  });
  assert.equal(
    Object.values(posterior).map(({ constrained, pressesOn }) => [constrained, pressesOn]),
    [
      [true, "max"],
      [false, undefined],
      [true, "min"],
      [true, undefined],
    ],
  );
  assert.match(verdict.message, /do not constrain b:.*a presses on its prior's max and c lies far/);
  assert.is.not(verdict.level, "good");
});

test("a far tail is named though a bound lies beyond it, and the end of a flat prior is not", async () => {
  const { posterior, verdict } = await small({
    parameters: {
      a: { ...normal(10, 1), min: 0 },
      b: { ...normal(0, 10), min: 0, max: 1 },
      c: uniform(0, 1),
    },
    high: ({ a, b, c }) => [a, 1e4 * b, 1e4 * c],
    measurements: { value: [5, 5, 5], sigma: 0.1 },
  });
  assert.equal(
    Object.values(posterior).map(({ pressesOn }) => pressesOn),
    ["min", undefined, undefined],
  );
  assert.match(verdict.message, /short: a lies far in the lower tail of its prior\./);
});

test("the verdict names a correlation that the data defy, and a known sum of three", async () => {
  const correlated = (value) =>
    small({
      parameters: { a: normal(0, 1), b: normal(0, 1) },
      correlations: [{ between: ["a", "b"], value: 0.9 }],
      high: ({ a, b }) => [a, b],
      measurements: { value, sigma: 0.05 },
    });
  // In the prior, a − b has a spread of 0.45.
  assert.match((await correlated([1, -1])).verdict.message, /at odds with .* of a and b/);
  assert.is((await correlated([2.5, 2])).verdict.level, "good");
  const { verdict } = await small({
    parameters: { a: uniform(0, 1), b: uniform(0, 1), free: uniform(0, 1), c: uniform(0, 1) },
    high: ({ a, b, c }) => a + b + c,
    measurements: { value: 1.5, sigma: 0.02 },
  });
  assert.match(verdict.message, /A combination of a, b and c is known/);
});

test("a thin curved ridge leaves few effective samples, and the verdict says so", async () => {
  const { verdict, effectiveSamples } = await small({
    parameters: { a: uniform(0.1, 3), b: uniform(0.1, 3) },
    high: ({ a, b }) => a * b,
    measurements: { value: 1, sigma: 0.001 },
  });
  assert.ok(effectiveSamples < 100);
  assert.is(verdict.level, "poor");
  assert.match(verdict.message, /too few effective samples/);
});

test("the scale of parameters and values, and the order of calls, change nothing", async () => {
  const run = (unit, concurrency) =>
    small({
      parameters: { a: { distribution: "logUniform", min: 0.01 * unit, max: 100 * unit } },
      high: async ({ a }) => [Math.log(a / unit) * unit],
      measurements: { value: unit, sigma: 0.1 * unit },
      concurrency,
    });
  const plain = await run(1, 1);
  assert.equal(await run(1, 5), plain);
  for (const unit of [1e-100, 1e100]) {
    const { mean, std } = (await run(unit, 1)).posterior.a;
    within(mean / unit, Math.exp(1.005), 0.03);
    within(std / unit, 0.274, 0.03);
  }
});

test("χ² under correlated errors is that of the inverse covariance", () => {
  const pair = fc.tuple(...range(2).map(() => fc.integer({ min: -50, max: 50 })));
  const property = fc.property(
    pair,
    pair,
    fc.array(pair, { maxLength: 4 }),
    (data, base, modes) => {
      const vector = (values) => Float64Array.from(values);
      const emulator = {
        base: vector(base),
        directions: [vector([1, 2])],
        coefficientsAt: (x) => x,
      };
      const errors = { variance: vector([1, 4]), modes: modes.map(vector) };
      const found = new Likelihood(emulator, vector(data), errors).chiSquare(vector([3]));
      const entry = (i, j) =>
        modes.reduce((sum, mode) => sum + mode[i] * mode[j], i === j ? [1, 4][i] : 0);
      const [p, q] = [data[0] - base[0] - 3, data[1] - base[1] - 6];
      const form = entry(1, 1) * p * p - 2 * entry(0, 1) * p * q + entry(0, 0) * q * q;
      const exact = form / (entry(0, 0) * entry(1, 1) - entry(0, 1) ** 2);
      within(found, exact, 1e-9 * (1 + exact));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("the tail of χ² matches the tables", () => {
  within(chiSquareTail(3.841, 1), 0.05, 1e-4);
  within(chiSquareTail(20.515, 5), 0.001, 1e-6);
  within(chiSquareTail(37.566, 20), 0.01, 1e-5);
  within(chiSquareTail(10_000, 10_000), 0.4981, 1e-4);
});

test("bad options are refused by name", async () => {
  const good = {
    parameters: { a: uniform(0, 1) },
    high: ({ a }) => [a, a],
    measurements: { value: [1, 1], sigma: 1 },
  };
  const data = (changes) => ({ measurements: { ...good.measurements, ...changes } });
  for (const [changes, pattern] of [
    [data({ sigma: 0 }), /^measurements.sigma is 0: use a standard deviation above 0/],
    [data({ sigma: [1, -1] }), /^measurements.sigma\[1\] is -1/],
    [data({ sigma: [1] }), /sigma has 1 entries and value has 2/],
    [data({ value: [1, NaN] }), /^measurements.value\[1\] is NaN/],
    [data({ value: [1, 2, 3] }), /is 3: high returns 2/],
    [{ maxRuns: 5 }, /^maxRuns is 5.*starts with 12 runs/],
    [{ sample: 5 }, /sample is not known/],
  ]) {
    await refuses(() => fit(Object.assign({}, good, changes)), pattern);
  }
  await refuses(() => fit({ ...good, high: () => [1, NaN] }), /returned NaN/, "SolveError");
});

test.run();

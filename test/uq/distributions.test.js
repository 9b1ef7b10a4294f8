import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseScenario, simulate } from "../support/inline.js";
import { checkDistribution, quantileOf } from "../../src/math/distribution.js";
import { bifidelity, sampling } from "../../src/uq/index.js";
import { below, within } from "../support/bounds.js";
import { refuses } from "../support/scratch-folder.js";
import { codesOf, smallStudy } from "../support/studies.js";

const normal = (mean, std) => (x) => Math.exp(-(((x - mean) / std) ** 2) / 2);
const lognormal = (mean, std) => (x) => normal(mean, std)(Math.log(x)) / x;

/** Simpson's rule. */
function integral(f, from, to, steps = 4000) {
  let sum = f(from) + f(to);
  for (let i = 1; i < steps; i++) sum += (i % 2 ? 4 : 2) * f(from + ((to - from) * i) / steps);
  return (sum * (to - from)) / (3 * steps);
}

test("each quantile inverts the integral of its density", () => {
  const cases = [
    [{ distribution: "logUniform", min: 0.5, max: 20 }, (x) => 1 / x],
    [{ distribution: "triangular", min: -1, mode: 0, max: 3 }, (x) => Math.min(x + 1, 1 - x / 3)],
    [{ distribution: "triangular", min: 1, mode: 1, max: 2 }, (x) => 2 - x],
    [{ distribution: "triangular", min: 1, mode: 2, max: 2 }, (x) => x - 1],
    [
      { distribution: "lognormal", logMean: 0.2, logStd: 0.7, min: 0.5, max: 3 },
      lognormal(0.2, 0.7),
    ],
    [{ distribution: "lognormal", logMean: 0, logStd: 0.1, min: 3, max: 3.1 }, lognormal(0, 0.1)],
    // Bounds on either side of where the straight density takes over, and far beyond it.
    ...[1e3, 9e4, 11e4, 1e9, 1e17].flatMap((std) =>
      [0, -25 * std, 25 * std].map((mean) => [
        { distribution: "normal", mean, std, min: 1, max: 2 },
        normal(mean, std),
      ]),
    ),
  ];
  for (const [distribution, density] of cases) {
    const { min, max } = distribution;
    for (const p of [0.001, 0.2, 0.5, 0.9]) {
      const share =
        integral(density, min, quantileOf(distribution)(p)) / integral(density, min, max);
      below(Math.abs(share - p), 1e-7, JSON.stringify(distribution));
    }
  }
});

test("a lognormal by mean and std has them", async () => {
  for (const [mean, std] of [
    [2, 0.5],
    [1e16, 3e15],
    [1, 1e-9],
  ]) {
    const parameters = { a: { distribution: "lognormal", mean, std } };
    const study = await sampling({ parameters, high: ({ a }) => a, highFidelityRuns: 4096 });
    below(Math.abs(study.mean[0] - mean) / std, 0.003, "mean");
    within(study.std[0], std, 0.005, "spread");
  }
});

test("a very wide normal between close bounds is uniform", async () => {
  const studyOf = (a) => bifidelity({ parameters: { a }, low: (p) => p.a, high: (p) => p.a });
  const study = await studyOf({ distribution: "normal", mean: 0, std: 1e17, min: 1, max: 2 });
  const flat = await studyOf({ distribution: "uniform", min: 1, max: 2 });
  within(study.mean[0], 1.5, 1e-6, "mean");
  within(study.std[0], flat.std[0], 1e-12, "spread");
});

test("at any scale, quantiles rise and keep within the bounds", () => {
  const scale = fc.integer({ min: -250, max: 250 }).map((power) => 10 ** power);
  const ratio = fc.integer({ min: -8, max: 8 }).map((power) => 1 + 10 ** power);
  const property = fc.property(scale, ratio, ratio, (min, width, spread) => {
    const [max, mean, std] = [min * width, min, min * (spread - 1)];
    const kinds = {
      uniform: {},
      logUniform: {},
      triangular: { mode: min / 2 + max / 2 },
      normal: { mean, std },
      lognormal: { mean, std },
    };
    for (const [kind, keys] of Object.entries(kinds)) {
      const distribution = { distribution: kind, min, max, ...keys };
      checkDistribution("a", distribution);
      const values = [1e-10, 0.25, 0.5, 0.75, 1 - 1e-10].map(quantileOf(distribution));
      assert.ok(min <= values[0] && values[4] <= max, kind);
      assert.ok(
        values.slice(1).every((value, i) => value > values[i]),
        kind,
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("impossible numbers are refused by name, in scenarios and for functions", async () => {
  const cases = [
    ["logUniform", { min: 0, max: 1 }, /\.a\.min is 0: it has no logarithm/],
    ["logUniform", { min: 2, max: 1 }, /\.a\.max is 1: use a number above min/],
    ["triangular", { min: 0, mode: 3, max: 1 }, /\.a\.mode is 3: .* 0 to 1/],
    ["triangular", { min: 0, max: 1 }, /\.a\.mode is missing/],
    ["lognormal", { logMean: 0 }, /\.a\.logStd is missing/],
    ["lognormal", { std: 1 }, /\.a\.mean is missing/],
    ["lognormal", { logMean: 0, std: 1 }, /\.a\.std is 1: logMean is given too/],
    ["lognormal", { mean: -1, std: 1 }, /\.a\.mean is -1: a lognormal is positive/],
    ["lognormal", { mean: 1, std: 1, max: 0 }, /\.a\.max is 0: a lognormal is positive/],
    ["lognormal", { mean: 1, std: 1, min: 3, max: 2 }, /\.a\.max is 2: use a number above min/],
    ["lognormal", { mean: 1, std: 0.01, min: 2 }, /\.a\.min is 2: .* no probability/],
    ["lognormal", { logMean: 1e16, logStd: 0.3 }, /\.a is .* overflow/],
    ["normal", { mean: 100, std: 1, max: 2 }, /\.a\.max is 2: .* no probability/],
  ];
  for (const [distribution, keys, message] of cases) {
    const parameters = { a: Object.assign({ distribution }, keys) };
    await refuses(() => sampling({ parameters, high: () => 0 }), message);
    const uncertain = { ...smallStudy().uncertain, ...parameters };
    await refuses(() => parseScenario(smallStudy({ uncertain })), message);
  }
});

test("a run takes the medians", async () => {
  const uncertain = {
    a: { distribution: "logUniform", min: 0.01, max: 1 },
    b: { distribution: "triangular", min: 0, mode: 0, max: 1 },
    c: { distribution: "lognormal", mean: 5, std: 3.75 },
  };
  const { parameters } = await simulate(smallStudy({ uncertain }));
  const medians = { a: 0.1, b: 1 - Math.SQRT1_2, c: 4 };
  for (const name in medians) within(parameters[name], medians[name], 1e-14, name);
});

test("a prediction is warned of beyond a bound, or in a tail that was not sampled", async () => {
  const parameters = {
    a: { distribution: "logUniform", min: 1, max: 1000 },
    b: { distribution: "triangular", min: 0, mode: 0.2, max: 1 },
    c: { distribution: "lognormal", mean: 1, std: 0.2, min: 0.9, max: 100 },
  };
  const model = ({ a, b, c }) => [Math.log(a), b, c];
  const { predict } = await bifidelity({ parameters, low: model, high: model });
  assert.equal(codesOf(await predict({ a: 1000, b: 1, c: 0.9 })), []);
  for (const point of [{ a: 1001 }, { b: -0.01 }, { c: 0.89 }, { c: 50 }]) {
    assert.equal(codesOf(await predict(point)), ["extrapolation"]);
  }
});

test.run();

import { test } from "uvu";
import * as assert from "uvu/assert";
import { hash, toUnit } from "../../src/math/hash.js";
import { candidateMoments, valueMoments } from "../../src/uq/estimators/candidate-moments.js";
import { createPacer } from "../../src/uq/pacer.js";
import { bifidelity, sampling } from "../../src/uq/index.js";
import { normalQuantile } from "../../src/math/portable.js";
import {
  assertNear,
  coverage,
  dampedWave,
  largestHalfWidth,
  mean,
  uniform,
  uniforms,
} from "../support/uq-models.js";

async function assertCovers(truth, study) {
  const results = [];
  for (let seed = 1; seed <= 40; seed++) results.push(await study(seed));
  const ofMean = mean(results.map((each) => coverage(each.meanInterval, truth.mean)));
  const ofStd = mean(results.map((each) => coverage(each.stdInterval, truth.std)));
  assert.ok(ofMean >= 0.9 && ofStd >= 0.9, `covered ${ofMean} of means and ${ofStd} of spreads`);
  return results;
}

test("the intervals hold for a good surrogate, and are far narrower than sampling's", async () => {
  const wave = dampedWave(3, 2.9);
  const { parameters, high } = wave.models;
  const [study] = await assertCovers(wave, (seed) => bifidelity({ ...wave.models, seed }));
  const plain = await sampling({ parameters, high, highFidelityRuns: 26 });
  assert.is(study.verdict.level, "good");
  assert.ok(largestHalfWidth(study.meanInterval) < largestHalfWidth(plain.meanInterval) / 5);
});

test("the intervals hold for a useless surrogate, which the verdict calls poor", async () => {
  const wave = dampedWave(12, 2);
  const [study] = await assertCovers(wave, (seed) => bifidelity({ ...wave.models, seed }));
  assert.is(study.verdict.level, "poor");
  assert.match(study.verdict.message, /raise (highFidelityRuns|validationRuns)/);
});

test("the intervals hold with random candidates, and for sampling", async () => {
  const wave = dampedWave(3, 2.9);
  const { parameters, high } = wave.models;
  await assertCovers(wave, (seed) => bifidelity({ ...wave.models, seed, sequence: "random" }));
  for (const sequence of ["quasi-random", "random"]) {
    await assertCovers(wave, (seed) => sampling({ parameters, high, seed, sequence }));
  }
});

test("the mean's interval allows for noise in the high-fidelity runs", async () => {
  const wave = dampedWave(3, 3);
  const shares = [];
  for (let seed = 1; seed <= 20; seed++) {
    const noise = (sample, i) => 0.2 * normalQuantile(toUnit(hash(hash(seed, sample), i)));
    const high = (point, { sample }) => wave.models.high(point).map((v, i) => v + noise(sample, i));
    const study = await bifidelity({ ...wave.models, high, seed });
    shares.push(coverage(study.meanInterval, wave.mean));
  }
  assert.ok(mean(shares) >= 0.9, `covered ${mean(shares)}`);
});

test("a tolerance is met by adding points while they help, and candidates", async () => {
  const wave = dampedWave(3, 3);
  const study = await bifidelity({ ...wave.models, highFidelityRuns: 3, tolerance: 2e-3 });
  assert.ok(largestHalfWidth(study.meanInterval) <= 2e-3);
  assert.ok(study.selectedPoints.length > 3 && study.samples.candidates > 1000);
  assert.is(study.validation.runs, 16);
  wave.mean.forEach((exact, i) => assertNear(study.mean[i], exact, 4e-3));
});

test("a tolerance is met by validation runs once the snapshots have no rank left", async () => {
  const models = { parameters: uniforms(1), low: ({ z0 }) => z0, high: ({ z0 }) => Math.exp(z0) };
  const study = await bifidelity({ ...models, surrogate: "projection", tolerance: 0.03 });
  assert.ok(largestHalfWidth(study.meanInterval) <= 0.03);
  assert.ok(study.validation.runs > 16 && study.selectedPoints.length === 2);
});

test("where the surrogate does not pay, a tolerance is met by sampling at little more cost", async () => {
  const options = {
    parameters: uniforms(2),
    high: ({ z0, z1 }) => z0 + Math.exp(z1),
    tolerance: 0.01,
  };
  const alone = await sampling(options);
  const study = await bifidelity({ ...options, low: ({ z0 }) => z0 });
  assert.equal([study.mean, study.meanInterval], [alone.mean, alone.meanInterval]);
  assert.ok(study.samples.highFidelity <= 1.4 * alone.samples.highFidelity);
  assert.match(
    study.warnings.find(({ code }) => code === "went-on-by-sampling").message,
    /did not pay/,
  );
});

test("a tolerance beyond the budget stops there and says so", async () => {
  const { parameters, low, high } = dampedWave(12, 2).models;
  const options = { parameters, high, tolerance: 1e-3, maxRuns: 100 };
  for (const study of [await bifidelity({ ...options, low }), await sampling(options)]) {
    assert.is(study.samples.highFidelity, 100);
    assert.match(study.warnings.at(-1).message, /above tolerance = 0.001.*raise maxRuns/);
    assert.is.not(study.verdict.level, "good");
  }
});

test("quantiles, histogram and exceedance follow a known skewed distribution", async () => {
  const options = {
    parameters: { z: uniform(0, 1) },
    high: ({ z }) => [z * z, -z],
    quantiles: [0.1, 0.5, 0.9],
    quantities: { peak: { value: (output) => Math.max(...output), threshold: 0.64 } },
  };
  const studies = [
    await bifidelity({ ...options, low: ({ z }) => [z, z * z, Math.exp(z)] }),
    await sampling({ ...options, highFidelityRuns: 1024 }),
  ];
  for (const { quantiles, quantities } of studies) {
    for (const { probability, values } of quantiles) assertNear(values[0], probability ** 2, 0.01);
    const { histogram, exceedance, mean: average, std } = quantities.peak;
    assertNear(average, 1 / 3, 1e-3);
    assertNear(std, Math.sqrt(4 / 45), 1e-3);
    assertNear(quantities.peak.quantiles[2].value, 0.81, 0.01);
    assertNear(exceedance.probability, 0.2, 0.005);
    assert.ok(exceedance.interval.lower < 0.2 && exceedance.interval.upper > 0.2);
    assert.ok(exceedance.interval.upper - exceedance.interval.lower < 0.06);
    const total = histogram.counts.reduce((a, b) => a + b);
    assertNear(histogram.counts[0] / total, Math.sqrt(histogram.edges[1]), 0.01);
    assert.is(histogram.edges.length, histogram.counts.length + 1);
  }
});

test("10,000 candidates of 100 parameters give the exact moments of a linear model", async () => {
  const low = (point) => Object.values(point);
  const high = (point) => low(point).reduce((sum, z, i) => sum + z / (i + 1), 2);
  const options = { parameters: uniforms(100), candidates: 10_000, highFidelityRuns: 101 };
  const study = await bifidelity({ ...options, low, high });
  const variance = low(options.parameters).reduce((sum, _, i) => sum + 1 / (3 * (i + 1) ** 2), 0);
  assertNear(study.mean[0], 2, 1e-10);
  assertNear(study.std[0] / Math.sqrt(variance), 1, 0.01);
});

test("a cell's moments are the same from its weights as from its values", async () => {
  const columns = [1, 2, 3].map((k) => new Float64Array(100).map((_, i) => toUnit(hash(k, i))));
  const weights = Float64Array.of(2, -1, 0.5);
  const values = columns[0].map((_, i) =>
    weights.reduce((sum, w, k) => sum + w * columns[k][i], 0),
  );
  const expected = (await candidateMoments(columns, 100, createPacer()))(weights);
  for (const [name, value] of Object.entries(valueMoments(100)(values)))
    assert.ok(Math.abs(value / expected[name] - 1) < 1e-10, name);
});

test("a tolerance holds in the one cell of a large output that is hard", async () => {
  const model = (wobble) => (point) => {
    const output = new Float64Array(2048).fill(0.01 * point.a);
    output[1] = point.a + wobble * Math.sin(20 * point.b);
    return output;
  };
  const parameters = { a: uniform(0, 1), b: uniform(0, 1) };
  const tolerance = 0.015;
  const study = await bifidelity({ parameters, low: model(0), high: model(0.05), tolerance });
  assert.ok(study.samples.highFidelity > 30);
  assert.ok(study.meanInterval.upper[1] - study.meanInterval.lower[1] <= 2 * tolerance);
});

test.run();

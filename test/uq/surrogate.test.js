import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { take } from "../../src/uq/sampling/design.js";
import { bifidelity } from "../../src/uq/index.js";
import { codesOf } from "../support/studies.js";
import { assertNear, dampedWave, mean, oscillation, uniforms } from "../support/uq-models.js";

const norm = (values) => Math.hypot(...values);

test("20 runs give the oscillation to a relative error below 1e-4", async () => {
  const study = await bifidelity({ ...oscillation, candidates: 10_000, highFidelityRuns: 20 });
  const errors = [];
  for (const z of take((i) => ((i + 0.5) * Math.PI) / 20, 0, 200)) {
    const exact = oscillation.high({ z });
    const { values } = await study.predict({ z });
    errors.push(norm(exact.map((value, i) => value - values[i])) / norm(exact));
  }
  assert.ok(mean(errors) < 1e-4, `error ${mean(errors)}`);
  assert.is(study.validation.errorByRank.length, 20);
  assert.is(study.verdict.level, "good");
});

test("a linear map of the low-fidelity output is reproduced, and its rank noted", async () => {
  const lengths = fc.constantFrom(7, 512, 513, 5000);
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 6 }), lengths, async (rank, size) => {
    const waves = take(
      (k) => take((i) => Math.cos(((k + 1) * (i + 0.5) * 3) / size), 0, size),
      0,
      rank,
    );
    const amounts = ({ z0, z1 }) => take((k) => Math.sin((k + 1) * z0 + k * k * z1), 0, rank);
    function low(point) {
      const weights = amounts(point);
      return take((i) => weights.reduce((sum, w, k) => sum + w * waves[k][i], 5), 0, size);
    }
    const high = (point) => amounts(point).map((amount, k) => 3 * amount + k);
    const study = await bifidelity({ parameters: uniforms(2), low, high, candidates: 40 });
    assert.is(study.selectedPoints.length, rank + 1);
    assert.ok(codesOf(study).includes("rank-exhausted"));
    assert.ok(study.validation.error < 1e-10, `error ${study.validation.error}`);
  });
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

test("asking for far more points than the snapshots' rank does no harm", async () => {
  const study = await bifidelity({ ...oscillation, highFidelityRuns: 100 });
  assert.ok(study.selectedPoints.length < 40);
  assert.match(study.warnings[0].message, /have rank \d+, .* of the 100 points/);
  assert.ok(study.validation.error < 1e-6, `error ${study.validation.error}`);
});

test("the surrogate passes through its runs, and warns beyond the sampled range", async () => {
  const { models } = dampedWave(3, 1);
  const study = await bifidelity({ ...models, surrogate: "projection" });
  for (const each of [study, await bifidelity(models)]) {
    for (const point of each.selectedPoints) {
      const { values } = await each.predict(point);
      models.high(point).forEach((exact, i) => assertNear(values[i], exact, 1e-9));
    }
  }
  assert.equal(await study.predict(), await study.predict({ z0: 0, z1: 0 }));
  assert.is(study.verdict.level, "poor");
  assert.equal(codesOf(await study.predict({ z0: 1, z1: -1 })), ["poor-surrogate"]);
  const good = await bifidelity({ ...models, low: models.high });
  assert.equal(codesOf(await good.predict({ z0: 1, z1: -1 })), []);
  assert.match((await study.predict({ z1: 1.5 })).warnings[0].message, "z1 = 1.5 lies outside");
});

/** A front whose place is all that the low-fidelity model gives. */
const front = {
  parameters: uniforms(1),
  low: ({ z0 }) => z0,
  high: ({ z0 }) => take((i) => Math.tanh(i / 8 - 2 - 2 * z0), 0, 32),
  candidates: 200,
};

test("kernel weights follow a front that one low-fidelity number places", async () => {
  const study = await bifidelity(front);
  const projected = await bifidelity({ ...front, surrogate: "projection" });
  assert.equal([study.validation.form, projected.validation.form], ["kernel", "projection"]);
  assert.equal([study.verdict.level, codesOf(study)], ["good", []]);
  assert.ok(study.validation.error < projected.validation.error / 100);
  const { values } = await study.predict({ z0: 0.123 });
  front.high({ z0: 0.123 }).forEach((exact, i) => assertNear(values[i], exact, 3e-3));
  // The mean of tanh(c − 2z) is a difference of log cosh.
  study.mean.forEach((_, i) => {
    const exact = Math.log(Math.cosh(i / 8) / Math.cosh(i / 8 - 4)) / 4;
    const { lower, upper } = study.meanInterval;
    assertNear(study.mean[i], exact, 2 * (upper[i] - lower[i]));
  });
});

test("the validation runs have no say in the surrogate", async () => {
  const study = await bifidelity(front);
  const isSelected = ({ z0 }) => study.selectedPoints.some((point) => point.z0 === z0);
  const high = (point) => (isSelected(point) ? front.high(point) : take(() => point.z0, 0, 32));
  const misled = await bifidelity({ ...front, high, validationRuns: 40 });
  assert.equal(
    (await misled.predict({ z0: 0.3 })).values,
    (await study.predict({ z0: 0.3 })).values,
  );
});

test("raising the points or the validation runs repeats no new sample", async () => {
  const { models } = dampedWave(3, 2);
  async function runsOf(counts) {
    const runs = new Set();
    function high(point, { sample }) {
      runs.add(JSON.stringify([point, sample]));
      return models.high(point);
    }
    await bifidelity({ ...models, high, ...counts });
    return runs;
  }
  const few = await runsOf({ highFidelityRuns: 5, validationRuns: 9 });
  const more = await runsOf({ highFidelityRuns: 8, validationRuns: 20 });
  assert.equal([few.size, more.size], [14, 28]);
  assert.ok([...few].every((run) => more.has(run)));
});

test("a low-fidelity model that ignores a parameter is named, and the spread survives", async () => {
  const study = await bifidelity({
    parameters: uniforms(2),
    low: ({ z0 }) => z0,
    high: ({ z0, z1 }) => z0 + 3 * z1,
    validationRuns: 128,
    sensitivity: true,
  });
  assert.match(study.warnings[0].message, /does not respond to z1\./);
  assert.is(study.verdict.level, "poor");
  assert.equal(codesOf(await study.predict({ z1: 0.5 })), ["poor-surrogate"]);
  assertNear(study.std[0], Math.sqrt(10 / 3), 0.1);
  assert.ok(study.sensitivity.z1.totalInterval.upper >= 0.9);
});

test.run();

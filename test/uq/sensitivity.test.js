import { test } from "uvu";
import * as assert from "uvu/assert";
import { bifidelity, sampling } from "../../src/uq/index.js";
import { assertNear, ishigami, uniforms } from "../support/uq-models.js";

function assertIshigami({ sensitivity }) {
  Object.values(sensitivity).forEach((index, i) => {
    for (const order of ["first", "total"]) {
      const { lower, upper } = index[`${order}Interval`];
      assertNear(index[order], ishigami[order][i], 0.02);
      assert.ok(lower <= index[order] && index[order] <= upper && upper - lower < 0.05);
    }
  });
}

test("Ishigami's indices come within 0.02 from the surrogate, and from sampling", async () => {
  const { parameters, low, high } = ishigami;
  const study = await bifidelity({ parameters, low, high, sensitivity: true });
  assertIshigami(study);
  assert.ok(study.samples.highFidelity <= 26);
  assertIshigami(await sampling({ parameters, high, sensitivity: true, highFidelityRuns: 8192 }));
});

test("indices of a vector are weighted by the variance of its entries", async () => {
  const model = ({ z0, z1 }) => [z0, 2 * z1, 7];
  const options = { parameters: uniforms(3), low: model, high: model, sensitivity: true };
  const { z0, z1, z2 } = (await bifidelity(options)).sensitivity;
  assertNear(z0.first, 0.2, 0.02);
  assertNear(z1.total, 0.8, 0.02);
  assert.equal([z2.first, z2.total], [0, 0]);
});

test("the intervals hold the model's indices when the surrogate's are wrong", async () => {
  const { parameters, high } = ishigami;
  const low = ({ z0, z1, z2 }) => Math.sin(z0) + 4 * Math.sin(z1) ** 2 + 0.1 * z2;
  const { sensitivity } = await bifidelity({ parameters, low, high, sensitivity: true });
  assert.ok(Math.abs(sensitivity.z2.total - ishigami.total[2]) > 0.1);
  Object.values(sensitivity).forEach(({ totalInterval: { lower, upper } }, i) => {
    assert.ok(lower <= ishigami.total[i] && ishigami.total[i] <= upper);
  });
});

test("a polynomial spares a smooth model most runs, and biases the indices of none", async () => {
  const unit = { distribution: "uniform", min: 0, max: 1 };
  // With the share of the variance that `a` has alone.
  const models = [
    [({ a, b }) => a * b, 3 / 7],
    [({ a, b }) => Number(a > 0.9) + b, 0.09 / (0.09 + 1 / 12)],
  ];
  const runs = [];
  for (const [model, share] of models) {
    const options = { parameters: { a: unit, b: unit }, low: model, high: model, candidates: 256 };
    let covered = 0;
    for (let seed = 1; seed <= 10; seed++) {
      const { sensitivity, samples } = await bifidelity({ ...options, sensitivity: true, seed });
      const { lower, upper } = sensitivity.a.firstInterval;
      covered += Number(lower <= share && share <= upper);
      assertNear(sensitivity.a.first, share, 0.02);
      runs.push(samples.lowFidelity);
    }
    assert.ok(covered >= 8, `covered ${covered} of 10`);
  }
  // The candidates, the validation runs, and the first rows of the design.
  assert.ok(Math.max(...runs.slice(0, 10)) < 256 + 32 + 4 * 128, String(runs));
});

test("an output that varies only by rounding has no indices", async () => {
  const high = ({ z0, z1 }) => [Math.sin(z0) ** 2 + Math.cos(z0) ** 2, z1 + 0.3 - z1];
  const options = { parameters: uniforms(2), high, sensitivity: true };
  const study = await bifidelity({ ...options, low: ({ z0, z1 }) => [z0, z1, z0 * z1] });
  assert.is(study.sensitivity, null);
  assert.is(study.validation.relativeError, null);
  assert.is((await sampling(options)).sensitivity, null);
});

test("each quantity has indices of its own", async () => {
  const model = (point) => [ishigami.high(point), 100 * point.z2, 100 * point.z1];
  const quantities = {
    ishigami: { value: ([value]) => value },
    product: { value: ([, a, b]) => a * b },
    constant: { value: () => 3 },
  };
  const options = { parameters: ishigami.parameters, high: model, quantities, sensitivity: true };
  const studies = [
    await bifidelity({ ...options, low: (p) => [...ishigami.low(p), p.z1, p.z2] }),
    await sampling({ ...options, highFidelityRuns: 8192 }),
  ];
  for (const { sensitivity, quantities } of studies) {
    assertNear(sensitivity.z0.total, 0, 0.001);
    assertIshigami(quantities.ishigami);
    assertNear(quantities.product.sensitivity.z1.first, 0, 0.02);
    assertNear(quantities.product.sensitivity.z1.total, 1, 0.02);
    assert.is(quantities.constant.sensitivity, null);
  }
});

test.run();

import { test } from "uvu";
import * as assert from "uvu/assert";
import { inlineExecutor } from "../../src/executors/inline.js";
import { predict, quantify, simulate } from "../support/inline.js";
import { hash, toUnit } from "../../src/math/hash.js";
import { scenarioDigest } from "../../src/study/scenario-digest.js";
import { above, below } from "../support/bounds.js";
import { refuses } from "../support/scratch-folder.js";
import { codesOf, smallStudy } from "../support/studies.js";
import { distance } from "../support/waves.js";

const study = await quantify(smallStudy({}, { highFidelityRuns: 12, surrogate: "projection" }));
const error = study.validation.error.density;
const POINT = { a: 0.27, b: 0.23 };
const [truth] = (await simulate(study.scenario, { parameters: POINT })).fields.density;

/** The study as release 0.1.0 stored it. */
function released() {
  const copy = structuredClone(study);
  delete copy.surrogate.coordinates;
  delete copy.surrogate.digest;
  return copy;
}

/** Predicts under other numerics, which change each number that a low-fidelity run records. */
async function predictUnder(stored, change) {
  let highRuns = 0;
  const run = async (jobs, options) =>
    (await inlineExecutor.run(jobs, options)).map((outcome, k) => {
      const { scenario, parameters } = jobs[k];
      if (scenario.domain.cells === study.scenario.domain.cells) return (highRuns++, outcome);
      const noise = (i) => toUnit(hash(Math.round(1e9 * parameters.a), i)) - 0.5;
      return { ...outcome, mean: outcome.mean.map((value, i) => change(value, noise(i), i)) };
    });
  const prediction = await predict(stored, POINT, { executor: { ...inlineExecutor, run } });
  const miss = distance(prediction.fields.density[0], truth);
  return { miss, highRuns, codes: codesOf(prediction), warnings: prediction.warnings };
}

const noisy = (size) => (value, noise) => value * (1 + size * noise);
const distorted = (value, _, i) => value * (1 + 0.02 * Math.sin(i));

test("a change of round-off costs no accuracy, and no high-fidelity run", async () => {
  for (const stored of [structuredClone(study), released()]) {
    const { miss, highRuns, codes } = await predictUnder(stored, noisy(1e-14));
    below(miss, 2 * error, "error");
    assert.equal([highRuns, codes], [0, []]);
  }
});

test("a new study rebuilds its basis under numerics that differ by 2%", async () => {
  const { miss, highRuns, codes } = await predictUnder(structuredClone(study), distorted);
  below(miss, 3 * error, "error");
  assert.equal([highRuns, codes], [0, []]);
});

test("a released study drops the modes that a drift swamps, and says what error is left", async () => {
  const stored = released();
  // A last mode on a pivot near round-off, as a study of high rank has.
  stored.surrogate.modes.at(-1).forEach((_, i, mode) => (mode[i] += 1e9 * Math.sin(i)));
  below((await predictUnder(stored, noisy(1e-12))).miss, 10 * error, "error without that mode");

  const { miss, highRuns, codes, warnings } = await predictUnder(released(), distorted);
  assert.equal([highRuns, codes], [1, ["surrogate-drift"]]);
  const expected = Number(/about (\S+) in the density/.exec(warnings[0].message)[1]);
  below(miss, 2 * expected, "error");
  above(miss, expected / 10, "error");
});

test("a rebuilt surrogate that lost accuracy says so", async () => {
  const { codes } = await predictUnder(structuredClone(study), noisy(1e-2));
  assert.equal(codes, ["surrogate-drift"]);
});

test("an edit is refused however small, but not a new title or order of keys", async () => {
  const edited = structuredClone(study);
  edited.scenario.epsilon += 1e-12;
  await refuses(() => predict(edited), /scenario was edited/);
  const old = released();
  old.scenario.epsilon = 0.051;
  await refuses(() => predict(old), /scenario was edited/);

  const scenario = Object.fromEntries(Object.entries(study.scenario).reverse());
  const renamed = { ...study, scenario: { ...scenario, title: "Another" } };
  assert.equal(await predict(renamed), await predict(study));
});

test("the digest that studies store never changes", () => {
  assert.is(scenarioDigest({ epsilon: 0.1, ions: [{ density: "1 + ε" }] }), "5ed4dc345c6f2c6e");
});

test.run();

import { test } from "uvu";
import * as assert from "uvu/assert";
import { quantify, simulate } from "../support/inline.js";
import { readScenario } from "../../src/io/index.js";
import { take } from "../../src/uq/sampling/design.js";
import { codesOf, momentsOf, smallStudy } from "../support/studies.js";
import { assertNear, coverage, mean, uniform } from "../support/uq-models.js";
import { distance, rms } from "../support/waves.js";

/** The midpoint rule over the one parameter of a planned scenario, by direct runs. */
async function quadrature(scenario, count) {
  const [[name, { min, max }]] = Object.entries(scenario.uncertain);
  const rows = [];
  for (const value of take((i) => min + ((max - min) * (i + 0.5)) / count, 0, count)) {
    rows.push((await simulate(scenario, { parameters: { [name]: value } })).fields.density[0]);
  }
  return momentsOf(rows);
}

const wave = [{ density: "1 + 0.5*sin(2*pi*x)", velocity: "0.4*cos(2*pi*x)" }];
const onlyEpsilon = { epsilon: "e", ions: wave, uncertain: { e: uniform(0.01, 0.1) } };

test("with only epsilon uncertain, the default spread is within 5% of quadrature", async () => {
  const study = await quantify({ ...smallStudy(onlyEpsilon), solver: {}, uq: {} });
  const { std } = await quadrature(study.scenario, 40);
  std.forEach((exact, cell) => assertNear(study.std.density[0][cell] / exact, 1, 0.05));
  assert.is(study.verdict.level, "good");
  assert.match(study.verdict.message, "ionwave converge");
});

test("the interval covers a brute-force mean, for a good and for a blind surrogate", async () => {
  const scenario = smallStudy(onlyEpsilon);
  const truth = await quadrature((await quantify(scenario)).scenario, 200);
  for (const lowFidelity of [{}, { method: "euler" }]) {
    const shares = [];
    for (let seed = 1; seed <= 12; seed++) {
      const uq = { ...scenario.uq, lowFidelity, seed };
      const { lower, upper } = (await quantify({ ...scenario, uq })).meanInterval;
      shares.push(coverage({ lower: lower.density[0], upper: upper.density[0] }, truth.mean));
    }
    assert.ok(mean(shares) >= 0.9, `covered ${mean(shares)}`);
  }
});

test("the surrogate meets its bounds on the paper's Test 1", async () => {
  const scenario = await readScenario("examples/paper-test1.toml");
  const uq = { ...scenario.uq, candidates: 100, lowFidelity: { method: "euler", cells: 1000 } };
  const errorAt = async (epsilon) =>
    (await quantify({ ...scenario, epsilon, uq })).validation.error;
  const [large, small] = [await errorAt(1), await errorAt(0.01)];
  assert.ok(large.density < 2e-4, `${large.density}`);
  assert.ok(small.density < 3e-3, `${small.density}`);
});

test("particle noise is taken out of the spread, or else warned of", async () => {
  const solver = { particles: 4800, loading: "random" };
  const noisy = (repetitions) =>
    quantify(smallStudy({ solver: { ...solver, repetitions } }, { validationRuns: 32 }));
  const [quiet, once, repeated] = [await quantify(smallStudy()), await noisy(1), await noisy(4)];
  const spread = (fields) => rms(fields.density[0]);
  const excess = (fields) => spread(fields) / spread(quiet.std) - 1;
  assert.ok(codesOf(once).includes("noise-in-spread") && excess(once.std) > 0.05);
  assert.not.ok(codesOf(repeated).includes("noise-in-spread"));
  assertNear(excess(repeated.std), 0, 0.02);
  assert.match(once.verdict.message, "raise solver.particles");
  assert.match(repeated.verdict.message, "Noise in the high-fidelity runs");
});

test("quantities at t = 0 have their closed forms, by either method", async () => {
  const changes = {
    ions: [{ density: "1 + b + a*sin(2*pi*x)" }],
    output: { times: [0, 0.2] },
    quantities: {
      crest: { field: "density", at: 0.25, time: 0 },
      edge: { field: "density", at: 1, time: 0 },
      peak: { field: "density", reduce: "max", time: 0, threshold: 1.6 },
      trough: { field: "density", reduce: "min", time: 0 },
      mass: { field: "density", reduce: "integral" },
    },
  };
  for (const uq of [{ candidates: 256 }, { method: "sampling", highFidelityRuns: 256 }]) {
    const { crest, edge, peak, trough, mass } = (await quantify(smallStudy(changes, uq)))
      .quantities;
    assertNear(crest.mean, 1.5, 0.01);
    assertNear(edge.mean, 1.2, 0.002);
    assertNear(trough.mean, 0.9, 0.01);
    assertNear(mass.std, 0.2 / Math.sqrt(12), 0.002);
    // a + b > 0.6 in an eighth of their square.
    const { lower, upper } = peak.exceedance.interval;
    assert.ok(lower < 1 / 8 && 1 / 8 < upper && upper - lower < 0.12);
  }
});

test("a random field is one parameter, and a constant field has no indices", async () => {
  const ripple = { distribution: "gaussianField", std: 0.02, correlationLength: 0.3 };
  const changes = {
    ions: [{ density: "1 + ripple + a" }],
    uncertain: { ripple, a: uniform(-0.06, 0.06) },
    output: { times: [0] },
  };
  const study = await quantify(smallStudy(changes, { sensitivity: true, highFidelityRuns: 10 }));
  const { density, velocity, temperature } = study.sensitivity;
  assert.equal(Object.keys(density), ["ripple", "a"]);
  assertNear(density.a.first, 0.75, 0.04);
  assertNear(density.ripple.total, 0.25, 0.04);
  assert.equal(
    [velocity, temperature, study.validation.relativeError.velocity],
    [null, null, null],
  );
  assert.ok(study.randomFields.ripple.terms > 1);
});

test("a uniform plasma with an uncertain drift has a constant density", async () => {
  const changes = { ions: [{ density: 1, velocity: "a + b" }] };
  const { sensitivity } = await quantify(
    smallStudy(changes, { sensitivity: true, candidates: 16 }),
  );
  assert.equal([sensitivity.density, sensitivity.potential], [null, null]);
  assertNear(sensitivity.velocity.a.total, 0.5, 0.05);
});

test("sampling agrees with the surrogate, on an uncertain temperature too", async () => {
  const changes = {
    ions: [{ density: "1 + a*sin(2*pi*x)", temperature: "b" }],
    solver: { particles: 48 * 256 },
  };
  const surrogate = await quantify(smallStudy(changes));
  const plain = await quantify(smallStudy(changes, { method: "sampling", highFidelityRuns: 128 }));
  assert.equal([plain.validation, plain.selectedPoints], [null, []]);
  for (const field of ["density", "temperature"]) {
    const bound = 0.1 * rms(plain.std[field][0]);
    assert.ok(distance(surrogate.mean[field][0], plain.mean[field][0]) < bound);
    assert.ok(distance(surrogate.std[field][0], plain.std[field][0]) < bound);
  }
});

test("a tolerance bounds the density's half-width in every cell and at every time", async () => {
  const study = await quantify(smallStudy({ output: { times: [0.1, 0.2] } }, { tolerance: 5e-4 }));
  study.mean.density.forEach((row, time) =>
    row.forEach((value, j) => assertNear(study.meanInterval.upper.density[time][j], value, 5e-4)),
  );
  assert.ok(study.samples.candidates > 64);
});

test.run();

import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { predict, quantify } from "../support/inline.js";
import { correlatedGroups } from "../../src/math/correlation.js";
import { bifidelity, sampling } from "../../src/uq/index.js";
import { createParameterSpace } from "../../src/uq/sampling/parameter-space.js";
import { within } from "../support/bounds.js";
import { refuses } from "../support/scratch-folder.js";
import { codesOf, smallStudy } from "../support/studies.js";
import { assertNear, uniform, uniforms } from "../support/uq-models.js";

const bell = { distribution: "normal", mean: 0, std: 1 };
const pair = (a, b, value) => ({ between: [a, b], value });

test("a copula keeps each distribution, and gives the known product moments", async () => {
  const skew = { distribution: "lognormal", logMean: 0, logStd: 0.5 };
  const { mean, std } = await sampling({
    parameters: { u: uniform(0, 1), p: skew, v: uniform(0, 1), q: skew },
    correlations: [pair("u", "v", 0.6), pair("q", "p", -0.7)],
    high: ({ u, v, p, q }) => [v, u * v, p * q, u * p],
    highFidelityRuns: 8192,
  });
  within(std[0], Math.sqrt(1 / 12), 0.002, "spread of a uniform");
  // Spearman's correlation is (6/π) asin(ρ/2).
  within(mean[1], 0.25 + Math.asin(0.3) / (2 * Math.PI), 0.002, "correlated uniforms");
  within(mean[2], Math.exp(0.25 * (1 - 0.7)), 0.002, "correlated lognormals");
  within(mean[3], Math.exp(0.125) / 2, 0.002, "an independent pair");
});

test("any correlation matrix is factorised, and `along` follows its rows", () => {
  const entry = fc.integer({ min: -9, max: 9 });
  const vectors = fc.array(fc.array(entry, { minLength: 4, maxLength: 4 }), {
    minLength: 2,
    maxLength: 6,
  });
  const property = fc.property(vectors, (rows) => {
    const gram = (i, j) => rows[i].reduce((sum, x, k) => sum + x * rows[j][k], i === j ? 1 : 0);
    const rho = (i, j) => gram(i, j) / Math.sqrt(gram(i, i) * gram(j, j));
    const parameters = Object.fromEntries(rows.map((_, i) => [`z${i}`, bell]));
    const list = rows.flatMap((_, i) =>
      rows.slice(0, i).map((_, j) => pair(`z${i}`, `z${j}`, rho(i, j))),
    );
    const space = createParameterSpace(parameters, [], "", correlatedGroups("", list, parameters));
    for (const i of rows.keys()) {
      const point = space.along(i, 0.9);
      for (const j of rows.keys()) assertNear(point[`z${j}`], 1.2815515655446004 * rho(i, j), 1e-9);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

const linear = {
  parameters: { a: bell, c: bell, b: bell, d: bell },
  correlations: [pair("b", "a", 0.5), pair("c", "d", 0)],
  high: ({ a, b, c, d }) => [a + b + c, d],
  quantities: { sum: { value: ([sum]) => sum } },
  sensitivity: true,
};

test("a correlated group is one parameter in the Sobol indices", async () => {
  const studies = [
    await bifidelity({ ...linear, low: linear.high }),
    await sampling({ ...linear, highFidelityRuns: 2048 }),
  ];
  for (const { sensitivity, quantities } of studies) {
    assert.equal(Object.keys(sensitivity), ["a+b", "c", "d"]);
    // a + b has variance 3.
    assertNear(sensitivity["a+b"].first, 3 / 5, 0.02);
    assertNear(sensitivity.c.total, 1 / 5, 0.02);
    assertNear(quantities.sum.sensitivity["a+b"].total, 3 / 4, 0.02);
  }
});

test("a low-fidelity model that is blind to one of a group is found out", async () => {
  const low = ({ b, c, d }) => [b, c, d];
  const { warnings } = await bifidelity({ ...linear, sensitivity: false, low });
  assert.match(
    warnings.find(({ code }) => code === "blind-low-fidelity").message,
    /respond to a\./,
  );
});

test("a study samples along its correlation, and warns of a prediction across it", async () => {
  const study = await quantify(smallStudy({}, { correlations: [pair("a", "b", 0.99)] }));
  for (const { a, b } of study.selectedPoints) assertNear(a - b, 0.1, 0.04);
  assert.equal(codesOf(await predict(study, { a: 0.4, b: 0.3 })), []);
  assert.equal(codesOf(await predict(study)), []);
  assert.match(
    (await predict(study, { a: 0.38, b: 0.12 })).warnings[0].message,
    /a = 0.38, b = 0.12/,
  );
});

test("correlations that cannot hold are refused by name", async () => {
  const chain = [pair("z0", "z1", 0.9), pair("z1", "z2", 0.9)];
  const cases = [
    [chain, /correlations cannot all hold: .* z0, z1, z2 is not positive definite/],
    [[pair("z0", "z1", -0.5), pair("z1", "z2", -0.5), pair("z0", "z2", -0.5)], /not positive def/],
    [[pair("z0", "z1", 1)], /correlations\[0\]\.value is 1/],
    [[pair("z0", "z1", NaN)], /correlations\[0\]\.value is NaN/],
    [[pair("z0", "zl", 0.5)], /correlations\[0\]\.between .* no parameter "zl"/],
    [[pair("z0", "z0", 0.5)], /two different parameters/],
    [[chain[0], pair("z1", "z0", 0.2)], /correlations\[1\]\.between .* only once/],
    [
      [
        [1, 0.5],
        [0.5, 1],
      ],
      /correlations\[0\] is/,
    ],
    [chain[0], /correlations is/],
  ];
  const uncertain = { ...smallStudy().uncertain, ...uniforms(3) };
  for (const [correlations, message] of cases) {
    await refuses(() => sampling({ parameters: uncertain, correlations, high: () => 0 }), message);
    await refuses(() => quantify(smallStudy({ uncertain }, { correlations })), message);
  }
  uncertain.z1 = { distribution: "gaussianField", std: 0.1, correlationLength: 0.5 };
  await refuses(
    () => quantify(smallStudy({ uncertain }, { correlations: chain })),
    /z1 is a random field/,
  );
});

test.run();

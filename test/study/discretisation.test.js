import { test } from "uvu";
import * as assert from "uvu/assert";
import { quantify } from "../support/inline.js";
import { above, below, within } from "../support/bounds.js";
import { solveColdFluid } from "../support/pseudo-spectral.js";
import { refuses } from "../support/scratch-folder.js";
import { codesOf, smallStudy } from "../support/studies.js";
import { coverage, uniform } from "../support/uq-models.js";
import { distance, rms } from "../support/waves.js";

const wave = (solver, uq, rest) => ({
  epsilon: 0.05,
  endTime: 0.2,
  domain: { length: 1, cells: 50 },
  ions: [{ density: "1 + a*sin(2*pi*x)", velocity: "0.2*cos(2*pi*x)" }],
  uncertain: { a: uniform(0.2, 0.4) },
  quantities: { probe: { field: "density", at: 0.3 }, motion: { field: "kineticEnergy" } },
  solver,
  uq: { candidates: 256, highFidelityRuns: 6, validationRuns: 8, ...uq },
  ...rest,
});

// Gauss–Legendre nodes and weights on (−1, 1), the weights halved.
const solutions = [
  [0.3399810435848563, 0.3260725774312731],
  [0.8611363115940526, 0.1739274225687269],
].flatMap(([node, weight]) =>
  [-node, node].map((z) => ({
    weight,
    ...solveColdFluid({
      epsilon: 0.05,
      endTime: 0.2,
      density: (x) => 1 + (0.3 + 0.1 * z) * Math.sin(2 * Math.PI * x),
      velocity: (x) => 0.2 * Math.cos(2 * Math.PI * x),
      steps: 40,
    }),
  })),
);
const trueMean = (of) => solutions.reduce((sum, each) => sum + each.weight * of(each), 0);
const halfWidths = ({ lower, upper }) => upper.map((value, j) => (value - lower[j]) / 2);

for (const method of ["ap-pic2", "ap-pic"]) {
  test(`${method}: the intervals cover the equations' mean, at under 3 times the grid's error`, async () => {
    const plain = await quantify(wave({ method }));
    const study = await quantify(wave({ method }, { includeDiscretisation: true }));
    const { x } = study.axes;
    for (const field of ["density", "velocity", "potential"]) {
      const truth = x.map((at) => trueMean((solution) => solution[field](at)));
      const error = distance(plain.mean[field][0], truth);
      const [lower, upper] = ["lower", "upper"].map((end) => study.meanInterval[end][field][0]);
      above(coverage({ lower, upper }, truth), 0.9, `${field}, coverage`);
      below(rms(halfWidths({ lower, upper })) / error, 3, `${field}, half-width over error`);
      below(distance(study.mean[field][0], truth) / error, 0.3, `${field}, error left`);
      within(study.discretisation.correction[field], error, 0.3, `${field}, correction`);
    }
    const kinetic = ({ density, velocity }) =>
      x.reduce((sum, at) => sum + density(at) * velocity(at) ** 2, 0) / (2 * x.length);
    const truths = { probe: trueMean(({ density }) => density(0.3)), motion: trueMean(kinetic) };
    for (const [name, truth] of Object.entries(truths)) {
      const { mean, meanInterval } = study.quantities[name];
      assert.ok(meanInterval.lower < truth && truth < meanInterval.upper, name);
      below(Math.abs((mean - truth) / (plain.quantities[name].mean - truth)), 0.5, name);
    }
    assert.equal([study.std, study.discretisation.cells], [plain.std, 100]);
    assert.not.match(study.verdict.message, /not in the intervals/);
  });
}

test("a grid whose error rivals the spread lowers the verdict, and misses a tolerance", async () => {
  const coarse = { domain: { length: 1, cells: 8 }, uncertain: { a: uniform(0.29, 0.31) } };
  assert.is((await quantify(wave({}, { tolerance: 1e-3 }, coarse))).verdict.level, "good");
  const study = await quantify(wave({}, { tolerance: 1e-3, includeDiscretisation: true }, coarse));
  assert.is(study.verdict.level, "poor");
  assert.match(study.verdict.message, /Raise domain\.cells/);
  assert.is(study.quantities.probe.verdict.level, "poor");
  assert.ok(codesOf(study).includes("tolerance-not-met"));
});

test("a 2D study by sampling, with times between steps, is corrected like its 1D twin", async () => {
  const uq = { method: "sampling", highFidelityRuns: 8, includeDiscretisation: true };
  const solver = { timeStep: 0.01 };
  const shared = (at) => ({
    output: { times: [0.104, 0.2] },
    quantities: { early: { field: "density", at, time: 0.104 } },
  });
  const line = await quantify(
    wave(solver, uq, { domain: { length: 1, cells: 16 }, ...shared(0.3) }),
  );
  const plane = await quantify(
    wave(solver, uq, {
      domain: { length: [4, 1], cells: [4, 16] },
      ions: [{ density: "1 + a*sin(2*pi*y)", velocity: [0, "0.2*cos(2*pi*y)"] }],
      ...shared([0, 0.3]),
    }),
  );
  below(distance(line.mean.density[0], plane.mean.density[0]), 1e-3, "density");
  within(
    plane.discretisation.correction.density,
    line.discretisation.correction.density,
    0.05,
    "correction",
  );
  within(plane.quantities.early.mean, line.quantities.early.mean, 1e-3, "quantity");
});

test("finer runs beyond the limits are refused before any run", async () => {
  const large = { domain: { length: 1, cells: 40_000 }, solver: { precision: "single" } };
  const scenario = smallStudy(large, { includeDiscretisation: true });
  await refuses(() => quantify(scenario), /uq\.includeDiscretisation needs finer runs/);
});

test.run();

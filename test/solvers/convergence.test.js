import { test } from "uvu";
import * as assert from "uvu/assert";
import { converge, simulate } from "../support/inline.js";
import { above, below, within } from "../support/bounds.js";
import { distance, EPSILONS, smoothWave, waveError } from "../support/waves.js";

const FIELDS = ["density", "velocity", "potential"];

async function runsOn(cellCounts, epsilon, solver) {
  const runs = [];
  for (const cells of cellCounts) {
    const run = await simulate(
      smoothWave(epsilon, cells, solver, { output: { history: 1, phaseSpace: false } }),
    );
    assert.is(run.times[0], 0.2);
    within(run.conserved.mass[0], run.history.conserved.mass[0], 1e-13, "mass");
    runs.push(run);
  }
  return runs;
}

function orderOf([coarse, fine], field) {
  const refinement = fine.axes.x.length / coarse.axes.x.length;
  return Math.log(waveError(coarse, field) / waveError(fine, field)) / Math.log(refinement);
}

for (const epsilon of EPSILONS) {
  test(`the defaults converge at second order at ε = ${epsilon}`, async () => {
    const runs = await runsOn([100, 400], epsilon, {});
    for (const field of FIELDS)
      above(orderOf(runs, field), 1.9, `ap-pic2 ${field} order at ε = ${epsilon}`);
    below(waveError(runs[1]), 1.5e-4, `ap-pic2 error on 400 cells at ε = ${epsilon}`);
    assert.equal(runs[1].warnings, []);
  });

  test(`the paper's scheme converges at first order at ε = ${epsilon}`, async () => {
    const runs = await runsOn([500, 1500], epsilon, { method: "ap-pic" });
    for (const field of FIELDS)
      within(orderOf(runs, field), 1, 0.25, `ap-pic ${field} order at ε = ${epsilon}`);
  });
}

test("the finite-grid instability stays away on 1600 cells", async () => {
  const [run] = await runsOn([1600], 1e-4, {});
  below(waveError(run), 1e-4, "ap-pic2 error on 1600 cells");
});

for (const { solver, epsilons, order } of [
  { solver: { method: "pic" }, epsilons: [1, 0.1, 0], order: 2 },
  { solver: { method: "dvm" }, epsilons: [1, 0.1, 0], order: 1 },
  { solver: { method: "euler-poisson" }, epsilons: [1, 0.1, 0], order: 1 },
  { solver: { method: "euler" }, epsilons: [0], order: 1 },
  { solver: { precision: "single" }, epsilons: [0.01], order: 2 },
  { solver: { shape: "linear" }, epsilons: [0.1], order: 2 },
  { solver: { method: "ap-pic", shape: "linear" }, epsilons: [0.1], order: 1 },
]) {
  test(`${JSON.stringify(solver)} converges at order ${order}`, async () => {
    for (const epsilon of epsilons) {
      const label = `${Object.values(solver).join(" ")} at ε = ${epsilon}`;
      above(
        orderOf(await runsOn([75, 301], epsilon, solver), "density"),
        0.85 * order,
        `order of ${label}`,
      );
    }
  });
}

test("the paper's own recipe, averaged, approaches the reference", async () => {
  const recipe = {
    method: "ap-pic",
    shape: "nearest",
    loading: "random",
    particles: 200_000,
    repetitions: 8,
  };
  const run = await simulate(smoothWave(0.1, 100, recipe));
  const smooth = await simulate(smoothWave(0.1, 100, { method: "ap-pic" }));
  assert.is(run.scenario.solver.smoothing, 0);
  below(
    distance(run.fields.density[0], smooth.fields.density[0]),
    0.015,
    "nearest against quadratic",
  );
  below(waveError(run, "velocity"), 0.015, "velocity error of the paper's recipe");
});

test("converge finds the order, and an error close to the true one", async () => {
  for (const [solver, order] of [
    [{}, 2],
    [{ method: "euler-poisson" }, 1],
  ]) {
    const run = await converge(smoothWave(0.1, 128, solver));
    const truth = await simulate(smoothWave(0.1, 128 * 9));
    const exact = run.axes.x.map((_, j) => truth.fields.density[0][9 * j + 4]);
    within(run.convergence.order.density, order, 0.1, "observed order");
    within(
      run.convergence.error.density,
      distance(run.fields.density[0], exact),
      0.1,
      "estimated error",
    );
    assert.equal(run.convergence.cells, [128, 256, 512]);
  }
});

test("converge says when noise hides the order, and gives none for a uniform plasma", async () => {
  const noisy = await converge(smoothWave(0.1, 32, { loading: "random", particles: 2048 }));
  assert.ok(noisy.warnings.some(({ code }) => code === "not-converging"));
  const uniform = await converge({ ...smoothWave(0.1, 16), ions: [{ density: 1 }] });
  assert.is(uniform.convergence.order.density, null);
  below(uniform.convergence.error.density, 1e-12, "error of a uniform plasma");
});

test.run();

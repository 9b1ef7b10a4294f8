import { test } from "uvu";
import * as assert from "uvu/assert";
import { INLINE, quantify, simulate } from "../support/inline.js";
import { planReproduction } from "../../src/reproduce/plan.js";
import { reproduce } from "../../src/reproduce/reproduce.js";
import { estimate } from "../../src/reproduce/workload.js";

const SMALL_STUDY = [
  "solver.particles=3200",
  "uq.candidates=50",
  "uq.lowFidelity.cells=50",
  "uq.lowFidelity.timeStep=0.01",
];

async function experimentOf(request, options) {
  const { experiments } = await reproduce(planReproduction(request), { ...INLINE, ...options });
  return experiments[0];
}

const exhibitOf = ({ exhibits }, label) => exhibits.find((exhibit) => exhibit.label === label);
const measuredIn = ({ checks }) => checks.map(({ measured }) => measured);
const near = (value, expected) => assert.ok(Math.abs(value / expected - 1) < 1e-9, `${value}`);
const norm = (values) => Math.hypot(...values);
const minus = (a, b) => a.map((value, j) => value - b[j]);

test("the convergence experiment tells a first-order scheme from a second-order one", async () => {
  for (const [method, order] of [
    ["ap-pic", 1],
    ["ap-pic2", 2],
  ]) {
    const experiment = await experimentOf({ name: "convergence", epsilons: [1e-4], method });
    const [claim] = exhibitOf(experiment, "Figure 4").claims;
    assert.is(claim.verdict, "holds");
    for (const measured of measuredIn(claim))
      assert.ok(Math.abs(measured - order) < 0.3, `${measured}`);
  }
});

test("runs that noise keeps from converging are said not to", async () => {
  const overrides = ["solver.particles=1600", "solver.loading=random"];
  const experiment = await experimentOf({ name: "convergence", epsilons: [0.1], overrides });
  assert.is(exhibitOf(experiment, "Figure 4").claims[0].verdict, "does not hold");
});

test("the table holds the paper's relative error at t = 5, beside the printed one", async () => {
  const request = { name: "limit", epsilons: [0.1], overrides: ["solver.particles=2000"] };
  const experiment = await experimentOf(request);
  const [limit, run] = await Promise.all(
    experiment.scenarios.map((scenario) => simulate({ ...scenario, output: { times: [5] } })),
  );
  const [values, trend] = exhibitOf(experiment, "Table 1").claims;
  const [g, q] = [run.fields.velocity[0], limit.fields.velocity[0]];
  assert.is(limit.scenario.epsilon, 0);
  near(values.checks[1].measured, norm(minus(g, q)) / norm(q));
  assert.is(values.checks[1].printed, 1.2688);
  assert.is(trend.verdict, "not tested");
});

test("sharing the fluid runs between values of ε changes no result", async () => {
  const request = { name: "test3", epsilons: [1, 0.1], testPoints: 3, overrides: SMALL_STUDY };
  const storedMethods = new Set();
  const store = {
    get: async () => undefined,
    put: async (job) => void storedMethods.add(job.scenario.solver.method),
  };
  const experiment = await experimentOf(request, { store });
  const alone = await quantify(experiment.scenarios.at(-1));
  const [levels] = exhibitOf(experiment, "Figure 12").claims;
  const { measured } = levels.checks.find(({ subject }) => subject === "density, ε = 0.1");
  assert.is(measured, Math.sqrt(2 * Math.PI) * alone.validation.errorByRank.density[29]);
  assert.equal([...storedMethods], ["ap-pic"]);
  assert.is(alone.randomFields.ripple.terms, 23);
});

test("progress rises to 1 over all the scenarios", async () => {
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  await experimentOf({ name: "convergence", overrides: ["solver.particles=8000"] }, { onProgress });
  assert.equal(
    fractions,
    fractions.toSorted((a, b) => a - b),
  );
  near(fractions.at(-1), 1);
});

test("the estimate of the store's size is near what the runs record", async () => {
  const overrides = ["solver.particles=2000", "solver.repetitions=2"];
  const plan = planReproduction({ name: "limit", epsilons: [0.1], full: true, overrides });
  let recorded = 0;
  const store = {
    get: async () => undefined,
    put: async (_, { mean, scatter }) => void (recorded += mean.byteLength + scatter.byteLength),
  };
  await reproduce(plan, { ...INLINE, store });
  const { bytes } = await estimate(plan, 1, {});
  assert.ok(Math.abs(bytes / recorded - 1) < 0.2, `${bytes} for ${recorded}`);
});

test.run();

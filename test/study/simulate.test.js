import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { inlineExecutor } from "../../src/executors/inline.js";
import { below, rejection, within } from "../support/bounds.js";
import { createSimulation, InputError, simulate } from "../support/inline.js";
import { distance, rms, smoothWave } from "../support/waves.js";

const noisy = (solver, rest) =>
  smoothWave(0.1, 32, { loading: "random", particles: 4096, ...solver }, rest);
const withoutCost = (result) => ({ ...result, cost: null });

test("an ensemble has the same bits inline and on one or two threads", async () => {
  const scenario = noisy({ particles: 40_000, repetitions: 70 });
  const inline = await simulate(scenario, { executor: inlineExecutor });
  for (const threads of [1, 2]) {
    const run = await simulate(scenario, { threads });
    assert.is(run.cost.threads, threads);
    assert.equal(withoutCost(run), withoutCost(inline));
  }
});

test("output times do not change the result", async () => {
  for (const method of ["ap-pic2", "ap-pic", "dvm", "euler", "euler-poisson"]) {
    const plain = await simulate(
      noisy({ method, repetitions: 3 }, { output: { history: 1, phaseSpace: false } }),
    );
    const watched = await simulate(
      noisy({ method, repetitions: 3 }, { output: { times: [0, 0.013, 0.1, 0.2] } }),
    );
    for (const field of Object.keys(plain.fields))
      assert.equal(watched.fields[field][3], plain.fields[field][0]);
    assert.is(watched.conserved.energy[3], plain.conserved.energy[0]);
  }
});

test("a result's scenario gives the result again", async () => {
  for (const solver of [{ cfl: 0.37 }, { method: "dvm" }, { method: "euler" }]) {
    const run = await simulate(noisy(solver));
    assert.equal(
      withoutCost(await simulate(JSON.parse(JSON.stringify(run.scenario)))),
      withoutCost(run),
    );
  }
});

test("the last step ends at endTime, and outputs record their true times", async () => {
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 60 }),
    fc.constantFrom(0.1, 0.003, 0.07, 1 / 3),
    async (steps, timeStep) => {
      const live = await createSimulation({
        ...smoothWave(1, 4, { timeStep }),
        endTime: steps * timeStep,
      });
      live.step(live.totalSteps);
      assert.equal([live.totalSteps, live.time], [steps, steps * timeStep]);
      live.dispose();
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 100 });
  const run = await simulate(
    smoothWave(1, 8, { timeStep: 0.06 }, { output: { times: [0.2, 0.07, 0.14] } }),
  );
  assert.equal([run.scenario.solver.timeStep, run.times], [0.05, [0.05, 0.15, 0.2]]);
});

test("seeds matter, and the standard error is the scatter between independent ensembles", async () => {
  const [a, again, b] = await Promise.all(
    [1, 1, 2].map((seed) =>
      simulate(
        noisy({ seed, repetitions: 100 }, { domain: { length: 1, cells: 128 }, epsilon: 1 }),
      ),
    ),
  );
  assert.equal(a.fields, again.fields);
  for (const field of ["density", "velocity"]) {
    within(
      distance(a.fields[field][0], b.fields[field][0]),
      Math.SQRT2 * rms(a.standardError[field][0]),
      0.3,
      field,
    );
  }
  assert.is((await simulate(noisy())).standardError, undefined);
});

test("repetitions of a quiet start measure its small noise", async () => {
  const run = await simulate(smoothWave(0.1, 32, { particles: 256, repetitions: 4 }));
  assert.ok(rms(run.standardError.density[0]) > 0);
  below(rms(run.standardError.density[0]), 1e-3, "standard error");
});

test("parameters take the given values, or else their medians", async () => {
  const uncertain = {
    a: { distribution: "uniform", min: 1, max: 3 },
    b: { distribution: "lognormal", logMean: 0, logStd: 1 },
  };
  const run = await simulate(
    { ...smoothWave("b", 8), uncertain, ions: [{ density: "a + b" }] },
    { parameters: { b: 0.25 } },
  );
  assert.equal(run.parameters, { a: 2, b: 0.25 });
  within(run.conserved.mass[0], 2.25, 1e-14, "mass");
});

test("progress rises to 1, and a signal stops a long run with its reason", async () => {
  const fractions = [];
  await simulate(noisy({ particles: 100_000, repetitions: 20 }), {
    threads: 2,
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  assert.equal(
    fractions,
    fractions.toSorted((a, b) => a - b),
  );
  assert.ok(fractions.some((fraction) => fraction > 0 && fraction < 1));
  assert.is(fractions.at(-1), 1);

  const controller = new AbortController();
  const reason = new Error("enough");
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort(reason);
  const endless = noisy({ particles: 1e6 }, { endTime: 1e4 });
  assert.is(await rejection(simulate(endless, { signal: controller.signal, onProgress })), reason);
});

test("an error keeps its class and key on the way back from a thread", async () => {
  const error = await rejection(
    simulate(
      { ...noisy({ particles: 1e6, repetitions: 9 }), ions: [{ density: "x - 0.5" }] },
      { threads: 2 },
    ),
  );
  assert.instance(error, InputError);
  assert.is(error.key, "ions[0].density");
});

test("stepping by hand follows simulate, beside other simulations", async () => {
  const [run, live, other] = [
    await simulate(noisy()),
    await createSimulation(noisy()),
    await createSimulation(noisy({ seed: 9 })),
  ];
  while (live.stepsTaken < live.totalSteps) {
    live.step();
    other.step(2);
    live.fields();
  }
  assert.equal(live.fields().density, run.fields.density[0]);
  assert.is(live.conserved().energy, run.conserved.energy[0]);
  for (const simulation of [live, live, other]) simulation.dispose();
  assert.throws(() => live.step(), /disposed/);
});

test("positions and velocities belong to the same instant", async () => {
  const live = await createSimulation(smoothWave(1e6, 16));
  const start = live.particles();
  below(
    distance(
      start.velocity[0],
      start.position[0].map((x) => 0.4 * Math.cos(2 * Math.PI * x)),
    ),
    1e-14,
    "velocity",
  );
  live.step(3);
  const flown = start.position[0].map((x, i) => (x + live.time * start.velocity[0][i] + 1) % 1);
  below(distance(live.particles().position[0], flown), 1e-12, "free flight");
  within(
    start.weight.reduce((a, b) => a + b),
    1,
    1e-13,
    "weight",
  );
  live.dispose();
});

test.run();

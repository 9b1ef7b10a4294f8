import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseScenario } from "../../src/index.js";
import { planReproduction } from "../../src/reproduce/plan.js";
import { totalWork, workOfPlan } from "../../src/reproduce/workload.js";
import { refuses } from "../support/scratch-folder.js";

const namesOf = (request) =>
  planReproduction(request).experiments.map(({ experiment }) => experiment.name);
const scenariosOf = (request) =>
  planReproduction(request).experiments.flatMap(({ scenarios }) => scenarios.map(parseScenario));
const workOf = (request) => totalWork(workOfPlan(planReproduction(request)));
const near = (value, expected) => assert.ok(Math.abs(value / expected - 1) < 1e-12, `${value}`);

test("experiments are chosen by name, by section and by ε", () => {
  assert.is(namesOf({}).length, 7);
  assert.equal(namesOf({ name: "test2" }), ["test2"]);
  assert.equal(namesOf({ name: "5.2" }), ["convergence", "limit", "neutrality"]);
  assert.equal(namesOf({ name: "5.2", epsilons: [1] }), ["convergence", "neutrality"]);
});

test("the full recipe has the paper's shape, particles and repetitions", () => {
  const printed = {
    convergence: 300,
    limit: 200,
    neutrality: 200,
    test1: 200,
    test2: 600,
    test3: 200,
  };
  for (const [name, repetitions] of Object.entries(printed)) {
    for (const { solver } of scenariosOf({ name, full: true })) {
      const paper = { method: "ap-pic", shape: "nearest", loading: "random", smoothing: 0 };
      assert.equal(solver, {
        ...solver,
        ...paper,
        precision: "double",
        particles: 1.6e6,
        repetitions,
      });
    }
  }
});

test("every recipe keeps the paper's meshes and time steps", () => {
  const stepsInCells = { penalty: 0.2, convergence: 1, limit: 0.5, test1: 2, test2: 2, test3: 0.4 };
  for (const recipe of [{}, { full: true }, { method: "ap-pic2" }]) {
    for (const [name, ratio] of Object.entries(stepsInCells)) {
      for (const { solver, domain } of scenariosOf({ name, ...recipe })) {
        near((solver.timeStep * domain.cells) / domain.length, ratio);
      }
    }
    const meshes = scenariosOf({ name: "convergence", epsilons: [1, 1e-4], ...recipe });
    assert.equal(
      meshes.map(({ domain }) => domain.cells),
      [10, 20, 40, 50, 800, 25, 50, 100, 200, 800],
    );
  }
});

test("studies have the paper's candidates, test points and fluid model", () => {
  for (const { uq, domain } of scenariosOf({ name: "5.3" })) {
    assert.equal([uq.candidates, uq.validationRuns, uq.sequence], [1000, 200, "random"]);
    assert.equal([uq.lowFidelity.method, uq.lowFidelity.cells], ["euler", 1000]);
    near(uq.lowFidelity.timeStep, (0.1 * domain.length) / 1000);
  }
});

test("another method runs every experiment", () => {
  const methods = scenariosOf({ method: "ap-pic2" }).map(({ solver }) => solver.method);
  assert.equal([...new Set(methods)], ["ap-pic2"]);
});

test("overrides reach every scenario, but leave runs as runs and penalty against Newton", () => {
  const overrides = ["solver.seed=6", "uq.seed=7", "solver.field=penalty"];
  const [penalty, ...others] = planReproduction({ overrides }).experiments;
  assert.equal(
    penalty.scenarios.map(({ solver }) => solver.field),
    ["newton", "penalty"],
  );
  for (const { experiment, scenarios } of others) {
    for (const { solver, uq } of scenarios) {
      assert.equal([solver.seed, solver.field], [6, "penalty"]);
      assert.is(uq?.seed, experiment.section === "5.3" ? 7 : undefined);
    }
  }
});

test("work that two experiments share is counted once", () => {
  const secondsOf = (name) => workOf({ name, epsilons: [0.01], full: true }).seconds;
  near(secondsOf("5.2"), secondsOf("convergence") + secondsOf("limit"));
});

test("bad requests are refused with the remedy", async () => {
  const refused = [
    [{ name: "convergense" }, /Did you mean "convergence"/],
    [{ method: "euler" }, /--method is "euler": use ap-pic/],
    [{ name: "test1", epsilons: [0.5] }, /--epsilon is 0.5: the paper has 1, 0.1, 0.01/],
    [{ testPoints: 1 }, /--test-points is 1/],
    [{ overrides: ["domain.cells=50"] }, /only keys of solver and uq/],
    [{ overrides: ["solver.method=pic"] }, /with --method/],
    [{ overrides: ["solver.particle=5"] }, /Did you mean "particles"/],
    [{ overrides: ["solver.seed"] }, /--set solver.seed: write KEY=VALUE/],
    [{ name: "limit", overrides: ["uq.sede=2"] }, /no study/],
  ];
  for (const [request, message] of refused) await refuses(() => planReproduction(request), message);
});

test.run();

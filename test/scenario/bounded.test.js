import { test } from "uvu";
import * as assert from "uvu/assert";
import { FormulaBounds } from "../../src/formulas/bounds.js";
import { Problem } from "../../src/formulas/problem.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { completeParameters } from "../../src/plan/parameters.js";
import { parseScenario } from "../../src/plan/parse.js";

const MIRRORS = { xMin: { kind: "mirror" }, xMax: { kind: "mirror" } };
const RAMP = { ramp: { x: [0.25, 0.5, 0.75], value: [1, 2, 3] } };

const box = (velocity, more) =>
  parseScenario({
    epsilon: 0.1,
    endTime: 1,
    domain: { length: 1, cells: 8 },
    ions: [{ density: 1, velocity }],
    boundaries: MIRRORS,
    ...more,
  });

const velocities = (scenario, parameters = {}) =>
  Workspace.borrow((workspace) => {
    const [{ profiles }] = Problem.of(scenario).populations(workspace, parameters);
    return Array.from(profiles.onGrid().velocity[0]);
  });

test("a profile keeps its end values, and does not lean toward the other end", () => {
  assert.equal(velocities(box("ramp", { profiles: RAMP })), [1, 1, 1.25, 1.75, 2.25, 2.75, 3, 3]);
  assert.equal(velocities(box("ramp(x + 1)", { profiles: RAMP })), Array(8).fill(3));
  assert.throws(() => velocities(box("ramp(log(-x))", { profiles: RAMP })), /NaN/);
});

test("so do its bounds", () => {
  const problem = Problem.of(box("ramp", { profiles: RAMP }));
  Workspace.borrow((workspace) => {
    const bounds = new FormulaBounds(workspace, problem.grid, problem.bind({}));
    const over = (range) => bounds.over(problem.formulas.ions[0].velocity[0].expression, [range]);
    assert.equal(over([0, 0.1]), [1, 1]);
    assert.equal(over([0.9, 1]), [3, 3]);
    assert.equal(over([0, 1]), [1, 3]);
  });
});

test("a table must reach each end to within a step", () => {
  const profiles = { ramp: { x: [0, 0.7, 0.71], value: [1, 2, 3] } };
  box("ramp", { profiles, boundaries: undefined });
  assert.throws(() => box("ramp", { profiles }), /does not cover/);
});

test("a random field in a formula has the covariance of the open line", () => {
  const uncertain = { f: { distribution: "gaussianField", std: 1, correlationLength: 0.3 } };
  const scenario = box("f", { uncertain });
  const { f } = completeParameters(scenario);
  const terms = f.map((_, k) => velocities(scenario, { f: f.map((_, i) => Number(i === k)) }));
  for (let cell = 0; cell < 8; cell++) {
    const covariance = terms.reduce((sum, term) => sum + term[0] * term[cell], 0);
    assert.ok(Math.abs(covariance - Math.exp(-((cell / 8 / 0.3) ** 2))) < 0.0013);
  }
});

test.run();

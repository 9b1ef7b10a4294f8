import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { InputError, parseScenario, quantify, simulate } from "../support/inline.js";
import { Admission } from "../../src/executors/cluster/admission.js";
import { jobKey, sha256 } from "../../src/executors/job-codec.js";
import { Problem } from "../../src/formulas/problem.js";
import { applyOverrides } from "../../src/scenario/overrides.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { planScenario } from "../../src/plan/plan.js";
import { parseScenarioText } from "../../src/scenario/text.js";
import { runEnsembles } from "../../src/study/ensemble.js";
import { below, rejection, within } from "../support/bounds.js";

const BOX = {
  epsilon: 0.01,
  endTime: 0.2,
  domain: { length: 1, cells: 4 },
  ions: [{ density: 1 }],
};
const UNIFORM = { distribution: "uniform", min: 0, max: 1 };

/** A formula's values at x = 1/8, 3/8, 5/8 and 7/8. */
function valuesOf(velocity, rest = {}, parameters = {}) {
  const problem = Problem.of(parseScenario({ ...BOX, ions: [{ density: 1, velocity }], ...rest }));
  return Workspace.borrow((workspace) => [
    ...problem.populations(workspace, parameters)[0].profiles.onGrid().velocity[0],
  ]);
}

const constant = (formula) => parseScenario({ ...BOX, constants: { a: formula } }).constants.a;

async function refused(work, key, cause) {
  const error = await rejection(work);
  assert.instance(error, InputError);
  assert.is(error.key, key);
  assert.match(error.message, cause);
}

test("comparisons give 1 or 0, and bind more loosely than arithmetic", () => {
  const cases = {
    "x < 0.375": [1, 0, 0, 0],
    "x <= 0.375": [1, 1, 0, 0],
    "x > 0.375": [0, 0, 1, 1],
    "x ≥ 0.375": [0, 1, 1, 1],
    "8*x == 1 + 2": [0, 1, 0, 0],
    "x != 0.375": [1, 0, 1, 1],
    "-x^2 < -0.25": [0, 0, 1, 1],
    "x < 0.2 || x > 0.5 && x < 0.7": [1, 0, 1, 0],
    "(x < 0.2) == (x < 0.5)": [1, 0, 1, 1],
    "if(x < 0.2, 5, if(x < 0.5, 6, 7))": [5, 6, 7, 7],
    "if(2 < 1, 0, 8*x) + (x && 3)": [2, 4, 6, 8],
    "round(4*x - 2)": [-2, -1, 1, 2],
    "round(0.49999999999999994) + hypot(3e200, 4e200, 12e200)/1e200 + log(e)": [14, 14, 14, 14],
  };
  for (const [formula, expected] of Object.entries(cases)) {
    valuesOf(formula).forEach((value, j) => below(Math.abs(value - expected[j]), 1e-14, formula));
  }
});

test("a branch that is not taken may be NaN, and a condition may not", async () => {
  assert.equal(valuesOf("if(x > 0.8, sqrt(x - 0.625), 2)"), [2, 2, 2, 0.5]);
  assert.equal(valuesOf("if(1, 3, 0/0) + (x > 0.5 && sqrt(x - 0.5) < 0.5)"), [3, 3, 4, 3]);
  const conditions = ["sqrt(x - 0.5)", "sqrt(x - 0.5) < 1", "0/0 != 1", "0/0 || 1", "x && 0/0"];
  for (const condition of conditions) {
    await refused(() => valuesOf(`if(${condition}, 1, 2)`), "ions[0].velocity", /NaN at x/);
  }
  await refused(() => constant("if(0/0 > 1, 1, 2)"), "constants.a", /NaN/);
});

test("a masked root is refused with a hint, and with if it has its mass", async () => {
  const run = (density) =>
    simulate({ ...BOX, domain: { length: 1, cells: 64 }, ions: [{ density }] });
  await refused(run("1 + step(x - 0.5)*sqrt(x - 0.5)"), "ions[0].density", /use if\(/);
  const { history } = await run("1 + if(x > 0.5, sqrt(x - 0.5), 0)");
  within(history.conserved.mass[0], 1 + (2 / 3) * 0.5 ** 1.5, 2e-5, "mass");
});

test("a condition written in another language is refused with ours", async () => {
  const cases = [
    ["0.2 < x < 0.5", /do not chain/],
    ["x == 1 < 2", /do not chain/],
    ["x > 0 and x < 1", /write &&/],
    ["if(x = 1, 1, 2)", /write ==/],
    ["if(x < 1, 2)", /three arguments/],
    ["2e", /operator is missing/],
  ];
  for (const [formula, cause] of cases) {
    await refused(() => valuesOf(formula), "ions[0].velocity", cause);
  }
});

test("erf and erfc agree with the C library's, also far into the tail", () => {
  // From Python's math.erf and math.erfc.
  const table = [
    [1e-300, 1.1283791670955126e-300, 1],
    [0.1, 0.1124629160182849, 0.8875370839817152],
    [0.4999, 0.5204119951613866, 0.4795880048386134],
    [0.5, 0.5204998778130465, 0.4795001221869535],
    [1, 0.8427007929497149, 0.15729920705028513],
    [3.5, 0.9999992569016276, 7.430983723414128e-7],
    [6, 1, 2.1519736712498916e-17],
    [6.3, 1, 5.124221687395715e-19],
    [26, 1, 5.663192408856143e-296],
    [-2, -0.9953222650189527, 1.9953222650189528],
  ];
  for (const [x, erf, erfc] of table) {
    within(constant(`erf(${x})`), erf, 2e-15, `erf(${x})`);
    within(constant(`erfc(${x})`), erfc, 2e-15, `erfc(${x})`);
  }
  assert.equal(["erf(1/0)", "erfc(1e200)", "erfc(-1/0)"].map(constant), [1, 0, 2]);
});

test("erf is the integral of the Gaussian", () => {
  const property = fc.property(fc.double({ min: -7, max: 7, noNaN: true }), (x) => {
    let simpson = 0;
    for (let i = 0; i <= 4000; i++) {
      simpson += (i % 4000 === 0 ? 1 : 2 + 2 * (i % 2)) * Math.exp(-(((i * x) / 4000) ** 2));
    }
    const integral = (simpson * x) / 6000 / Math.sqrt(Math.PI);
    below(Math.abs(constant(`erf(${x})`) - integral), 1e-13, `erf(${x})`);
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test("a scenario's own name hides a built-in one, in every formula", async () => {
  const flat = { x: [0, 1], value: [7, 7] };
  for (const name of ["e", "erf", "erfc", "hypot", "round", "if", "t", "ne", "endTime"]) {
    assert.is(valuesOf(name, { uncertain: { [name]: UNIFORM } }, { [name]: 0.25 })[0], 0.25);
    assert.is(valuesOf(`${name} + ${name}(0.5)`, { profiles: { [name]: flat } })[0], 14);
    assert.is(valuesOf(name, { constants: { [name]: 3 } })[0], 3);
  }
  const uncertain = { e: UNIFORM, erf: UNIFORM };
  await refused(() => valuesOf("erf(x)", { uncertain }), "ions[0].velocity", /not a function/);
  await refused(() => valuesOf(0, { uncertain, endTime: "e" }), "endTime", /not known here/);
  await refused(
    () => valuesOf(0, { profiles: { e: flat }, epsilon: "e" }),
    "epsilon",
    /not known here/,
  );
  await refused(
    () => valuesOf(0, { constants: { a: "e", e: 1 } }),
    "constants.a",
    /not known here/,
  );
});

const WITH_CONSTANTS = {
  constants: { L: 2, k: "2*pi/L", a: 0.1, T: 0, small: 0.02 },
  epsilon: "small/2",
  endTime: "L/10",
  domain: { length: "L", cells: 32 },
  ions: [{ density: "1 + a*cos(k*x)", temperature: "T" }],
  output: { times: ["endTime/2", 0, "a*2"], phaseSpace: { times: ["a"] } },
};
const WRITTEN_OUT = {
  ...BOX,
  domain: { length: 2, cells: 32 },
  ions: [{ density: "1 + 0.1*cos(pi*x)" }],
  output: { times: [0, 0.1, 0.2], phaseSpace: { times: [0.1] } },
};

test("constants give the same bits as their values written out", async () => {
  const [named, plain] = await Promise.all(
    [WITH_CONSTANTS, WRITTEN_OUT].map((one) => simulate(one)),
  );
  assert.equal([named.times, named.fields], [plain.times, plain.fields]);
  assert.equal(named.scenario.solver, plain.scenario.solver);
  assert.is(named.scenario.epsilon, 0.01);
  assert.equal(parseScenario(JSON.parse(JSON.stringify(named.scenario))), named.scenario);
});

test("constants reach both models of a study", async () => {
  const study = (amplitude, constants) =>
    quantify({
      ...WRITTEN_OUT,
      constants,
      ions: [{ density: `1 + ${amplitude}*z*cos(pi*x)` }],
      uncertain: { z: UNIFORM },
      uq: { candidates: 16, highFidelityRuns: 2, validationRuns: 4 },
    });
  assert.equal((await study("a", { a: 0.25 })).mean, (await study(0.25)).mean);
  assert.ok((await study(0.25)).mean.density);
});

async function firstJob(input) {
  let job;
  const scheduler = { outcomes: ({ jobs }) => (([job] = jobs), []) };
  const { scenario } = planScenario(parseScenario(input), [{}]);
  await runEnsembles(scheduler, { scenario, samples: [{ id: 0, parameters: {} }] }).next();
  return job;
}

test("constants enter a job and its key only if there are any, and a worker admits it", async () => {
  assert.not.ok("constants" in (await firstJob({ ...WRITTEN_OUT, constants: {} })).scenario);
  const job = await firstJob(WITH_CONSTANTS);
  const constants = { ...job.scenario.constants, a: 0.2 };
  assert.is.not(jobKey(job), jobKey({ ...job, scenario: { ...job.scenario, constants } }));
  const text = JSON.stringify(job.scenario);
  const ticket = { jobs: JSON.stringify([{ ...job, scenario: sha256(text) }]) };
  const [admitted] = await new Admission().jobsOf(ticket, async () => text);
  assert.is(jobKey(admitted), jobKey(job));
});

test("--set changes a constant and what follows from it, and refuses a misspelt one", async () => {
  const set = (...overrides) => {
    const input = structuredClone(WITH_CONSTANTS);
    applyOverrides(input, overrides);
    return parseScenario(input);
  };
  const { constants, domain, output } = set("constants.L=4", "output.times=[0,endTime/4]");
  assert.equal([constants.k, domain.length, output.times], [Math.PI / 2, 4, [0, 0.1]]);
  assert.is(set("constants.u=2", "ions[0].velocity=u*x").constants.u, 2);
  await refused(() => set("constants.smal=1"), "constants.smal", /Did you mean "small"/);
});

test("bad constants and times are refused by key", async () => {
  const cases = [
    [{ constants: { x: 1 } }, "constants.x", /meaning already/],
    [{ constants: { z: 1 }, uncertain: { z: UNIFORM } }, "constants.z", /meaning already/],
    [{ constants: { a: "x" } }, "constants.a", /not known here/],
    [{ constants: { a: "a" } }, "constants.a", /not known here/],
    [{ constants: { a: [1] } }, "constants.a", /finite number/],
    [{ output: { times: [0, "2*endTime"] } }, "output.times[1]", /that is 0.4/],
    [{ output: { times: ["log(0)"] } }, "output.times[0]", /-Infinity/],
  ];
  for (const [rest, key, cause] of cases) await refused(() => valuesOf(0, rest), key, cause);
});

test("a TOML integer beyond 2^53 is read as a number", () => {
  const text =
    "a = 10000000000000000\nb = [-10_000_000_000_000_000, 3]\nc = { d = 100000000000000000000 }";
  assert.equal(parseScenarioText(text), { a: 1e16, b: [-1e16, 3], c: { d: 1e20 } });
});

test.run();

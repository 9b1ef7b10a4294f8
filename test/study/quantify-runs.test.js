import { test } from "uvu";
import * as assert from "uvu/assert";
import { InputError, quantify, simulate } from "../support/inline.js";
import { parseScenario } from "../../src/plan/parse.js";
import { ensembleSeconds } from "../../src/study/ensemble.js";
import { planStudy } from "../../src/study/study-plan.js";
import { rejection } from "../support/bounds.js";
import { codesOf, smallStudy } from "../support/studies.js";
import { uniform } from "../support/uq-models.js";

const withoutCost = (study) => ({ ...study, cost: undefined });

function memoryStore() {
  const runs = new Map();
  return {
    get: async (job) => runs.get(JSON.stringify(job)),
    put: async (job, result) => void runs.set(JSON.stringify(job), result),
  };
}

test("one thread, two threads and the filled-in scenario give the same bits", async () => {
  const scenario = smallStudy({ solver: { particles: 24_000, loading: "random", repetitions: 3 } });
  const study = await quantify(scenario, { threads: 1 });
  assert.equal(withoutCost(await quantify(study.scenario, { threads: 2 })), withoutCost(study));
});

test("raising a count pays only for the new runs", async () => {
  const store = memoryStore();
  const paidFor = async (uq) => {
    const { cost } = await quantify(smallStudy({}, uq), { store });
    return cost.runs - cost.reusedRuns;
  };
  await paidFor({});
  assert.is(await paidFor({}), 0);
  assert.is(await paidFor({ highFidelityRuns: 9 }), 3);
  assert.is(await paidFor({ validationRuns: 12 }), 2 * 4);
  assert.ok((await paidFor({ candidates: 100 })) <= 36 + 6);
});

test("a sample that fails is named with its values and a remedy", async () => {
  const uncertain = { a: { distribution: "normal", mean: 0.5, std: 0.4 }, b: uniform(0, 0.1) };
  for (const method of ["bifidelity", "sampling"]) {
    const scenario = smallStudy({ uncertain }, { method, highFidelityRuns: 32 });
    const error = await rejection(quantify(scenario));
    assert.instance(error, InputError);
    const [, a] = /(?:candidate|sample) \d+ \(a = ([-.\d]+), b = /.exec(error.message);
    assert.ok(Math.abs(Number(a)) > 1);
    assert.match(error.message, /ions\[0\]\.density.*narrow their distributions/);
  }
});

test("an unstable low-fidelity model points at its own settings", async () => {
  const lowFidelity = { method: "euler", timeStep: 0.1 };
  const error = await rejection(quantify(smallStudy({}, { lowFidelity })));
  assert.match(error.message, /low-fidelity run of candidate 1 .*uq\.lowFidelity\.timeStep/);
});

test("a fluid that cannot see a parameter is warned of by name, once", async () => {
  const changes = { epsilon: "b/4", ions: [{ density: "1 + a*sin(2*pi*x)", velocity: "b" }] };
  const blind = await quantify(smallStudy(changes, { lowFidelity: { method: "euler" } }));
  const messages = blind.warnings.filter(({ code }) => code === "blind-low-fidelity");
  assert.is(messages.length, 1);
  assert.match(messages[0].message, "through them to b.");
  assert.not.ok(codesOf(await quantify(smallStudy(changes))).includes("blind-low-fidelity"));
});

test("a parameter that no formula uses is named", async () => {
  const { warnings } = await quantify(smallStudy({ ions: [{ density: "1 + a*sin(2*pi*x)" }] }));
  assert.match(warnings[0].message, "No formula uses b,");
});

test("every method serves as the low-fidelity model", async () => {
  for (const method of ["ap-pic2", "ap-pic", "pic", "dvm", "euler", "euler-poisson"]) {
    const study = await quantify(smallStudy({}, { candidates: 24, lowFidelity: { method } }));
    assert.is(study.scenario.uq.lowFidelity.method, method);
    assert.ok(study.validation.relativeError.density < 0.2, method);
  }
});

test("the default low-fidelity run is over ten times cheaper, and stops at the same times", () => {
  for (const cells of [[400], [128, 128], [48, 48, 48]]) {
    for (const temperature of [0, "b"]) {
      const domain = { length: cells.map(() => 1), cells };
      const ions = [{ density: "1 + a*sin(2*pi*x)", temperature }];
      const source = smallStudy({ domain, ions, solver: {}, output: { times: [0.05, 0.2] } });
      const { scenario, low } = planStudy(parseScenario(source));
      assert.ok(ensembleSeconds(low) < ensembleSeconds(scenario) / 10);
      const steps = 0.05 / low.solver.timeStep;
      assert.ok(Math.abs(steps - Math.round(steps)) < 1e-9);
    }
  }
});

test("a 2D study has both velocities, and its comparison is a direct run", async () => {
  const changes = {
    domain: { length: [1, 2], cells: [24, 20] },
    ions: [{ density: "1 + a*sin(2*pi*x) + b*cos(pi*y)" }],
    solver: {},
    quantities: { point: { field: "density", at: [2.5 / 24, 0.35] } },
  };
  const study = await quantify(smallStudy(changes, { candidates: 32 }));
  const { parameters, high, low, lowAxes } = study.validation.comparison;
  assert.equal(high, (await simulate(study.scenario, { parameters })).fields);
  assert.is(low.velocityY[0].length, lowAxes.x.length * lowAxes.y.length);
  assert.ok(study.validation.relativeError.velocityY < 0.1);
  assert.ok(Math.abs(study.quantities.point.mean - study.mean.density[0][2 * 20 + 3]) < 1e-12);
});

test("progress rises to 1, and an abort rejects with its reason", async () => {
  const fractions = [];
  await quantify(smallStudy(), {
    threads: 2,
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  assert.ok(fractions.every((fraction, i) => i === 0 || fraction >= fractions[i - 1]));
  assert.ok(fractions.some((fraction) => fraction > 0.2 && fraction < 0.8));
  assert.is(fractions.at(-1), 1);
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort("enough") };
  assert.is(await rejection(quantify(smallStudy(), options)), "enough");
});

test("a study that cannot be made is refused at once", async () => {
  const huge = { domain: { length: 1, cells: 1e6 }, solver: {} };
  const cases = [
    [smallStudy({ uncertain: {}, ions: [{ density: 1 }] }), /needs an uncertain parameter/],
    [smallStudy({}, { validationRuns: 0 }), /uq\.validationRuns is 0/],
    [smallStudy({}, { validationRuns: 1 }), /uq\.validationRuns is 1/],
    [smallStudy({}, { highFidelityRuns: 65 }), /uq\.highFidelityRuns is 65/],
    [smallStudy(huge, { validationRuns: 200 }), /would hold .* GB/],
  ];
  for (const [scenario, message] of cases) {
    const error = await rejection(quantify(scenario));
    assert.instance(error, InputError);
    assert.match(error.message, message);
  }
});

test.run();

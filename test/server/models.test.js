import { test } from "uvu";
import * as assert from "uvu/assert";
import { createPool } from "../../src/executors/thread-pool.js";
import { parseScenario, predict, quantify, simulate } from "../../src/index.js";
import { scenarioModels, studyModels } from "../../src/server/model.js";
import { refuses } from "../support/scratch-folder.js";
import { assertError, WAVE, withServer } from "../support/umbridge.js";

const pool = createPool({ threads: 2 });
let pooledBatches = 0;
const executor = {
  concurrency: pool.concurrency,
  run: (jobs, options) => (pooledBatches++, pool.run(jobs, options)),
};
test.after(() => pool.close());

const lastOf = (fields, names = ["density", "velocity", "potential"]) =>
  names.map((name) => Array.from(fields[name].at(-1)));

test("a study's three models run on the pool, and agree with the library to the bit", async () => {
  const study = await quantify(WAVE);
  const { parameters, low } = study.validation.comparison;
  const expected = {
    forward: (await simulate(study.scenario, { parameters })).fields,
    "low-fidelity": low,
    surrogate: (await predict(study, parameters)).fields,
  };
  await withServer(await studyModels(study), { executor }, async ({ post, evaluate }) => {
    for (const [name, fields] of Object.entries(expected)) {
      const before = pooledBatches;
      const { output } = (await evaluate(name, [parameters.z, parameters.a])).body;
      assert.equal(output, lastOf(fields));
      assert.is(pooledBatches, before + 1);
      const outputSizes = output.map(({ length }) => length);
      assert.equal((await post("/OutputSizes", { name })).body, { outputSizes });
    }
    const { headers } = await evaluate("surrogate", [0.5, 0]);
    assert.match(headers.get("Ionwave-Warnings"), /extrapolation/);
  });
  const edited = { ...study, scenario: { ...study.scenario, epsilon: 0.5 } };
  await refuses(() => studyModels(edited), /surrogate cannot be used/);
});

test("after a failing sample, 200 requests at once each get their own answer", () =>
  withServer(scenarioModels(parseScenario(WAVE)), { executor }, async ({ evaluate }) => {
    assertError(await evaluate("forward", [2, 0]), 400, "InvalidInput", /density.*z = 2, a = 0/);
    // A uniform plasma drifts at the velocity that it is given.
    const drifts = Array.from({ length: 200 }, (_, i) => i / 1000);
    const answers = await Promise.all(drifts.map((a) => evaluate("forward", [0, a])));
    answers.forEach(({ body }, i) => {
      assert.ok(body.output[1].every((velocity) => Math.abs(velocity - drifts[i]) < 1e-9));
    });
  }));

test("a random field takes one input for each term, and 2D velocities lie end to end", async () => {
  const scenario = {
    ...WAVE,
    domain: { length: [1, 1], cells: [8, 4] },
    ions: [{ density: "1 + ripple", velocity: ["a", 0.1] }],
    uncertain: {
      ripple: { distribution: "gaussianField", std: 0.01, correlationLength: 0.6 },
      a: WAVE.uncertain.a,
    },
    solver: { timeStep: 0.025 },
    uq: { method: "sampling" },
  };
  const [forward] = scenarioModels(parseScenario(scenario));
  const ripple = Array.from({ length: forward.inputSize - 1 }, (_, term) => 1 / (term + 1));
  const { fields } = await simulate(scenario, { parameters: { ripple, a: 0.05 } });
  const { output } = await forward.evaluate([...ripple, 0.05], { executor });
  assert.equal(forward.outputSizes, [32, 64, 32]);
  assert.equal(Array.from(output[1]), lastOf(fields, ["velocityX", "velocityY"]).flat());
});

test("a scenario without parameters is refused", () => {
  const fixed = parseScenario({ ...WAVE, ions: [{ density: 1 }], uncertain: {} });
  return refuses(() => scenarioModels(fixed), /uncertain is \{\}: a model needs/);
});

test.run();

import { setTimeout as sleep } from "node:timers/promises";
import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bifidelity, InputError, sampling, SolveError } from "../../src/uq/index.js";
import { rejection } from "../support/bounds.js";
import { dampedWave, uniform, uniforms } from "../support/uq-models.js";

const { models } = dampedWave(3, 2);

test("async models that finish out of order give the same bits as sync ones", async () => {
  let running = 0;
  let most = 0;
  async function high(point, { sample }) {
    most = Math.max(most, ++running);
    await sleep(sample % 7);
    running--;
    return models.high(point);
  }
  const buffer = new Float64Array(24);
  function low(point) {
    buffer.set(models.low(point));
    return buffer;
  }
  const { predict: _, ...expected } = await bifidelity(models);
  const { predict: __, ...study } = await bifidelity({ ...models, low, high, concurrency: 3 });
  assert.equal(study, expected);
  assert.is(most, 3);
});

test("a sample that fails is named with its values and a remedy", async () => {
  const faults = [
    [() => [1, NaN], "returned NaN at index 1"],
    [() => [1], "after \\d at other samples"],
    [() => undefined, "returned undefined"],
    [() => Promise.reject(new Error("No convergence.")), "No convergence\\. "],
  ];
  for (const [fault, reason] of faults) {
    const high = (point) => (point.z0 > 0.5 ? fault() : [point.z0, point.z1]);
    const error = await rejection(bifidelity({ ...models, high }));
    assert.instance(error, SolveError);
    assert.match(
      error.message,
      /^high failed at (candidate|validation sample) \d+ \(z0 = -?0\.\d+, z1/,
    );
    assert.match(error.message, new RegExp(`${String(reason)}.*narrow the distributions`));
  }
});

test("bad options are refused by name before any model runs", async () => {
  const never = () => assert.unreachable();
  const idle = { ...models, low: never, high: never };
  const cases = [
    [{ validationRuns: 0 }, /^validationRuns is 0: .*two runs/],
    [{ validationRuns: 1 }, /^validationRuns is 1/],
    [{ candidates: 1e9 }, /^candidates is 1000000000: .* to 100000/],
    [{ candidates: 8 }, /^highFidelityRuns is 10: .*1 to 8/],
    [{ highFidelityRuns: 2.5 }, /^highFidelityRuns is 2.5/],
    [{ candidate: 5 }, /options\.candidate is not known\. Did you mean "candidates"/],
    [{ tolerance: NaN }, /^tolerance is NaN/],
    [{ tolerance: 1, maxRuns: 20 }, /^maxRuns is 20: .*starts with 26/],
    [{ quantiles: [50] }, /^quantiles is \[50\]/],
    [{ seed: -1 }, /^seed is -1/],
    [{ low: undefined }, /^low is undefined: give a function/],
    [{ parameters: {} }, /^parameters is \{\}/],
    [{ parameters: { a: uniform(2, 1) } }, /^parameters\.a\.max is 1/],
    [{ parameters: { a: { distribution: "normal", mean: 0 } } }, /^parameters\.a\.std is missing/],
    [{ parameters: { a: { distribution: "beta" } } }, /^parameters\.a\.distribution is "beta"/],
  ];
  for (const [options, message] of cases) {
    const error = await rejection(bifidelity(Object.assign({}, idle, options)));
    assert.instance(error, InputError);
    assert.match(error.message, message);
  }
  const study = await bifidelity({ ...models, validationRuns: 3 });
  assert.match(study.warnings[0].message, "validationRuns is 3, so the intervals are rough");
  assert.match((await rejection(study.predict({ z3: 1 }))).message, "z3 is not known");
  assert.match((await rejection(study.predict({ z0: "1" }))).message, "use a finite number");
});

test("outputs too large to square are refused rather than reported as NaN", async () => {
  const huge = ({ z0 }) => 1e200 * z0;
  const options = { parameters: uniforms(1), high: huge };
  assert.match((await rejection(sampling(options))).message, "overflow");
  assert.match((await rejection(bifidelity({ ...options, low: huge }))).message, "overflow");
});

test("a timer can abort a study of sync models, which leaves a finished study usable", async () => {
  const controller = new AbortController();
  const finished = await bifidelity({ ...models, signal: controller.signal });
  setTimeout(() => controller.abort(), 20);
  const long = { ...models, candidates: 100_000, signal: controller.signal };
  assert.is((await rejection(bifidelity(long))).name, "AbortError");
  assert.is((await finished.predict()).values.length, 24);
});

test("the entry imports no solver, WebAssembly or Node module", async () => {
  const options = { bundle: true, write: false, metafile: true, platform: "browser" };
  const { metafile, outputFiles } = await build({ entryPoints: ["src/uq/index.ts"], ...options });
  const foreign = Object.keys(metafile.inputs).filter((path) => /wasm|solvers|study\//.test(path));
  assert.equal(foreign, []);
  assert.not.match(outputFiles[0].text, /WebAssembly|Math\.(exp|log|pow|sin|cos|hypot|random)/);
});

test.run();

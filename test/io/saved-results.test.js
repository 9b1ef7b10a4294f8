import { deepStrictEqual } from "node:assert";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseScenario, predict, quantify } from "../support/inline.js";
import { readResult, writeResult } from "../../src/io/index.js";
import { scratchFolder } from "../support/scratch-folder.js";

const RUN = "test/io/fixtures/run-version-1.json";
const STUDY = "test/io/fixtures/study-version-1.json";

test("results of format version 1 open, export, and hold scenarios that still parse", async () => {
  for (const path of [RUN, STUDY]) {
    const result = await readResult(path);
    const [density] = (result.fields ?? result.mean).density;
    assert.instance(density, Float64Array);
    assert.ok(Math.abs(density.reduce((sum, n) => sum + n) / density.length - 1) < 1e-9);
    assert.is(parseScenario(result.scenario).endTime, result.times.at(-1));
    const folder = scratchFolder();
    await writeResult(result, folder, { formats: ["npz"] });
    deepStrictEqual(await readResult(folder), result);
  }
});

test("a saved study predicts the same bits as the study in memory", async () => {
  const study = await quantify((await readResult(STUDY)).scenario);
  const folder = scratchFolder();
  await writeResult(study, folder);
  const saved = await readResult(folder);
  deepStrictEqual(saved, study);
  deepStrictEqual(
    await predict(saved, { amplitude: 0.45 }),
    await predict(study, { amplitude: 0.45 }),
  );
});

test.run();

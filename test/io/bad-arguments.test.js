import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readPoints, readScenario, writeResult } from "../../src/io/index.js";
import { patternedRun } from "../support/patterned-results.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

test("a mistaken option of writeResult is refused before anything is written", async () => {
  const folder = scratchFolder();
  const write = (options) => writeResult(patternedRun(4), folder, options);
  await refuses(() => write({ format: ["npz"] }), /"format"\. Did you mean "formats"/);
  await refuses(() => write({ formats: "npz" }), /formats is "npz": give a list/);
  assert.equal(readdirSync(folder), []);
});

test("a mistaken format of readPoints is refused by name", async () => {
  const path = join(scratchFolder({ "p.csv": "a\n1\n" }), "p.csv");
  await refuses(() => readPoints(path, ["a"], { decimals: "," }), /Did you mean "decimal"/);
  await refuses(() => readPoints(path, ["a"], { decimal: "comma" }), /decimal is "comma"/);
  await refuses(() => readPoints(path, "a"), /names is "a": give a list/);
});

test("overrides that are not a list of texts are refused with an example", async () => {
  for (const overrides of [{ "solver.seed": 6 }, "solver.seed=6", [6]]) {
    await refuses(
      () => readScenario("examples/uncertain-wave.toml", overrides),
      /overrides is .*solver\.seed=6/,
    );
  }
});

test.run();

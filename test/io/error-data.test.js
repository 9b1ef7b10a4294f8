import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readPoints, readScenario } from "../../src/io/index.js";
import { rejection } from "../support/bounds.js";
import { scratchFolder } from "../support/scratch-folder.js";

const WAVE = `epsilon = 0.1
endTime = 0.1
[domain]
length = 1
cells = 8
[[ions]]
density = 1
`;
const TABLE = "x,n\n0,1\n0.5,oops\n1,1\n";

test("an error about a scenario has its key and its line as data", async () => {
  const cases = [
    [WAVE.replace("cells = 8", "cells = = 8"), undefined, 5],
    ['{\n"epsilon": 0.1,\n"endTime" 1\n}', undefined, 3],
    [WAVE.replace("cells = 8", "cells = -8"), "domain.cells", 5],
    [
      `${WAVE}[uncertain]\nsin = { distribution = "uniform", min = 0, max = 1 }`,
      "uncertain.sin",
      9,
    ],
    // The scenario's own line, although the message goes on to name the table's.
    [`${WAVE}[profiles]\nn = { file = "n.csv" }`, "profiles.n", 9],
  ];
  for (const [text, key, line] of cases) {
    const folder = scratchFolder({ scenario: text, "n.csv": TABLE });
    const error = await rejection(() => readScenario(join(folder, "scenario")));
    assert.equal([error.name, error.key, error.line], ["InputError", key, line], error.message);
    assert.match(error.message, `scenario, line ${line}`);
  }
});

test("an error about a table of points has its line as data", async () => {
  const path = join(scratchFolder({ "n.csv": TABLE }), "n.csv");
  assert.is((await rejection(() => readPoints(path, ["n"]))).line, 3);
});

test("no source gives a phrase as a key, or searches an error's message", () => {
  const faults = [
    /badValue\(\s*["`][^"`$]* /,
    /\.message\.(startsWith|includes|match)\(|\.(exec|test)\(\w+\.message\)/,
  ];
  for (const name of readdirSync("src", { recursive: true }).filter((each) =>
    each.endsWith(".ts"),
  )) {
    const text = readFileSync(join("src", name), "utf8");
    for (const fault of faults)
      assert.not.match(text, fault, `src/${String(name)} has ${fault.exec(text)?.[0]}`);
  }
});

test.run();

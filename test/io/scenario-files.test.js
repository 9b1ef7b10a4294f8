import { mkdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readScenario } from "../../src/io/index.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

const TOML = `epsilon = 0.1
endTime = 0.1
[domain]
length = "4/2"
cells = 16
[[ions]]
density = "measured"
[profiles]
measured = { file = 'data\\probe.csv', value = "n", xUnit = 10 }
`;

function scenarioFile(text = TOML, table = "x;n\n15;2,5\n5;1\n") {
  const folder = scratchFolder({ "wave.toml": text });
  mkdirSync(join(folder, "data"));
  writeFileSync(join(folder, "data", "probe.csv"), table);
  return join(folder, "wave.toml");
}

test("a table beside the scenario is put in place, so that the scenario stands alone", async () => {
  const scenario = await readScenario(scenarioFile());
  assert.equal(scenario.profiles, { measured: { x: [0.5, 1.5], value: [1, 2.5] } });
  const folder = scratchFolder({ "copy.json": JSON.stringify(scenario) });
  assert.equal(await readScenario(join(folder, "copy.json")), scenario);
});

test("overrides apply in order, before tables are read and keys checked", async () => {
  const overrides = ["solver.seed=5", "solver.seed=6", "profiles.measured.valueUnit=2"];
  const { solver, profiles } = await readScenario(scenarioFile(), overrides);
  assert.equal([solver.seed, profiles.measured.value], [6, [0.5, 1.25]]);
});

test("an error names the line or the override at fault", async () => {
  const edited = (from, to) => scenarioFile(TOML.replace(from, to));
  const cases = [
    [edited("cells", "cels"), /wave\.toml, line 5: .*cels/],
    [edited("16", ""), /wave\.toml, line 5, column \d+: /],
    [edited('"measured"', '"mesured"'), /wave\.toml, line 7: .*mesured/],
    [edited("4/2", "-2"), /line 4: domain\.length/],
    [edited("xUnit", "xunit"), /line 9: .*xunit/],
    [edited("probe", "gone"), /line 9: Cannot read .*gone\.csv/],
    [scenarioFile(TOML, "x;n\n5;1\n15;\n"), /line 9: .*probe\.csv, line 3: .*gap/],
    [scenarioFile(), /wave\.toml with --set domain\.cells=1: /, ["domain.cells=1"]],
    [scenarioFile(), /with --set solvr\.seed=1: .*solvr/, ["solvr.seed=1"]],
    [scenarioFile(), /^--set seed: write KEY=VALUE/, ["seed"]],
    [scratchFolder(), /it is a folder/],
  ];
  for (const [path, message, set] of cases) await refuses(() => readScenario(path, set), message);
});

test("a table past the limit is refused by its size", async () => {
  const path = scenarioFile();
  truncateSync(join(path, "..", "data", "probe.csv"), 129 * 1024 * 1024);
  await refuses(() => readScenario(path), /probe\.csv is larger than the limit of 128 MB/);
});

test.run();

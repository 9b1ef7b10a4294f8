import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scratchFolder } from "../support/scratch-folder.js";

const CLI = fileURLToPath(new URL("../../build/node/cli.js", import.meta.url));
const SMALL = [
  "solver.particles=3200",
  "solver.velocityCells=100",
  "uq.candidates=50",
  "uq.lowFidelity.cells=50",
  "uq.lowFidelity.timeStep=0.002",
].flatMap((override) => ["--set", override]);

function reproduce(folder, ...args) {
  const command = [CLI, "reproduce", "--out", folder, "--threads", "1", ...args];
  return spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 1 << 26 });
}

const read = (folder, name) => readFileSync(join(folder, name), "utf8");

test("one report has every figure and the table, each with a verdict", () => {
  const folder = scratchFolder();
  const { status, stdout, stderr } = reproduce(
    folder,
    "--epsilon",
    "1,0.1,0.01",
    "--test-points",
    "3",
    ...SMALL,
  );
  assert.is(status, 0, stderr);

  const { document } = parseHTML(read(folder, "report.html"));
  const figures = (from, to) =>
    Array.from({ length: to - from + 1 }, (_, i) => `Figure ${from + i}`);
  const labels = [...figures(2, 5), "Table 1", ...figures(6, 13)];
  const headings = [...document.querySelectorAll("h3")];
  assert.equal(
    headings.map(({ textContent }) => textContent.split(".")[0]),
    labels,
  );
  for (const label of labels)
    assert.match(stdout, new RegExp(`^${label} +(holds|does not hold)`, "m"));

  const { formatVersion, experiments } = JSON.parse(read(folder, "result.json"));
  const exhibits = experiments.flatMap((experiment) => experiment.exhibits);
  const claims = exhibits.flatMap((exhibit) => exhibit.claims);
  assert.is(formatVersion, 1);
  assert.is(
    document.querySelectorAll("figure").length,
    exhibits.flatMap(({ charts }) => charts).length,
  );
  assert.is(document.querySelectorAll(".figures .notice").length, claims.length);
  assert.equal(
    parse(read(folder, "claims.csv"), { columns: true }).map(({ measured }) => Number(measured)),
    claims.flatMap(({ checks }) => checks.map(({ measured }) => measured)),
  );
});

test("the full recipe first says how long it will take, and a second call reuses its runs", () => {
  const folder = scratchFolder();
  const args = ["convergence", "--full", "--epsilon", "1", "--json"];
  const fewer = ["--set", "solver.particles=16000", "--set", "solver.repetitions=3"];
  const [first, second] = [1, 2].map(() => reproduce(folder, ...args, ...fewer));
  assert.match(first.stderr, /^This will take about [\d.]+ m?s on 1 thread/);
  const [before, after] = [JSON.parse(first.stdout), JSON.parse(second.stdout)];
  assert.equal([before.cost.reusedRuns, after.cost.reusedRuns, after.cost.runs], [0, 15, 15]);
  assert.equal(after.experiments, before.experiments);
  assert.is(second.stdout, read(folder, "result.json"));
});

test("bad input exits with 2 before anything is written", () => {
  const folder = join(scratchFolder(), "out");
  const { status, stderr } = reproduce(folder, "--epsilon", "small");
  assert.is(status, 2);
  assert.match(stderr, '--epsilon is "small"');
  assert.not.ok(existsSync(folder));
});

test.run();

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scratchFolder } from "../support/scratch-folder.js";

const CLI = resolve("build/node/cli.js");
const SCENARIO = {
  epsilon: 0.1,
  endTime: 0.02,
  domain: { length: 1, cells: 8 },
  ions: [{ density: "1 + a*sin(2*pi*x)" }],
  uncertain: { a: { distribution: "uniform", min: 0.1, max: 0.3 } },
  uq: { candidates: 32, highFidelityRuns: 4, validationRuns: 4 },
};

function project(scenario, files = {}) {
  const cwd = scratchFolder({ "s.json": JSON.stringify(scenario), ...files });
  const ionwave = (...args) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8", timeout: 60_000 });
  return { cwd, ionwave };
}

test("each command refuses, before it computes, to replace the user's file", () => {
  const cases = [
    ["fields.csv", "run", "s.json"],
    ["report.html", "converge", "s.json"],
    ["statistics.csv", "uq", "s.json"],
    ["claims.csv", "reproduce", "penalty"],
  ];
  for (const [name, ...command] of cases) {
    const { cwd, ionwave } = project(SCENARIO, { [name]: "mine" });
    const { status, stderr } = ionwave(...command, "--out", ".");
    assert.is(status, 2, stderr);
    assert.match(stderr, `${name} was not written by ionwave`);
    assert.equal(new Set(readdirSync(cwd)), new Set(["s.json", name]));
  }
});

test("a run keeps the study and the other runs that it replaces, and says where", () => {
  const { cwd, ionwave } = project(SCENARIO);
  const notice = (...args) => ionwave(...args, "s.json", "--out", "out").stderr;
  assert.not.match(notice("uq"), "Moved");
  assert.match(notice("run", "--no-report"), /Moved the earlier study to out.earlier.1-study\./);
  assert.not.match(notice("run", "--no-report"), "Moved");
  assert.match(
    notice("run", "--no-report", "--set", "epsilon=0.2"),
    /run, which differs in epsilon.*2-run/,
  );
  const kept = (...path) => readFileSync(join(cwd, "out", "earlier", ...path), "utf8");
  assert.is(JSON.parse(kept("2-run", "result.json")).scenario.epsilon, 0.1);
  assert.match(kept("1-study", "report.html"), "Verdict");
  assert.is(ionwave("predict", join("out", "earlier", "1-study")).status, 0);
});

test("predict keeps the table that it replaces, and refuses to replace the user's", () => {
  const { cwd, ionwave } = project(SCENARIO, { "predictions.csv": "a\n0.2\n" });
  ionwave("uq", "s.json", "--out", "out", "--no-report");
  const refused = ionwave("predict", "out", "--points", "predictions.csv", "--out", ".");
  assert.is(refused.status, 2);
  assert.is(readFileSync(join(cwd, "predictions.csv"), "utf8"), "a\n0.2\n");
  const notice = (at) => ionwave("predict", "out", "--at", at, "--out", "out").stderr;
  assert.not.match(notice("a=0.15"), "Moved");
  assert.match(notice("a=0.25"), /Moved the earlier predictions to out.earlier.1-predictions/);
});

test("reproduce's default folder follows --epsilon and --set", () => {
  const { cwd, ionwave } = project({});
  const small = ["--set", "solver.particles=2000"];
  for (const epsilon of ["1", "0.01"]) {
    const { status, stderr } = ionwave("reproduce", "neutrality", "--epsilon", epsilon, ...small);
    assert.is(status, 0, stderr);
  }
  assert.equal(readdirSync(join(cwd, "ionwave-out")).sort(), [
    "neutrality-reproduce-epsilon=0.01-solver.particles=2000",
    "neutrality-reproduce-epsilon=1-solver.particles=2000",
  ]);
});

test("an export that would be too large is refused before the run", () => {
  const { cwd, ionwave } = project({
    ...SCENARIO,
    endTime: 1000,
    solver: { particles: 70_000_000 },
  });
  const { status, stderr } = ionwave("run", "s.json", "--format", "openpmd");
  assert.is(status, 2);
  assert.match(stderr, /2100\d+ numbers, and an openPMD file takes 200000000/);
  assert.equal(readdirSync(cwd), ["s.json"]);
});

test.run();

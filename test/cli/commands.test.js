import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { simulate } from "../../src/index.js";
import { within } from "../support/bounds.js";
import { launch, until } from "../support/launch.js";
import { packedBytes, scratchFolder } from "../support/scratch-folder.js";
import { smoothWave } from "../support/waves.js";

const CLI = resolve("build/node/cli.js");
const STUDY = {
  ...smoothWave(0.1, 32),
  title: "Red \u001b[31m",
  ions: [{ density: "1 + a*sin(2*pi*x)" }],
  uncertain: { a: { distribution: "uniform", min: 0.1, max: 0.3 } },
  uq: { candidates: 32, highFidelityRuns: 4, validationRuns: 4 },
};

/** A folder that holds the scenario as s.json, and a way to run the command in it. */
function project(scenario = STUDY, files = {}) {
  const cwd = scratchFolder({ "s.json": JSON.stringify(scenario), ...files });
  const ionwave = (...args) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8", timeout: 60_000 });
  return { cwd, ionwave };
}

test("run prints a summary, and writes the result, tables and a report", () => {
  const { cwd, ionwave } = project();
  const { status, stdout } = ionwave("run", "s.json");
  const folder = join(cwd, "ionwave-out", "s-run");
  assert.is(status, 0);
  assert.ok(stdout.includes(join(folder, "report.html")) && !stdout.includes("\u001b"));
  assert.ok(readdirSync(folder).some((name) => name.endsWith(".csv")));
  assert.is(JSON.parse(readFileSync(join(folder, "result.json"), "utf8")).formatVersion, 1);
});

test("--json prints the library's result and nothing else, with --at and --set applied", async () => {
  const { cwd, ionwave } = project();
  const { stdout, stderr } = ionwave(
    "run",
    "s.json",
    "--json",
    "--no-report",
    "--out",
    "o",
    "--at",
    "a=0.25",
    "--set",
    "solver.particles=64",
  );
  const expected = await simulate(
    { ...STUDY, solver: { particles: 64 } },
    { parameters: { a: 0.25 } },
  );
  assert.equal(JSON.parse(stdout).fields.density[0], [...expected.fields.density[0]]);
  assert.match(stderr, /^warning \(few-particles\)/);
  assert.not.ok(existsSync(join(cwd, "o", "report.html")));
});

test("uq saves a surrogate that predict evaluates at a point or a table of them", async () => {
  const { cwd, ionwave } = project(STUDY, { "points.csv": "A;note\r\n0,15;low\r\n0,25;high\r\n" });
  assert.match(ionwave("uq", "s.json", "--out", "o").stdout, /Verdict: \w+/);
  const { fields } = JSON.parse(ionwave("predict", "o", "--at", "a=0.25", "--json").stdout);
  const direct = await simulate(STUDY, { parameters: { a: 0.25 } });
  within(fields.density[0][8], direct.fields.density[0][8], 1e-3, "predicted density");

  const table = ionwave("predict", "o", "--points", "points.csv").stdout;
  assert.is(table.trim().split("\n").length, 1 + 2 * 32);
  assert.ok(table.includes(String(fields.density[0][8])));
  ionwave("predict", "o", "--points", "points.csv", "--out", "table");
  assert.is(readFileSync(join(cwd, "table", "predictions.csv"), "utf8"), table);
});

test("a listed example prints as a file that converge takes", () => {
  const { ionwave } = project();
  assert.match(ionwave("examples").stdout, /^smooth-wave +A cold wave/m);
  const saved = project(STUDY, { "wave.toml": ionwave("examples", "smooth-wave").stdout });
  assert.match(
    saved.ionwave("converge", "wave.toml", "--no-report").stdout,
    /density +(1\.9|2\.0)\d/,
  );
});

test("bad input exits 2, and a failed solve 1, each with one line and no stack", () => {
  const { ionwave } = project();
  const cases = [
    [2, /Did you mean "seed"/, "run", "s.json", "--set", "solver.sede=1"],
    [2, /does not parse/, "run", "s.json", "--set", "ions[0].density=1+"],
    [2, /"b" is not known/, "uq", "s.json", "--set", "ions[0].density=b"],
    [2, /candidate \d+ \(a = 0\.\d.*at x = /, "uq", "s.json", "--set", "ions[0].density=a-0.2"],
    [2, /0 everywhere/, "run", "s.json", "--set", "ions[0].density=0"],
    [2, /would fit/, "run", "s.json", "--set", "solver.particles=900000000"],
    [2, /missing\.toml/, "run", "missing.toml"],
    [2, /NAME=NUMBER/, "run", "s.json", "--at", "a="],
    [2, /whole number/, "run", "s.json", "--threads", "0"],
    [2, /npz, openpmd or rustbca/, "run", "s.json", "--format", "xls"],
    [2, /Did you mean "soliton"/, "examples", "solitn"],
    [
      1,
      /failed at t = 0.*Try a smaller timeStep/,
      "run",
      "s.json",
      "--set",
      "solver.method=euler",
      "--set",
      "solver.timeStep=0.1",
    ],
  ];
  for (const [expected, message, ...args] of cases) {
    const { status, stdout, stderr } = ionwave(...args);
    assert.equal([status, stdout, stderr.trim().split("\n").length], [expected, "", 1], stderr);
    assert.match(stderr, message);
  }
});

test("Ctrl-C exits 130 and keeps the finished runs", async () => {
  const { cwd } = project(
    smoothWave(0.1, 50, { loading: "random", particles: 400_000, repetitions: 100_000 }),
  );
  const command = launch(process.execPath, [
    CLI,
    "run",
    join(cwd, "s.json"),
    "--out",
    join(cwd, "o"),
  ]);
  await until(() => packedBytes(join(cwd, "o")) > 0, "stored runs");
  assert.is(await command.kill("SIGINT"), 130);
  assert.match(command.output, /Interrupted\. Finished runs are kept/);
});

test("a sweep of a bundled example keeps its good points, and they can be compared", () => {
  const { cwd, ionwave } = project();
  const small = ["--set", "domain.cells=16", "--set", "endTime=0.1", "--no-report"];
  const swept = ionwave("sweep", "dispersion", "--vary", "epsilon=0.1,-1,0.01", ...small);
  assert.is(swept.status, 1);
  assert.match(swept.stderr, /bundled example[^]*epsilon = -1 failed[^]*1 of 3 points failed/);
  const folder = join("ionwave-out", "dispersion-sweep");
  assert.is(
    readFileSync(join(cwd, folder, "sweep.csv"), "utf8")
      .trim()
      .split("\n").length,
    4,
  );
  const { runs } = JSON.parse(ionwave("compare", folder, "--json", "--no-report").stdout);
  assert.is(runs[1].label, "dispersion-sweep: epsilon = 0.01");
  assert.match(ionwave("compare", folder, "--out", folder).stderr, /holds one of the results/);
  assert.match(ionwave("run", "two-steam").stderr, /no such example.*two-stream/);
});

test("Ctrl-C in a long run says that its state is kept, only when it is", async () => {
  const { cwd } = project(smoothWave(0.1, 20_000));
  const out = join(cwd, "o");
  const command = launch(process.execPath, [CLI, "run", join(cwd, "s.json"), "--out", out]);
  await until(() => existsSync(join(out, "runs")), "the run store");
  await sleep(1000);
  assert.is(await command.kill("SIGINT"), 130);
  const isKept = readdirSync(join(out, "runs")).some((name) => name.endsWith(".checkpoint"));
  assert.match(command.output, isKept ? /state of the unfinished run is kept/ : /Nothing new/);
  assert.not.match(command.output, /Finished runs/);
});

test.run();

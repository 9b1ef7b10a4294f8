import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fittedTable, wrap } from "../../src/cli/wrap.js";
import { runSummary } from "../../src/cli/run-summary.js";
import { studySummary } from "../../src/cli/study-summary.js";
import { readScenario } from "../../src/io/index.js";
import {
  converge,
  createSimulation,
  parseScenario,
  quantify,
  simulate,
} from "../support/inline.js";
import { formatPoint, surroundingsOf } from "../../src/plot/readings.js";
import { within } from "../support/bounds.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";
import { ARGON, faintStudy, runOf, studyOf, WAVE } from "../support/small-results.js";
import { smoothWave } from "../support/waves.js";

const CLI = fileURLToPath(new URL("../../build/node/cli.js", import.meta.url));

const prose = (lines) => lines.join(" ").replace(/ +/g, " ");

function assertFits(lines) {
  for (const line of lines) assert.ok(line.length <= 80, line);
}

test("a faint wave shows its amplitude, and a uniform plasma one number", async () => {
  const faint = await runOf({ endTime: 0.01, ions: [{ density: "1 + 1e-6*sin(2*pi*x)" }] });
  const [, low, high] = /density (\S+) to (\S+)/.exec(prose(runSummary(faint)));
  within(high - low, 2e-6, 0.1, "the range of the density");
  assert.match(prose(runSummary(await runOf({ ions: [{ density: 1 }] }))), "density 1 velocity");
});

test("a study's summary fits with the longest names, and gives true times and intervals", async () => {
  const study = await faintStudy("p".repeat(64), "q".repeat(64));
  study.scenario.title = "A title ".repeat(30) + "x".repeat(200);
  const lines = studySummary(study);
  assertFits(lines);
  const [, mean, lower, upper] = /q at t = 0\.05: mean (\S+) \(95%: (\S+) to (\S+)\)/.exec(
    prose(lines),
  );
  assert.ok(Number(lower) < Number(mean) && Number(mean) < Number(upper));
  assert.match(prose(lines), study.verdict.message);
});

test("an interval narrower than round-off leaves the mean its digits", async () => {
  const study = await faintStudy();
  const { peak } = study.quantities;
  peak.meanInterval = { lower: peak.mean, upper: peak.mean };
  assert.match(prose(studySummary(study)), /mean 1\.000002\d+ \(95%: ±0\)/);
});

test("a length and a time that were meant in SI show for what they are", async () => {
  const run = await runOf({
    epsilon: undefined,
    plasma: { ...ARGON, length: 0.1 },
    endTime: 20e-6,
    domain: { length: 0.1, cells: 100 },
  });
  assertFits(runSummary(run));
  // 20e-6 of 0.1 m over the sound speed, 2692 m/s.
  assert.match(prose(runSummary(run)), "a box of 10 mm, run for 743 ps.");
});

test("with a plasma, fields, quantities and parameters are in physical units", async () => {
  const scenario = {
    plasma: { ...ARGON, electronTemperature: "0.5 eV", density: "1e10 cm^-3", length: "1 cm" },
    endTime: "2 us",
    domain: { length: "2 cm", cells: 16 },
    ions: [{ density: "2e16 m^-3", velocity: "u" }],
    uncertain: { u: { distribution: "uniform", min: "100 m/s", max: "0.3 km/s" } },
    quantities: { drift: { field: "velocity", at: "1 cm", threshold: "250 m/s" } },
    uq: { method: "sampling", highFidelityRuns: 64 },
  };
  const run = await simulate(scenario, { parameters: { u: "150 m/s" } });
  const text = prose(runSummary(run));
  // The potential is Te ln 2.
  for (const part of ["At t = 2 µs:", "(m⁻³) 2e16 ", "(km/s) 0.15 ", "potential (V) 0.3466 "]) {
    assert.match(text, part, text);
  }
  assert.is(formatPoint(run.parameters, run.scenario), "u = 150 m/s");
  const study = prose(studySummary(await quantify(scenario)));
  assert.match(study, /drift \(km\/s\) at t = 2 µs: mean 0\.(2|199).* above 0\.25 with/, study);
  assert.match(study, /known to ±[\d.e-]+ \(dimensionless\)/, study);

  const laboratory = parseScenario({
    ...scenario,
    magneticField: ["1 T*cos(60 deg)", 0, "1 T*sin(60 deg)"],
    gas: { pressure: "1 Pa", temperature: "300 K" },
    collisions: [{ kind: "elastic", crossSection: "1e-19 m^2" }],
  });
  assert.equal(surroundingsOf({ scenario: laboratory, scales: run.scales }), [
    ["Magnetic field", "1 T, 60° from x"],
    ["Gas density", "2.41×10²⁰ m⁻³"],
  ]);
});

test("a summary gives the particles that ran", async () => {
  const cases = [
    { solver: { particles: 1000 } },
    { ions: [{ density: "step(x - 0.75)" }, { density: 1 }], solver: { particles: 1000 } },
    { domain: { length: [1, 1], cells: [8, 8] }, solver: { particles: 64 * 22 } },
  ];
  for (const changes of cases) {
    const run = await runOf({ endTime: 0.01, ...changes });
    const live = await createSimulation(run.scenario);
    const count = live.particles().weight.length;
    live.dispose();
    assert.is.not(count, changes.solver.particles);
    assert.match(runSummary(run)[0], `, ${count} particles,`);
  }
  const summaryOf = async (density) =>
    studySummary(
      await studyOf({ endTime: 0.01, ions: [{ density }], solver: { particles: 1000 } }),
    )[0];
  assert.match(await summaryOf("a + b*x"), ", 1008 particles,");
  assert.match(await summaryOf("(a + b*x)*step(x - 0.5)"), ", about 504 particles,");
  // Runs on finer grids do not count.
  const half = { ...smoothWave(0.1, 16), endTime: 0.01, ions: [{ density: "step(x - 0.5)" }] };
  const checked = await converge({ ...half, solver: { particles: 1000 } });
  assert.match(runSummary(checked)[0], ", 504 particles,");
});

test("the command fits its warnings too, and takes a constant from --set", () => {
  const scenario = {
    ...WAVE,
    constants: { L: 1, level: 1 },
    domain: { length: "L", cells: 32 },
    ions: [{ density: "level*measured" }],
    profiles: { measured: { file: "n.csv" } },
    solver: { particles: 64 },
    output: { times: ["L/4"] },
    quantities: { peak: { field: "density", reduce: "max", time: "L/4" } },
  };
  const cwd = scratchFolder({ "s.json": JSON.stringify(scenario), "n.csv": "x,n\n0,1\n1,1\n" });
  const args = [CLI, "run", "s.json", "--set", "constants.level=3", "--no-report"];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  assert.match(stderr, /^warning \(.*\n {2}\S/m);
  assert.match(stdout, /At t = 0\.25:\n +density +3\n/);
  // A path stays whole, so that it can be clicked.
  assertFits(`${stdout}${stderr}`.split("\n").filter((line) => !line.includes(cwd)));
});

test("wrapping keeps every character, within 80 columns", () => {
  const words = fc.array(fc.stringMatching(/^[a-z.,]{1,120}$/, { size: "medium" }), {
    maxLength: 30,
  });
  const property = fc.property(words, (list) => {
    const lines = wrap(list.join(" "), "lead: ");
    assertFits(lines);
    assert.is(lines.join("").replaceAll(" ", ""), `lead:${list.join("")}`);
  });
  fc.assert(property, { seed: 1 });
  assert.equal(wrap("波".repeat(50), "", ""), ["波".repeat(40), "波".repeat(10)]);
});

test("a table that is too wide goes on below, under the same names", () => {
  const [a, b] = ["a".repeat(40), "b".repeat(40)];
  assert.equal(fittedTable([["name", a, b, "c"]]), [`  name  ${a}`, `  name  ${b}  c`]);
  const rate = "r".repeat(30);
  assert.is(fittedTable([["name", a, rate, "theory"]])[1], `  name  ${rate}  theory`);
});

test("--set with the bare name of a constant or a parameter says what to write", async () => {
  const uncertain = { a: { distribution: "uniform", min: 0, max: 1 } };
  const folder = scratchFolder({
    "s.json": JSON.stringify({ ...WAVE, constants: { bias: 1 }, uncertain }),
  });
  const set = (override) => () => readScenario(`${folder}/s.json`, [override]);
  await refuses(set("bias=2"), /bias is a constant: set constants\.bias\./);
  await refuses(set("a=2"), /a is an uncertain parameter: fix it with --at/);
  await refuses(set("epsilom=2"), /Did you mean "epsilon"/);
});

test.run();

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { unzipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseScenario, quantify, simulate } from "../support/inline.js";
import { readResult, writeResult } from "../../src/io/index.js";
import { METHODS } from "../../src/methods/methods.js";
import { planScenario } from "../../src/plan/plan.js";
import { renderReport } from "../../src/plot/index.js";
import { below, within } from "../support/bounds.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

const WAVE = {
  epsilon: 0.1,
  endTime: 0.3,
  domain: { length: 1, cells: 16 },
  ions: [{ density: "1 + 0.2*sin(2*pi*x)", velocity: 0.3 }],
};
const TIMES = [0, 0.07, 0.3];
const withOutput = (scenario, output) => ({ ...scenario, output: { times: TIMES, ...output } });

/** `at` reads a field's row at the probe. */
async function checkProbe(scenario, position, at) {
  const plain = await simulate(withOutput(scenario, { modes: false }));
  const { probes, ...run } = await simulate(withOutput(scenario, { probes: { tip: position } }));
  for (const part of ["fields", "standardError", "history", "phaseSpace", "walls", "warnings"])
    assert.equal(run[part], plain[part], part);
  const { times } = probes.tip;
  below(Math.max(...times.map((time, i) => Math.abs(time - i * times[1]))), 1e-14, "uneven times");
  const [electric] = Object.keys(probes.tip).filter((name) => name.startsWith("electricField"));
  for (const [field, rows] of Object.entries({ ...run.fields, [electric]: run.electricField[0] })) {
    run.times.forEach((time, t) => {
      below(
        Math.abs(probes.tip[field][times.indexOf(time)] - at(rows[t])),
        1e-14,
        `${field} at the probe`,
      );
    });
  }
}

test("a probe equals the fields at the output times, and changes no bit of them", async () => {
  for (const method of Object.keys(METHODS))
    await checkProbe(
      { ...WAVE, solver: { method } },
      "2.75/16",
      (row) => 0.75 * row[2] + 0.25 * row[3],
    );
  const solver = { loading: "random", repetitions: 3 };
  await checkProbe({ ...WAVE, solver }, 1, (row) => (row[0] + row[15]) / 2);
  const plane = {
    ...WAVE,
    domain: { length: [1, 1], cells: [8, 4] },
    ions: [{ density: "1 + 0.2*sin(2*pi*(x + y))" }],
  };
  await checkProbe(plane, [2.5 / 8, 0.5], (row) => (row[9] + row[10]) / 2);
});

test("a probe follows ends, species and three velocities", async () => {
  const scenario = {
    ...WAVE,
    magneticField: [1, 0, 2],
    species: { heavy: { mass: 4, charge: 2 } },
    ions: [...WAVE.ions, { density: 0.2, temperature: 0.1, species: "heavy" }],
    boundaries: { xMin: { kind: "mirror" }, xMax: { kind: "wall", potential: -3 } },
    solver: { particles: 2048, repetitions: 2 },
  };
  await checkProbe(scenario, 14.75 / 16, (row) => 0.75 * row[14] + 0.25 * row[15]);
  const { probes, species } = await simulate({ ...scenario, output: { probes: { end: 0 } } });
  const [first, second] = species.heavy.fields.density[0];
  within(probes.end.species.heavy.density.at(-1), 1.5 * first - 0.5 * second, 1e-12, "at the end");
});

test("a long run's probes are thinned, and still fall on the output times", async () => {
  const fine = { domain: { length: 1, cells: 64 }, solver: { method: "euler", timeStep: 1e-4 } };
  const { probes } = await simulate(withOutput({ ...WAVE, ...fine }, { probes: { tip: 0.5 } }));
  assert.is(probes.tip.times.length, 1501);
  assert.ok(probes.tip.times.includes(0.07));
});

test("a probe's default samples follow a fast drive through a long run", () => {
  const boundaries = {
    xMin: { kind: "mirror" },
    xMax: { kind: "wall", potential: "sin(2*pi*50*t)" },
  };
  const driven = { ...WAVE, endTime: 20, domain: { length: 1, cells: 2000 }, boundaries };
  const { scenario } = planScenario(parseScenario({ ...driven, output: { probes: { tip: 1 } } }), [
    {},
  ]);
  below(50 * scenario.output.interval, 0.1, "periods between samples");
  assert.equal(planScenario(scenario, [{}]).scenario.output, scenario.output);
});

test("the velocity distribution at a probe has the local moments", async () => {
  const ions = [{ density: "1 + 0.5*sin(2*pi*x)", velocity: 0.3, temperature: 0.2 }];
  const output = { probes: { crest: 0.25 }, phaseSpace: { times: [0] } };
  const { v, density } = (await simulate({ ...WAVE, endTime: 0.01, ions, output })).probes.crest
    .distribution;
  const moment = (weight) =>
    (v[1] - v[0]) * density[0].reduce((sum, f, j) => sum + f * weight(v[j]), 0);
  within(
    moment(() => 1),
    1.5,
    0.02,
    "density",
  );
  within(
    moment((speed) => speed),
    0.45,
    0.02,
    "flux",
  );
  within(
    moment((speed) => (speed - 0.3) ** 2),
    0.3,
    0.05,
    "pressure",
  );
});

test("probes, modes and the x–t map reach the files and the report", async () => {
  const quantities = { rate: { mode: 1, value: "growthRate", from: "endTime/10" } };
  const run = await simulate({
    ...WAVE,
    endTime: 2,
    quantities,
    output: { probes: { tip: 0.25 } },
  });
  const folder = scratchFolder();
  await writeResult(run, folder, { formats: ["npz"] });
  assert.equal(await readResult(folder), run);
  const last = (name) =>
    parse(readFileSync(join(folder, `${name}.csv`)), { columns: true, cast: true }).at(-1);
  assert.is(last("probes").potential, run.probes.tip.potential.at(-1));
  assert.is(last("modes").mode2, run.modes.amplitude[1].at(-1));
  assert.is(last("spectrum").power, run.modes.spectrum.power.at(-1).at(-1));
  assert.is(last("density-map").density, run.history.densityMap.density.at(-1).at(-1));
  assert.is(last("quantities").value, run.quantities.rate);
  const arrays = unzipSync(readFileSync(join(folder, "result.npz")));
  for (const name of [
    "probe_tip_density",
    "probe_tip_distribution",
    "modes_amplitude",
    "spectrum",
    "history_density",
  ])
    assert.ok(`${name}.npy` in arrays, name);
  assert.match(
    renderReport(run),
    /Mode amplitudes[^]*Density at the probes[^]*Velocity distribution at tip/,
  );
});

test("a study takes a mode's frequency as a quantity", async () => {
  const study = await quantify({
    ...WAVE,
    endTime: 2,
    domain: { length: 1, cells: 64 },
    ions: [{ density: "1 + 1e-3*cos(2*pi*x)", velocity: "drift - 1e-3*cos(2*pi*x)" }],
    epsilon: 0,
    uncertain: { drift: { distribution: "uniform", min: 0, max: 0.2 } },
    quantities: { omega: { mode: 1, value: "frequency" } },
    output: { times: [1, 2] },
    uq: { candidates: 16, highFidelityRuns: 4, validationRuns: 4 },
  });
  within(study.quantities.omega.mean, 2 * Math.PI * (0.1 - 1), 0.02, "mean frequency");
  assert.match(renderReport(study), /frequency ω of mode 1/);
});

test("bad probes and modes are refused", async () => {
  for (const [more, pattern] of [
    [{ output: { probes: { tip: 1.5 } } }, /output.probes.tip is 1.5.*inside the box/],
    [{ output: { probes: { "../a": 0.5 } } }, /name a probe with/],
    [{ output: { modes: 8 } }, /16 cells hold 7 modes/],
    [{ output: { interval: 0 } }, /output.interval is 0/],
    [{ quantities: { a: { mode: 1, value: "rate" } } }, /a.value is "rate".*dampingRate/],
    [{ quantities: { a: { mode: 1, value: "frequency", at: 0 } } }, /a.at is 0/],
    [{ quantities: { a: { mode: 1, value: "frequency", from: 0.2, to: 0.1 } } }, /from < to/],
    [{ quantities: { a: { value: "frequency" } } }, /give .*field/],
  ])
    await refuses(() => parseScenario(Object.assign({}, WAVE, more)), pattern);
});

test.run();

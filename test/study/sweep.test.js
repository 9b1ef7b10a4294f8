import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { varyOf } from "../../src/cli/vary-flags.js";
import { inlineExecutor } from "../../src/executors/inline.js";
import { parseScenario, simulate, SolveError, sweep } from "../../src/index.js";
import { openRunStore, readResult, writeResult } from "../../src/io/index.js";
import { renderReport } from "../../src/plot/index.js";
import { readingRows } from "../../src/plot/reading-table.js";
import { figuresOf, reportOf } from "../../src/plot/report.js";
import { slimRun } from "../../src/study/slim-run.js";
import { INLINE } from "../support/inline.js";
import { within } from "../support/bounds.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

const WAVE = {
  epsilon: 0.1,
  endTime: "span",
  constants: { a: 0.2, span: 0.1 },
  domain: { length: 1, cells: 16 },
  ions: [{ density: "1 + a*cos(2*pi*x)" }],
  output: { times: [0, "endTime"] },
  quantities: {
    start: { field: "density", at: 0.5, time: 0 },
    peak: { field: "density", reduce: "max" },
    ions: { field: "density", reduce: "integral" },
  },
};
const run = (vary, options, scenario = WAVE) => sweep(scenario, { vary, ...INLINE, ...options });
const withoutCost = (result) => ({ ...result, cost: undefined });

test("a run computes its quantities, with errors from repetitions", async () => {
  const { quantities, quantityErrors, fields } = await simulate(WAVE);
  within(quantities.start, 0.8, 0.015, "density at the start");
  assert.is(quantities.peak, Math.max(...fields.density[1]));
  within(quantities.ions, 1, 1e-12, "integral");
  assert.is(quantityErrors, undefined);
  const noisy = await simulate({ ...WAVE, solver: { loading: "random", repetitions: 4 } });
  const cell = noisy.fields.density[1].indexOf(noisy.quantities.peak);
  assert.is(noisy.quantityErrors.peak, noisy.standardError.density[1][cell]);
});

test("each point of a grid is the run with those values, the last key fastest", async () => {
  const { kind, runs } = await run({ epsilon: [0.1, 0.01], "constants.a": [0.1, 0.3] });
  assert.is(kind, "sweep");
  assert.equal(runs[1].values, { epsilon: 0.1, "constants.a": 0.3 });
  for (const { values, result } of runs) {
    const constants = { ...WAVE.constants, a: values["constants.a"] };
    const alone = await simulate({ ...WAVE, epsilon: values.epsilon, constants });
    assert.equal(withoutCost(result), withoutCost(alone));
  }
});

test("constants and parameters go by their bare names, also in a checked scenario", async () => {
  const uncertain = { b: { distribution: "uniform", min: 0, max: 0.1 } };
  const checked = parseScenario({ ...WAVE, uncertain, ions: [{ density: "1 + b*sin(2*pi*x)" }] });
  const { runs, warnings } = await run({ span: [0.05], b: [0.01] }, {}, checked);
  assert.equal([runs[0].result.times, runs[0].result.parameters], [[0, 0.05], { b: 0.01 }]);
  assert.equal(warnings, []);
  const copied = await run({ epsilon: [1] }, {}, { ...checked });
  assert.is(copied.warnings[0].code, "settled-scenario");
});

test("a point that fails is named, and the others are written and read back", async () => {
  const result = await run({ "ions[0].density": [1, "cos(2*pi*x)", "=<b>", "2 + a"] });
  assert.equal(
    [result.runs, result.failures].map((list) =>
      list.map(({ values }) => values["ions[0].density"]),
    ),
    [
      [1, "2 + a"],
      ["cos(2*pi*x)", "=<b>"],
    ],
  );
  const folder = scratchFolder();
  await writeResult(result, folder);
  assert.equal(await readResult(folder), result);
  const rows = parse(readFileSync(join(folder, "sweep.csv")), { columns: true });
  assert.equal(
    rows.map((row) => row["ions[0].density"]),
    ["1", "cos(2*pi*x)", "'=<b>", "2 + a"],
  );
  assert.match(rows[1].failure, /may not be negative/);
  within(Number(rows[3].peak), 2.2, 1e-9, "the last row's peak");
  assert.not.match(renderReport(result), /<b>/);
});

test("a sweep resumes from its store, and a fault of the executor ends it", async () => {
  const store = await openRunStore(scratchFolder());
  let calls = 0;
  const failing = {
    ...inlineExecutor,
    run: (...args) =>
      ++calls > 2 ? Promise.reject(new SolveError("lost")) : inlineExecutor.run(...args),
  };
  const vary = { a: [0.1, 0.2, 0.3, 0.4] };
  await refuses(() => run(vary, { store, executor: failing }), /^lost$/, "SolveError");
  const { cost } = await run(vary, { store }).finally(() => store.close());
  assert.equal([cost.runs, cost.reusedRuns], [4, 2]);
});

test("a long sweep keeps a bounded part of each run", async () => {
  const whole = await simulate(WAVE);
  assert.equal(slimRun(whole, Infinity), { run: whole, omitted: [] });
  const { run: slim, omitted } = slimRun(whole, 100);
  assert.ok(omitted.includes("phaseSpace") && !slim.phaseSpace && whole.phaseSpace);
  assert.equal(slim.history.times, [0, 0.1]);
  assert.equal([slim.fields, slim.quantities], [whole.fields, whole.quantities]);
});

test("a sweep of a wall's potential in volts shows its energies, averages and distributions", async () => {
  const sheath = {
    plasma: { electronTemperature: 2, density: 1e14, ionMass: 40, length: 0.02 },
    endTime: 3,
    constants: { bias: "-10 V" },
    domain: { length: 1, cells: 32 },
    ions: [{ density: 1, velocity: 1.2 }],
    boundaries: {
      xMin: { kind: "open", inflow: [{ density: 1, velocity: 1.2 }] },
      xMax: { kind: "wall", potential: "bias" },
    },
    solver: { particles: 1024 },
  };
  const result = await run({ bias: ["-10 V", "-20 V"] }, {}, sheath);
  const folder = scratchFolder();
  await writeResult(result, folder);
  const rows = parse(readFileSync(join(folder, "sweep-si.csv")), { columns: true });
  assert.is(rows[1]["bias (V)"], "-20");
  [10, 20].forEach((fall, i) =>
    within(rows[i]["xMax_meanEnergy (eV)"], 1.44 + fall, 0.01, "impact energy"),
  );
  const titles =
    /xMax_meanEnergy against bias[^]*bias \(V\)[^]*Energy of ions at xMax[^]*Density, averaged/;
  assert.match(renderReport(result), titles);
  const { walls } = slimRun(result.runs[0].result, 0).run;
  within(
    walls.xMax.distribution.flux.reduce((a, b) => a + b),
    walls.xMax.ionFlux,
    1e-9,
    "flux",
  );
});

test("values in several units of one kind are numbers in the table and on the axis", async () => {
  const plasma = { electronTemperature: 2, density: 1e14, ionMass: 40, length: 0.02 };
  const drifting = {
    ...WAVE,
    epsilon: undefined,
    plasma,
    ions: [{ density: 1 }],
    quantities: { flow: { field: "velocity", at: 0.5 } },
  };
  const table = async (values) => {
    const result = await run({ "ions[0].velocity": values }, {}, drifting);
    const folder = scratchFolder();
    await writeResult(result, folder);
    const drawn = [...figuresOf(reportOf(result))[0].rows()].slice(1).map(([x]) => x);
    return [parse(readFileSync(join(folder, "sweep.csv"))).map(([cell]) => cell), drawn];
  };
  assert.equal(await table([0, "1.1 km/s", "400 m/s"]), [
    ["ions[0].velocity (km/s)", "0", "1.1", "0.4"],
    [0, 0.4, 1.1],
  ]);
  assert.equal((await table([0.5, "400 m/s"]))[0], ["ions[0].velocity", "0.5", "400 m/s"]);
});

test("bad sweeps are refused before any run", async () => {
  const executor = { ...inlineExecutor, run: () => assert.unreachable() };
  const many = Array.from({ length: 101 }, (_, i) => i);
  for (const [vary, pattern] of [
    [undefined, /vary is undefined/],
    [{ epsilon: 0.1 }, /give a list/],
    [{ epsilon: [1, 1] }, /listed twice/],
    [{ epsilon: [NaN] }, /finite/],
    [{ epsilon: many, a: many }, /10201 points; the limit is 10000/],
    [{ epsilom: [1, 2] }, /Every point.*epsilom.*epsilon/],
    [{ "constants.spam": [1, 2] }, /No formula uses constants.spam.*span/],
    [{ a: [1], "constants.a": [2] }, /set the same value/],
    [{ "domain.cells": [1e6], a: many }, /the limit is 50000000/],
  ])
    await refuses(() => run(vary, { executor }), pattern);
});

test("--vary takes lists, ranges, units and formulas", async () => {
  const values = (text) => varyOf([`k=${text}`]).k;
  assert.equal(values("0.1:0.3:5"), [0.1, 0.15, 0.2, 0.25, 0.3]);
  assert.equal(values("-0.1:0.2:4"), [-0.1, 0, 0.1, 0.2]);
  assert.equal(values("0, 1e-3:1:4:log"), [0, 0.001, 0.01, 0.1, 1]);
  assert.equal(values("-10 V:-50 V:3"), ["-10 V", "-30 V", "-50 V"]);
  assert.equal(values("1:2 cm^-3:2"), ["1 cm^-3", "2 cm^-3"]);
  assert.equal(values("max(x, 1),[8,8],dvm"), ["max(x, 1)", [8, 8], "dvm"]);
  for (const text of ["", "1,", "0:1", "0:1:0.1", "0:1:3:log", "1 V:2 kV:3", "0:1:99999999999"])
    await refuses(() => values(text), /--vary is|the limit is/);
  const end = fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 1000);
  fc.assert(
    fc.property(end, end, fc.integer({ min: 2, max: 50 }), (from, to, count) => {
      fc.pre(from !== to);
      const got = values(`${from}:${to}:${count}`);
      const gap = (value, i) => Math.abs(value - from - ((to - from) * i) / (count - 1));
      return got.length === count && got.every((value, i) => gap(value, i) < 1e-9);
    }),
    { seed: 1 },
  );
});

test("a poor fit is marked in the table and the figure, and its cause is named", async () => {
  const scenario = {
    epsilon: 0.1,
    endTime: 1,
    domain: { length: 1, cells: 32 },
    solver: { particles: 512 },
    ions: [{ density: "1 + 0.01*sin(2*pi*x)" }],
    quantities: { f: { mode: 1, value: "frequency" } },
  };
  const result = await run({ "domain.length": [1, 2] }, {}, scenario);
  assert.match(result.warnings[0].message, /does not excite it. The strongest is mode 2/);
  const [, [good], [poor]] = readingRows(result.runs.map((each) => each.result));
  assert.match(good, /^5\.\d+ ± /);
  assert.match(poor, /^[^±]+ \(poor fit\)$/);
  const [header, ...rows] = figuresOf(reportOf(result))[0].rows();
  const column = (label) =>
    rows.map((row) => row[header.findLastIndex((text) => text.startsWith(label))]);
  const [first, second] = result.runs.map((each) => each.result.quantities.f);
  assert.is(column("poor fit")[0], second);
  assert.equal(column("measured:").filter(Number.isFinite), [first]);
});

test.run();

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createPool } from "../../src/executors/thread-pool.js";
import { fit, parseScenario, simulate } from "../../src/index.js";
import { openRunStore, readResult, readScenario, writeResult } from "../../src/io/index.js";
import { renderReport } from "../../src/plot/index.js";
import { holds, PROBES, probedDensity, range, wave } from "../support/fits.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";
import { uniform } from "../support/uq-models.js";

const QUICK = { candidates: 32, maxRuns: 16, samples: 800 };
const PLASMA = { electronTemperature: 2, density: 1e16, ionMass: 40, length: 0.05 };
const withoutCost = (result) => ({ ...result, cost: undefined });
const near = (values, expected) =>
  [values].flat().forEach((value, i) => {
    const wanted = [expected].flat()[i];
    assert.ok(Math.abs(value - wanted) <= 1e-9 * Math.abs(wanted), `${value} is not ${wanted}`);
  });

test("a wave's parameters are found, with the same bits on threads and from the store", async () => {
  const scenario = wave(48, { solver: { particles: 768, timeStep: 0.005 }, fit: QUICK });
  const truth = { a: 0.3, b: 0.15, shift: 0.05 };
  const value = Float64Array.from(await probedDensity(scenario, truth));
  scenario.title = "<img onerror=x>";
  scenario.measurements = [{ field: "density", x: PROBES, value, sigma: 0.01 }];
  const folder = scratchFolder();
  const store = await openRunStore(folder);
  const stages = new Set();
  const first = await fit(scenario, { store, onProgress: ({ stage }) => stages.add(stage) });
  const again = await fit(first.scenario, { store });
  await store.close();
  const executor = createPool({ threads: 3 });
  const threaded = await fit(scenario, { executor }).finally(() => executor.close());
  for (const [name, { mean, std }] of Object.entries(first.posterior)) {
    assert.ok(Math.abs(mean - truth[name]) < 0.3 * std && std < 0.02, `${name}: ${mean} ± ${std}`);
  }
  assert.ok(stages.has("sampling the posterior"));
  assert.is(again.cost.reusedRuns, again.cost.runs);
  assert.equal(withoutCost(again), withoutCost(first));
  assert.equal(withoutCost(threaded), withoutCost(first));

  await writeResult(first, folder, { formats: ["npz"] });
  assert.equal(await readResult(folder), first);
  const lines = readFileSync(join(folder, "samples.csv"), "utf8").trim().split("\n");
  assert.equal([lines[0], lines.length], ["a,b,shift", 801]);
  const array = unzipSync(readFileSync(join(folder, "result.npz")))["samples_b.npy"];
  assert.equal(new Float64Array(array.slice(-8 * 800).buffer), first.samples.b);
  const report = renderReport(first);
  for (const text of ["Posterior of shift", "a and b (r = ", "Measured density at t = 0.2"]) {
    assert.ok(report.includes(text), text);
  }
  assert.not.ok(report.includes("<img onerror"));
});

test("a probe's trace between the steps gives the sound wave of linear theory", async () => {
  const k = 2 * Math.PI;
  const frequency = k / Math.sqrt(1 + (0.1 * k) ** 2);
  // Just short of half a step late, where the nearest step would shift the phase by 0.025.
  const time = range(10).map((i) => 0.03 * i + 0.0047);
  const value = time.map((t) => 1 + 0.001 * Math.cos(k * 0.1 - frequency * t));
  const { posterior, verdict } = await fit({
    epsilon: 0.1,
    endTime: 0.3,
    domain: { length: 1, cells: 128 },
    ions: [
      {
        density: "1 + 0.001*cos(2*pi*x + phase)",
        velocity: `${(0.001 * frequency) / k}*cos(2*pi*x + phase)`,
      },
    ],
    uncertain: { phase: uniform(-0.5, 0.5) },
    solver: { timeStep: 0.01, particles: 1024 },
    uq: { method: "sampling" },
    measurements: [{ field: "density", x: 0.1, time, value, sigma: 1e-5 }],
    fit: { samples: 4000 },
  });
  assert.ok(Math.abs(posterior.phase.mean) < 0.005, `${posterior.phase.mean}`);
  assert.is(verdict.level, "good");
});

test("quantities, diagnostics, electric fields and shapes are compared in 2D", async () => {
  const scenario = {
    epsilon: 0.1,
    endTime: 0.05,
    domain: { length: [1, 2], cells: [8, 8] },
    ions: [{ density: "1 + a*sin(2*pi*x) + 0.1*sin(pi*y)" }],
    uncertain: { a: uniform(0.05, 0.4) },
    solver: { timeStep: 0.025, particles: 256 },
    output: { times: [0.025, 0.05] },
    quantities: { top: { field: "density", reduce: "max", time: 0.025 } },
    uq: { method: "sampling" },
    fit: QUICK,
  };
  const run = await simulate(scenario, { parameters: { a: 0.2 } });
  const cells = [9, 20, 43, 62];
  const place = {
    x: cells.map((cell) => run.axes.x[cell >> 3]),
    y: cells.map((cell) => run.axes.y[cell & 7]),
  };
  const pick = (row, factor = 1) => cells.map((cell) => factor * row[cell]);
  const measurements = [
    { quantity: "top", value: run.quantities.top },
    { field: "fieldEnergy", time: run.times, value: run.conserved.fieldEnergy },
    { field: "electricFieldY", ...place, value: pick(run.electricField[1][1]) },
    { field: "density", ...place, value: pick(run.fields.density[1], 7), arbitraryUnits: true },
  ].map((each) => ({ ...each, sigma: "0.1%" }));
  const { posterior, misfit } = await fit({ ...scenario, measurements });
  assert.ok(holds(posterior.a, 0.2) && posterior.a.std < 1e-3);
  assert.ok(misfit.chiSquare < 2, `${misfit.chiSquare}`);
});

test("a beam's energies, flux and mean density give its speed and the wall's bias", async () => {
  const [speed, bias, resolution] = [1.5, -3, 0.2];
  const arrival = speed ** 2 / 2 - bias;
  const energy = range(11).map((i) => 3 + 0.2 * i);
  const gaussian = (at) => Math.exp(-(((at - arrival) / resolution) ** 2) / 2);
  const value = energy.map((at) => (speed * gaussian(at)) / (resolution * Math.sqrt(2 * Math.PI)));
  const { posterior, verdict, warnings } = await fit({
    epsilon: 0.1,
    endTime: 2.5,
    domain: { length: 1, cells: 32 },
    ions: [{ density: 1, velocity: "u" }],
    boundaries: {
      xMin: { kind: "open", inflow: [{ density: 1, velocity: "u" }] },
      xMax: { kind: "wall", potential: "bias" },
    },
    uncertain: { u: uniform(1.3, 1.8), bias: uniform(-3.4, -2.4) },
    solver: { particles: 512 },
    quantities: { impact: { wall: "xMax", value: "meanEnergy" } },
    measurements: [
      { wall: "xMax", energy, resolution, value, sigma: 0.05 },
      { quantity: "impact", value: arrival, sigma: 0.05 },
      // One bin that holds the whole peak, and an empty one on each side.
      { wall: "xMax", energy: [2, 4, 6], value: [0, speed / 2, 0], sigma: 0.02 },
      { field: "density", average: true, x: [0, 0.1], value: [1, 1], sigma: 0.02 },
    ],
    fit: { candidates: 16, maxRuns: 20, samples: 800 },
  });
  assert.ok(holds(posterior.u, speed) && posterior.u.std < 0.03, JSON.stringify(posterior));
  assert.ok(holds(posterior.bias, bias) && posterior.bias.std < 0.05, JSON.stringify(posterior));
  assert.match(verdict.message, /The model explains the measurements/);
  assert.equal(warnings, []);
});

const measuring = (measurement, changes) =>
  parseScenario({ ...wave(16, changes), measurements: [measurement] }).measurements[0];
const DENSITY = { field: "density", x: [0.1, 0.2], value: [1, 2], sigma: 0.1 };

test("a jump in a fluid's response is not blamed on particles", async () => {
  const { verdict } = await fit({
    epsilon: 0,
    endTime: 0.01,
    domain: { length: 1, cells: 16 },
    solver: { method: "euler" },
    ions: [{ density: "1 + a + floor(2*a)" }],
    uncertain: { a: { distribution: "uniform", min: 0.1, max: 0.9 } },
    measurements: [{ field: "density", x: 0.5, value: 2, sigma: 0.02 }],
    fit: { candidates: 16, samples: 256 },
  });
  assert.match(verdict.message, /has no noise, so its response jumps/);
});

test("a measurement outside the box or the run, or without a positive sigma, is refused by name", async () => {
  for (const [changes, pattern] of [
    [{ x: [0.1, 1.2] }, /^measurements\[0\].x\[1\] is 1.2: that is outside the box, from 0 to 1/],
    [{ time: 0.3 }, /^measurements\[0\].time is 0.3: that is outside the run, from 0 to 0.2/],
    [{ time: [0, -1] }, /time\[1\] is -1: that is outside the run/],
    [{ sigma: 0 }, /^measurements\[0\].sigma is 0: use a standard deviation above 0/],
    [{ sigma: [1, -1] }, /sigma\[1\] is -1/],
    [{ sigma: "5%", value: [1, 0] }, /value\[1\] is 0, and so is that share/],
    [{ sigma: undefined }, /sigma is missing/],
    [{ x: [0.1] }, /x has 1 entries and value has 2/],
    [{ y: 0.1 }, /y is 0.1: the domain has one axis/],
    [{ field: "densty" }, /no such field.*density/],
    [{ quantity: "peak" }, /has field and quantity/],
    [{ energy: [1, 2] }, /energy is \[1,2\]: a measurement of a field takes/],
    [{ average: true }, /Add output.average/],
    [{ xUnit: "mm" }, /needs a \[plasma\] table/],
    [{ file: "probe.csv" }, /no file is read here/],
    [{ value: new Float64Array(1e6) }, /1 to 10000/],
    [{ field: undefined, x: undefined, wall: "xMax", energy: [1, 2] }, /the box is periodic/],
  ]) {
    await refuses(() => measuring(Object.assign({}, DENSITY, changes)), pattern);
  }
  await refuses(() => fit(wave(16)), /^measurements is missing/);
});

test("a unit stands on an entry or on all of them, and is applied once", async () => {
  const inSi = (measurement) => measuring(measurement, { epsilon: undefined, plasma: PLASMA });
  const { x, value, sigma, time } = inSi({
    field: "density",
    time: "endTime/2",
    x: [5, "2 cm", 50],
    xUnit: "mm",
    value: [1, 2, 3],
    valueUnit: "1e10 cm^-3",
    sigma: "1e15 m^-3",
  });
  near([...x, ...value, ...sigma, time], [0.1, 0.4, 1, 1, 2, 3, 0.1, 0.1, 0.1, 0.1]);
  const walls = { xMin: { kind: "mirror" }, xMax: { kind: "wall" } };
  const spectrum = { wall: "xMax", energy: [4, 8], energyUnit: "eV", value: [1, 2], sigma: 1 };
  const atWall = (valueUnit) =>
    measuring(
      { ...spectrum, valueUnit },
      { epsilon: undefined, plasma: PLASMA, boundaries: walls },
    );
  const unit = (1e16 * Math.sqrt((2 * 1.602176634e-19) / (40 * 1.66053906892e-27))) / 2;
  near(
    [...atWall("m^-2/s/eV").energy, ...atWall("cm^-2 s^-1 eV^-1").value],
    [2, 4, 1e4 / unit, 2e4 / unit],
  );
  await refuses(() => atWall("m^-2/s"), /give a flux per eV/);
  await refuses(() => inSi({ ...DENSITY, valueUnit: "eV" }), /valueUnit.*Give a density/);
  await refuses(() => inSi({ ...DENSITY, x: "6 cm" }), /outside the box, from 0 to 1 \(0.05 m\)/);
});

test("a table's columns are found by label, name or order, with the units of its header", async () => {
  const read = async (table, keys = {}) => {
    const measurements = [{ field: "density", file: "probe.csv", ...keys }];
    const scenario = { ...wave(16, { epsilon: undefined, plasma: PLASMA }), measurements };
    const folder = scratchFolder({ "probe.csv": table, "fit.json": JSON.stringify(scenario) });
    const [{ x, value, sigma }] = (await readScenario(join(folder, "fit.json"))).measurements;
    return [...x, ...value, ...sigma];
  };
  const expected = [0.1, 0.2, 1, 2, 0.1, 0.2];
  for (const [table, keys] of [
    ["error (cm^-3);n (m^-3);x (mm)\n1e9;1e16;5\n2e9;2e16;10\n"],
    ["0.1 1 0.1\n0.2 2 0.2\n"],
    ["x (cm),density (1e16 m^-3),sigma (%)\n0.5,1,10\n1,2,10\n"],
    ["x,density\n0.1,1\n0.2,2\n", { sigma: "10%" }],
    ["x,density,error (rel.)\n0.1,1,0.1\n0.2,2,0.1\n"],
    ["x,density (rel.),error (rel.)\n0.1,1,0.1\n0.2,2,0.2\n"],
    ["x,density,err_pct\n0.1,1,10\n0.2,2,10\n", { sigma: "err_pct" }],
    ["x,density,error 68%\n0.1,1,0.1\n0.2,2,0.2\n", { sigma: "error 68%" }],
    ["x,n (m^-3),error (cm^-3)\n0.1,1e16,1e9\n0.2,2e16,2e9\n", { valueUnit: 1e16 }],
    ["r,a,b,c\n5,9,1,0.1\n10,9,2,0.2\n", { x: "r", xUnit: "mm", value: 3, sigma: "c" }],
  ]) {
    near(await read(table, keys), expected);
  }
  await refuses(() => read("x,density,sigma\n0.1,1,1\n0.2,2,0\n"), /probe.csv.*line 3: sigma is 0/);
  await refuses(() => read("x,n (a.u.)\n0.1,1\n0.2,2\n", { sigma: 1 }), /set arbitraryUnits/);
  await refuses(() => read("x,density\n0.1,1\n0.2,2\n"), /choose the columns with sigma/);
  await refuses(() => read("x,n (eV)\n0.1,1\n0.2,2\n", { sigma: 1 }), /is not that of a density/);
  await refuses(
    () => read("x,I (mA),error (uA)\n0.1,1,5\n0.2,2,5\n0.3,1,5\n", { arbitraryUnits: true }),
    /column 3 is in "uA" and column 2 in "mA"/,
  );
  for (const trace of ["delay,density,error\n0.1,1,1\n0.2,2,1\n", "0.1 1\n0.2 2\n"]) {
    await refuses(() => read(trace, { x: 0.5 }), /choose the times with time =/);
  }
});

test("a table may hold a trace in time, or a wall's flux per eV", async () => {
  const folder = scratchFolder({
    "trace.csv": "# potential in mV\ntime (us),potential\n0,2000\n2,4000\n",
    "energies.csv": "Ion energy (eV)\tdΓ/dE (1e18 m⁻² s⁻¹ eV⁻¹)\n4\t1\n8\t3\n",
    "fit.json": JSON.stringify({
      ...wave(16, { epsilon: undefined, plasma: PLASMA }),
      boundaries: { xMin: { kind: "mirror" }, xMax: { kind: "wall" } },
      measurements: [
        { field: "potential", x: "1 cm", file: "trace.csv", sigma: 100 },
        { wall: "xMax", file: "energies.csv", sigma: 0.5 },
      ],
    }),
  });
  const [trace, spectrum] = (await readScenario(join(folder, "fit.json"))).measurements;
  const speed = Math.sqrt((2 * 1.602176634e-19) / (40 * 1.66053906892e-27));
  near(
    [trace.x, ...trace.time, ...trace.value, trace.sigma[0]],
    [0.2, 0, 4e-5 * speed, 1, 2, 0.05],
  );
  const flux = 200 / speed;
  near(
    [...spectrum.energy, ...spectrum.value, spectrum.sigma[0]],
    [2, 4, flux, 3 * flux, flux / 2],
  );
});

test.run();

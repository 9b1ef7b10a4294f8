import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSimulation, simulate } from "../support/inline.js";
import { gridOf } from "../../src/grid/grid.js";
import { resampler } from "../../src/grid/resample.js";
import { above, below, within } from "../support/bounds.js";
import { example } from "../support/examples.js";
import { modeOf, smoothWave } from "../support/waves.js";

const codes = (warnings) => warnings.map(({ code }) => code);
const box = (cells, ions, rest) => ({
  epsilon: 0.01,
  endTime: 0.02,
  domain: { length: Array.isArray(cells) ? cells.map(() => 1) : 1, cells },
  ions: [ions],
  ...rest,
});

async function startOf(scenario) {
  const live = await createSimulation(scenario);
  const start = { mass: live.conserved().mass, codes: codes(live.warnings()) };
  live.dispose();
  return start;
}

test("a warm wave is damped in 2D and 3D as it is in 1D, along any axis", async () => {
  const amplitude = async (cells, axis, ions) => {
    const length = cells.map((count) => count / 32);
    const run = await simulate({
      epsilon: 1e-4,
      endTime: 1.5,
      domain: { length, cells },
      ions: [ions(axis)],
    });
    assert.equal(run.warnings, []);
    const stride = cells.slice("xyz".indexOf(axis) + 1).reduce((a, b) => a * b, 1);
    return modeOf(Array.from({ length: 32 }, (_, j) => run.fields.density[0][j * stride])).cos;
  };
  for (const ions of [
    (s) => ({ density: `1 + 0.01*cos(2*pi*${s})`, temperature: 0.2 }),
    (s) => ({ density: 1, temperature: `0.2 + 0.01*cos(2*pi*${s})` }),
  ]) {
    const line = await amplitude([32], "x", ions);
    for (const [cells, axis] of [
      [[32, 4], "x"],
      [[4, 32], "y"],
      [[4, 4, 32], "z"],
    ]) {
      below(
        Math.abs((await amplitude(cells, axis, ions)) - line),
        2e-4,
        `${cells.length}D along ${String(axis)}`,
      );
    }
  }
});

test("too few velocities in 2D and 3D bring a warning", async () => {
  const ions = { density: "1 + 0.01*cos(2*pi*x)", temperature: 0.2 };
  for (const [cells, particles] of [
    [[16, 4], 64 * 128],
    [[16, 4, 4], 256 * 300],
  ]) {
    const start = await startOf(box(cells, ions, { endTime: 1.5, solver: { particles } }));
    assert.equal(start.codes, ["few-velocities"]);
  }
});

test("a layer of any thinness keeps its mass or is warned of, in every dimension", async () => {
  const layers = [
    (s, at, width) => `step(${s} - ${at})*step(${at + width} - ${s})/${width}`,
    (s, at, width) => `exp(-((${s} - ${at})/${width})^2)/(${width}*sqrt(pi))`,
    (s, at, width) => `if(abs(${s} - ${at}) < ${width}/2, 1/${width}, 0)`,
    (s, at, width) => `sech((${s} - ${at})/${width})^2/(2*${width})`,
  ];
  const property = fc.asyncProperty(
    fc.constantFrom([[32], "x"], [[16, 12], "y"], [[8, 8, 8], "z"]),
    fc.constantFrom(...layers),
    fc.integer({ min: 200, max: 800 }),
    fc.integer({ min: 15, max: 70 }),
    fc.constantFrom("ap-pic2", "euler"),
    async ([cells, axis], layer, place, thinness, method) => {
      const density = `1 + 0.5*sin(2*pi*x) + 0.2*${layer(axis, place / 1000, 10 ** (-thinness / 10))}`;
      const start = await startOf(box(cells, { density }, { solver: { method } }));
      const error = Math.abs(start.mass / 1.2 - 1);
      if (error > 0.03) assert.ok(start.codes.includes("mass-error"), `${density}: ${start.mass}`);
      if (error < 0.005) assert.not.ok(start.codes.includes("mass-error"), density);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 60) });
});

test("a spike in a table, a small ball and a thin jet are seen too", async () => {
  const profiles = { spike: { x: [0, 0.4, 0.40001, 0.40002, 1], value: [1, 1, 1e4, 1, 1] } };
  const ball = "1 + 1e6*step(0.003 - hypot(x - 0.3, y - 0.4, z - 0.6))";
  for (const scenario of [
    box(32, { density: "spike" }, { profiles }),
    box([8, 8, 8], { density: ball }),
  ]) {
    assert.equal(codes((await simulate(scenario)).warnings), ["unresolved-start", "mass-error"]);
  }
  const jet = await simulate(box(32, { density: 1, velocity: "exp(-((x - 0.3)/1e-4)^2)" }));
  assert.match(jet.warnings[0].message, /ions\[0\]\.velocity lies within cells/);
});

test("resolved starts bring no such warning", async () => {
  for (const name of ["blob-2d", "expansion", "shock", "soliton", "two-stream", "dispersion"])
    assert.equal(
      (await startOf(example(name))).codes.filter((code) => code !== "density-floor"),
      [],
      name,
    );
  assert.equal(
    (await startOf(box([16, 16], { density: "1 + step(x - 0.25)*step(0.75 - y)" }))).codes,
    [],
  );
});

test("dvm says when its velocity grid heats the cold side", async () => {
  const ions = { density: 1, temperature: "1e-3 + step(x - 0.5)" };
  const run = (velocityCells) =>
    simulate(box(16, ions, { solver: { method: "dvm", velocityCells }, output: { times: [0] } }));
  assert.equal(codes((await run(256)).warnings), ["unresolved-temperature"]);
  const fine = await run(1024);
  assert.equal(fine.warnings, []);
  within(fine.fields.temperature[0][4], 1e-3, 1e-6, "the cold side's temperature");
});

test("seconds and metres in place of the model's units are pointed out", async () => {
  const { warnings } = await simulate({
    endTime: 20e-6,
    plasma: { electronTemperature: 3, density: 1e16, ionMass: 39.948, length: 0.1 },
    domain: { length: 0.1, cells: 100 },
    ions: [{ density: "1 + 0.1*cos(20*pi*x)" }],
  });
  assert.equal(codes(warnings), ["frozen-run"]);
  assert.match(warnings[0].message, /7\.43e-10 s and 0\.01 m/);
});

test("energy warnings do not depend on the unit of density, nor on a drift", async () => {
  for (const density of [1e-9, 0.1, 1, 30, 1e9]) {
    const run = (size, solver, endTime) => {
      const ions = {
        density: `${density}*(1 + ${size}*cos(2*pi*x))`,
        velocity: solver.method ? 0 : 3,
      };
      return simulate(box(64, ions, { epsilon: 0.1 * Math.sqrt(density), endTime, solver }));
    };
    assert.equal((await run(1e-4, {}, 0.19)).warnings, [], `density ${density}`);
    assert.equal(
      (await run(1e-3, { precision: "single" }, 0.19)).warnings,
      [],
      `single, ${density}`,
    );
    assert.equal(codes((await run(1e-3, { method: "ap-pic" }, 2)).warnings), ["energy-drift"]);
  }
});

test("a live run says when it heats itself", async () => {
  const live = await createSimulation(smoothWave(1e-4, 100, { method: "pic", timeStep: 0.1 }));
  assert.equal(live.warnings(), []);
  live.step(40);
  assert.ok(codes(live.warnings()).includes("numerical-heating"));
  live.dispose();
});

test("the x–t map and dvm's phase space show no false wave, and lose no peak", async () => {
  const run = (density, solver) => simulate(box(4096, { density }, { endTime: 1e-3, solver }));
  const short = await run("1 + 0.1*cos(2*pi*250*x)", { method: "dvm", velocityCells: 32 });
  below(Math.abs(modeOf(short.history.densityMap.density[0], 6).cos), 1e-4, "mode 6 of the map");
  const { v, density } = short.phaseSpace;
  const columns = short.phaseSpace.x.map((_, i) =>
    density[0]
      .subarray(i * v.length, (i + 1) * v.length)
      .reduce((sum, f) => sum + f * (v[1] - v[0]), 0),
  );
  below(Math.abs(modeOf(columns, 6).cos), 5e-3, "mode 6 of phase space");
  const { history } = await run("1 + 10*exp(-((x - 0.5)/5e-4)^2)");
  const [row] = history.densityMap.density;
  within(
    row.reduce((a, b) => a + b) / row.length,
    history.conserved.mass[0],
    1e-12,
    "the map's mass",
  );
  above(Math.max(...row), 2, "the peak");
});

test("averaging onto any cells keeps the mean and a constant", () => {
  const cells = fc.integer({ min: 4, max: 40 });
  const kernel = fc.constantFrom("average", "smooth");
  const property = fc.property(cells, cells, cells, cells, kernel, (a, b, c, d, kind) => {
    const resample = resampler(gridOf({ length: [1, 2], cells: [a, b] }), [c, d], kind);
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    const values = Float64Array.from({ length: a * b }, (_, j) => 2 + Math.sin(j * j));
    within(mean(resample(values)), mean(values), 1e-12, "mean");
    assert.ok(resample(values.fill(3)).every((value) => Math.abs(value - 3) < 1e-12));
  });
  fc.assert(property, { seed: 1 });
});

test("a 2D run of a second or less has a history of ten steps or more", async () => {
  above((await simulate(example("blob-2d"))).history.times.length, 10, "frames");
});

test.run();

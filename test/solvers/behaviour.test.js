import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { simulate, SolveError } from "../support/inline.js";
import { above, below, rejection, within } from "../support/bounds.js";
import { distance, rms, smoothWave } from "../support/waves.js";

const METHODS = ["ap-pic2", "ap-pic", "pic", "dvm", "euler", "euler-poisson"];
const codes = (run) => run.warnings.map(({ code }) => code);
const box = (ions, rest) => ({
  epsilon: 0.05,
  endTime: 0.2,
  domain: { length: 1, cells: 32 },
  ions,
  ...rest,
});

function largestDrift(series) {
  return Math.max(...series.map((value) => Math.abs(value / series[0] - 1)));
}

test("energy holds to t = 15, long after the wave has broken", async () => {
  for (const [epsilon, bound] of [
    [0.1, 0.002],
    [1e-4, 0.02],
  ]) {
    const run = await simulate(
      smoothWave(epsilon, 100, {}, { endTime: 15, output: { history: 100 } }),
    );
    below(largestDrift(run.history.conserved.energy), bound, `energy drift at ε = ${epsilon}`);
    assert.equal(run.warnings, []);
  }
});

test("a small wave is stable at ten cells a step, where the classical scheme heats and says so", async () => {
  const wave = (method) =>
    simulate(
      box([{ density: "1 + 1e-3*sin(2*pi*x)" }], {
        epsilon: 1e-4,
        endTime: 20,
        domain: { length: 1, cells: 100 },
        solver: { method, timeStep: 0.1 },
      }),
    );
  const stable = await wave("ap-pic2");
  below(
    Math.max(...stable.history.densityMap.density.map((row) => Math.max(...row))),
    1.0011,
    "highest density",
  );
  below(largestDrift(stable.history.conserved.energy), 0.01, "energy drift at ten cells a step");
  const classical = await wave("pic");
  assert.match(
    classical.warnings.find(({ code }) => code === "numerical-heating").message,
    /timeStep/,
  );
});

test("a uniform plasma stays uniform, cold or warm, at rest or drifting", async () => {
  for (const method of METHODS) {
    for (const [epsilon, velocity, temperature] of [
      [0, 0, 0],
      [1e-4, 0.7, 0.2],
      [100, -3, 0],
    ]) {
      const run = await simulate(
        box([{ density: 2.5, velocity, temperature }], { epsilon, solver: { method } }),
      );
      below(rms(run.fields.density[0].map((n) => n - 2.5)), 1e-11, `${method} density`);
      below(
        rms(run.fields.potential[0].map((phi) => phi - Math.log(2.5))),
        1e-8,
        `${method} potential`,
      );
      assert.equal(
        codes(run).filter((code) => code !== "quasineutral-model"),
        [],
      );
    }
  }
});

test("a fast drift only carries the wave along", async () => {
  const rest = await simulate(smoothWave(1e-4, 100));
  const scenario = smoothWave(1e-4, 100);
  scenario.ions[0].velocity += " + 51.25";
  const moving = await simulate(scenario);
  const back = (row) => row.map((_, j) => row[(j + 25) % 100]);
  below(distance(back(moving.fields.density[0]), rest.fields.density[0]), 1e-9, "density");
  below(
    distance(
      back(moving.fields.velocity[0]).map((u) => u - 51.25),
      rest.fields.velocity[0],
    ),
    1e-9,
    "velocity",
  );
});

test("warm ions start with their density, flow and temperature profiles", async () => {
  const ions = [
    {
      density: "1 + 0.2*sin(2*pi*x)",
      velocity: "0.3*cos(2*pi*x)",
      temperature: "0.2 + 0.1*cos(2*pi*x)",
    },
  ];
  for (const [solver, bound] of [
    [{}, 1e-3],
    [{ method: "dvm" }, 1e-6],
    [{ loading: "random", particles: 400_000 }, 0.01],
  ]) {
    const { axes, fields } = await simulate(
      box(ions, {
        endTime: 0.01,
        domain: { length: 1, cells: 64 },
        solver,
        output: { times: [0] },
      }),
    );
    const cosine = (mean, size) => axes.x.map((x) => mean + size * Math.cos(2 * Math.PI * x));
    below(distance(fields.velocity[0], cosine(0, 0.3)), bound, "flow");
    below(distance(fields.temperature[0], cosine(0.2, 0.1)), bound, "temperature");
  }
});

test("ion pressure speeds up the fluid's sound to √(T + 1/(1 + ε²k²))", async () => {
  const frequency = 2 * Math.PI * Math.sqrt(0.5 + 1 / (1 + (0.1 * 2 * Math.PI) ** 2));
  const run = await simulate(
    box([{ density: "1 + 1e-4*cos(2*pi*x)", temperature: 0.5 }], {
      epsilon: 0.1,
      endTime: Math.PI / (2 * frequency),
      domain: { length: 1, cells: 400 },
      solver: { method: "euler-poisson" },
    }),
  );
  below(rms(run.fields.density[0].map((n) => n - 1)), 1e-6, "the wave a quarter period later");
});

test("dvm and the particle methods agree on warm ions after the wave has broken", async () => {
  const scenario = smoothWave(
    0.1,
    100,
    {},
    { endTime: 1, output: { phaseSpace: { velocityRange: [-3.5, 3.5], velocityCells: 40 } } },
  );
  scenario.ions[0].temperature = 0.1;
  const grid = await simulate({ ...scenario, solver: { method: "dvm" } });
  for (const solver of [
    {},
    { method: "pic" },
    { method: "ap-pic", timeStep: grid.scenario.solver.timeStep },
  ]) {
    const { fields, phaseSpace } = await simulate({ ...scenario, solver });
    const share = (a, b, level) => distance(a, b) / rms(b.map((value) => value - level));
    below(share(fields.density[0], grid.fields.density[0], 1), 0.05, "density against dvm");
    below(share(phaseSpace.density[0], grid.phaseSpace.density[0], 0), 0.05, "f against dvm");
  }
});

test("the penalty matches Newton to first order or better, also at a peak density of 10", async () => {
  for (const method of ["ap-pic", "dvm", "ap-pic2", "pic", "euler-poisson"]) {
    for (const density of ["1 + 0.5*sin(2*pi*x)", "5.5 + 4.5*sin(2*pi*x)"]) {
      const gap = async (timeStep) => {
        const run = (field) =>
          simulate(
            box([{ density, velocity: "0.4*cos(2*pi*x)" }], {
              epsilon: 0.01,
              endTime: 0.1,
              solver: { method, field, timeStep },
            }),
          );
        return distance(
          (await run("newton")).fields.density[0],
          (await run("penalty")).fields.density[0],
        );
      };
      above(Math.log2((await gap(1e-3)) / (await gap(5e-4))), 0.9, `${method} penalty order`);
    }
  }
});

test("the penalty does not heat a thin or a steep plasma", async () => {
  for (const method of ["ap-pic", "dvm"]) {
    for (const density of ["1e-3 + 1e-4*sin(2*pi*x)", "1 + 50*exp(-100*(x - 0.5)^2)"]) {
      const run = await simulate(
        box([{ density }], { epsilon: 1e-8, endTime: 0.5, solver: { method, field: "penalty" } }),
      );
      assert.not.ok(codes(run).includes("numerical-heating"), `${method} with ${density}`);
    }
  }
});

test("with default settings a Landau-damped wave stays away", async () => {
  const ions = [{ density: "1 + 0.1*sin(2*pi*x)", temperature: 1 }];
  const run = await simulate(
    box(ions, { epsilon: 0.01, endTime: 3, domain: { length: 1, cells: 64 } }),
  );
  below(rms(run.fields.density[0].map((n) => n - 1)), 0.007, "a tenth of the first wave");
  assert.equal(run.warnings, []);
});

test("phase space integrates to the density and the flow", async () => {
  const run = await simulate(smoothWave(0.1, 64));
  const { v, density } = run.phaseSpace;
  const moment = (power) =>
    run.axes.x.map(
      (_, i) =>
        v.reduce((sum, speed, j) => sum + speed ** power * density[0][i * v.length + j], 0) *
        (v[1] - v[0]),
    );
  within(
    moment(0).reduce((a, b) => a + b) / 64,
    run.conserved.mass[0],
    1e-12,
    "mass in phase space",
  );
  below(
    distance(
      moment(1),
      run.fields.density[0].map((n, j) => n * run.fields.velocity[0][j]),
    ),
    0.01,
    "current",
  );
});

test("the energy's parts and the field match a small wave's closed forms", async () => {
  const [size, epsilon, k] = [1e-3, 0.2, 2 * Math.PI];
  const run = await simulate(
    box([{ density: `1 + ${size}*cos(2*pi*x)`, velocity: 0.5 }], {
      epsilon,
      domain: { length: 1, cells: 400 },
      output: { times: [0] },
    }),
  );
  const potential = size / (1 + (epsilon * k) ** 2);
  within(run.conserved.momentum[0], 0.5, 1e-12, "momentum");
  within(run.conserved.kineticEnergy[0], 0.125, 1e-12, "kinetic energy");
  within(run.conserved.fieldEnergy[0], (epsilon * k * potential) ** 2 / 4, 1e-3, "field energy");
  within(run.conserved.electronEnergy[0], potential ** 2 / 4, 1e-3, "electron energy");
  within(run.chargeSeparation[0], (size - potential) / Math.SQRT2, 1e-3, "charge separation");
  below(
    distance(
      run.electricField[0][0],
      run.axes.x.map((x) => k * potential * Math.sin(k * x)),
    ),
    1e-6,
    "field",
  );
});

test("each kind of doubt brings a warning with its remedy", async () => {
  const cases = [
    ["few-particles", /solver\.particles to 256/, smoothWave(0.1, 32, { particles: 64 })],
    ["energy-drift", /ap-pic2/, smoothWave(0.01, 50, { method: "ap-pic" }, { endTime: 2 })],
    [
      "density-floor",
      /epsilon above 0/,
      box([{ density: "step(x - 0.8)" }], { epsilon: 0, endTime: 0.01 }),
    ],
    [
      "velocity-range",
      /velocityRange/,
      box([{ density: "1 + 0.9*sin(2*pi*x)" }], {
        solver: { method: "dvm", velocityRange: [-0.4, 0.4] },
      }),
    ],
    ["quasineutral-model", /euler-poisson/, smoothWave(0.1, 32, { method: "euler" })],
    [
      "few-velocities",
      /particles to about/,
      box([{ density: "1 + 0.1*sin(2*pi*x)", temperature: 1 }], {
        endTime: 3,
        solver: { particles: 4096 },
      }),
    ],
    [
      "few-velocities",
      /random/,
      box([{ density: "1 + 0.01*sin(2*pi*x)", temperature: 0.2 }], {
        endTime: 2,
        domain: { length: [1, 1], cells: [16, 4] },
        solver: { particles: 16 * 4 * 128 },
      }),
    ],
    ["unresolved-start", /domain\.cells/, box([{ density: "1 + 0.5*sin(2*pi*29*x)" }])],
    [
      "single-precision",
      /double/,
      box([{ density: "1 + 1e-7*sin(2*pi*x)" }], { solver: { precision: "single" } }),
    ],
    [
      "density-unit",
      /write its unit/,
      box([{ density: 1e16 }], {
        epsilon: undefined,
        plasma: { electronTemperature: 3, density: 1e16, ionMass: 40, length: 1 },
      }),
    ],
    [
      "merged-populations",
      /ap-pic2/,
      box([{ density: 1, velocity: 1 }, { density: 1 }], { solver: { method: "euler-poisson" } }),
    ],
    ["merged-times", /timeStep/, smoothWave(0.1, 8, {}, { output: { times: [0.1, 0.101] } })],
    [
      "phase-space-range",
      /Widen/,
      smoothWave(0.1, 32, {}, { output: { phaseSpace: { velocityRange: [0, 1] } } }),
    ],
    ["repetitions-ignored", /Remove/, smoothWave(0, 32, { method: "euler", repetitions: 3 })],
  ];
  for (const [code, remedy, scenario] of cases) {
    const { warnings } = await simulate(scenario);
    assert.match(warnings.find((warning) => warning.code === code)?.message ?? "", remedy, code);
  }
});

test("an unstable step stops the explicit methods, with the time and a step to try", async () => {
  for (const method of ["euler", "euler-poisson", "dvm"]) {
    const error = await rejection(simulate(smoothWave(0.1, 100, { method, timeStep: 0.02 })));
    assert.instance(error, SolveError);
    assert.match(error.message, /failed at t = 0: .*smaller timeStep of 0\.00\d+/);
  }
});

test("any method on any grid keeps its mass and stays finite, vacuum included", async () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  const solver = fc.record({
    method: fc.constantFrom(...METHODS),
    shape: fc.constantFrom("nearest", "linear", "quadratic"),
    loading: fc.constantFrom("quiet", "random"),
    field: fc.constantFrom("newton", "penalty"),
    precision: fc.constantFrom("double", "single"),
    particles: fc.integer({ min: 500, max: 2000 }),
  });
  const property = fc.asyncProperty(
    solver,
    fc.integer({ min: 4, max: 41 }),
    fc.constantFrom(0, 1e-4, 0.1, 10),
    share,
    share,
    async (settings, cells, epsilon, depth, heat) => {
      const ions = [
        {
          density: `max(0, 1 + ${2 * depth}*sin(2*pi*x))`,
          velocity: "0.3*cos(2*pi*x)",
          temperature: heat < 0.5 ? 0 : heat,
        },
      ];
      const run = await simulate(
        box(ions, { epsilon, endTime: 0.1, domain: { length: 1, cells }, solver: settings }),
      );
      below(largestDrift(run.history.conserved.mass), 1e-12, "mass");
      assert.ok(Object.values(run.fields).every(([row]) => row.every(Number.isFinite)));
      assert.ok(run.fields.density[0].every((n) => n >= 0));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) });
});

test.run();

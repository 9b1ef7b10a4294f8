// Ends and sources beside the cases of theory: symmetries, budgets, empty boxes and bad input.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { below, rejection, within } from "../support/bounds.js";
import { createSimulation, simulate } from "../support/inline.js";
import { beam, codesOf, discharge, FLOATING, largestGap, line, mean } from "../support/sheaths.js";

const MIRROR = { kind: "mirror" };
const WALL = { kind: "wall" };
const box = (xMin, xMax, ions, changes) => ({
  epsilon: 0.03,
  endTime: 0.5,
  domain: line(32),
  boundaries: { xMin, xMax },
  ions,
  ...changes,
});

function isFinite(value) {
  if (typeof value === "number") return Number.isFinite(value);
  return typeof value !== "object" || value === null || Object.values(value).every(isFinite);
}

test("budgets close, and every number is finite, between any two ends", async () => {
  const end = (inward) =>
    fc.constantFrom(
      MIRROR,
      WALL,
      FLOATING,
      { kind: "wall", potential: "-8 + 4*sin(40*t)" },
      { kind: "wall", potential: "if(t < 0.2, 0, -60)" },
      { kind: "wall", potential: "6*sin(30*t)", capacitance: 0.1 },
      { kind: "open" },
      { kind: "open", inflow: [{ density: "1 + t", velocity: inward, temperature: 0.3 }] },
    );
  const cases = fc.record({
    xMin: end(1),
    xMax: end(-1),
    epsilon: fc.constantFrom(0, 1e-4, 0.03, 2, 100),
    density: fc.constantFrom(1, "step(x - 0.6)", "exp(-8*x)"),
    temperature: fc.constantFrom(0, 0.5),
    source: fc.constantFrom(
      undefined,
      { rate: "step(x - 0.3)*t" },
      { rate: "ne", temperature: 1, species: "heavy" },
    ),
    more: fc.constantFrom(
      {},
      { magneticField: [3, 0, 9] },
      { collisions: [{ kind: "elastic", meanFreePath: 0.2 }] },
    ),
    shape: fc.constantFrom("linear", "quadratic"),
  });
  const closes = async ({ xMin, xMax, epsilon, density, temperature, source, more, shape }) => {
    const run = await simulate(
      box(xMin, xMax, [{ density, temperature }], {
        epsilon,
        domain: line(16),
        solver: { particles: 512, shape },
        ...(source && { sources: [source] }),
        ...(source?.species && { species: { heavy: { mass: 5, charge: 2 } } }),
        ...more,
      }),
    );
    assert.ok(isFinite(run));
    const { ions, charge } = run.budgets;
    assert.is(ions.end, run.conserved.mass[0]);
    below(Math.abs(ions.residual), 1e-12, "ions");
    below(Math.abs(charge.residual), 1e-9 * (1 + epsilon ** 2), "charge");
    for (const { ionFlux, distribution } of Object.values(run.walls ?? {}))
      below(
        Math.abs(distribution.flux.reduce((sum, flux) => sum + flux) - ionFlux),
        1e-12,
        "the distribution's sum",
      );
  };
  await fc.assert(fc.asyncProperty(cases, closes), {
    seed: 1,
    numRuns: Number(process.env.CASES ?? 60),
  });
});

test("the budget of energy closes under a drive, and grounded walls draw nothing from outside", async () => {
  const driven = { kind: "wall", potential: "-5*sin(10*t)^2" };
  const { budgets } = await simulate(
    box(WALL, driven, [{ density: 1 }], {
      epsilon: 0.1,
      endTime: 1,
      domain: line(128),
      sources: [{ rate: 1 }],
      solver: { particles: 4096 },
    }),
  );
  below(Math.abs(budgets.energy.residual / budgets.energy.lost), 0.003, "energy");
  within(budgets.ions.gained, 1, 1e-12, "ions made");
  assert.is(budgets.charge.external, 0);
});

test("a mirrored scenario gives the mirrored result, also with unequal walls", async () => {
  const biased = { kind: "wall", potential: "-6 + 3*sin(20*t)", capacitance: 0.3 };
  const one = await simulate(box(WALL, biased, [{ density: "1 + x", velocity: "0.3*x" }]));
  const other = await simulate(box(biased, WALL, [{ density: "2 - x", velocity: "0.3*(x - 1)" }]));
  below(
    largestGap(one.fields.potential[0], other.fields.potential[0].toReversed()),
    1e-7,
    "potential",
  );
  within(one.walls.xMax.meanEnergy, other.walls.xMin.meanEnergy, 1e-7, "energy");
  within(one.walls.xMin.ionFlux, other.walls.xMax.ionFlux, 1e-7, "flux");
});

test("between mirrors, half a symmetric box equals the periodic whole", async () => {
  const ions = [{ density: "1 + 0.4*cos(pi*x)", velocity: "-1.5*sin(pi*x)" }];
  const solver = { timeStep: 0.01 };
  const half = await simulate(box(MIRROR, MIRROR, ions, { solver }));
  const whole = await simulate({
    epsilon: 0.03,
    endTime: 0.5,
    domain: { length: 2, cells: 64 },
    ions,
    solver,
  });
  for (const name of Object.keys(half.fields))
    below(largestGap(half.fields[name][0], whole.fields[name][0]), 1e-7, name);
});

test("a Maxwellian stays uniform between mirrors, and between two open ends", async () => {
  const warm = { density: 2, temperature: 1 };
  const closed = await simulate(
    box(MIRROR, MIRROR, [warm], { endTime: 2, solver: { particles: 4096 } }),
  );
  below(largestGap(closed.fields.density[0], Array(32).fill(2)), 1e-10, "between mirrors");
  const drifting = { ...warm, velocity: 0.4 };
  const open = { kind: "open", inflow: [drifting] };
  const { average, walls } = await simulate(
    box(open, open, [drifting], {
      endTime: 12,
      domain: line(16),
      output: { average: { from: 2 } },
    }),
  );
  below(largestGap(average.fields.density, Array(16).fill(2)), 0.02, "between open ends");
  within(mean(average.fields.temperature), 1, 0.01, "temperature");
  within(walls.xMax.ionFlux - walls.xMin.ionFlux, 0.8, 0.005, "net flux");
});

test("an empty start fills, and a drained box stays finite", async () => {
  const filled = await simulate(
    discharge(0.06311, 0.7923, 32, { ions: undefined, solver: { particles: 2000 } }),
  );
  within(filled.average.fields.electronDensity[0], 1, 0.015, "central density");
  assert.equal(codesOf(filled), []);
  const drained = await simulate(
    box(WALL, WALL, [{ density: 1, temperature: 1 }], { endTime: 12, solver: { particles: 2048 } }),
  );
  assert.is(drained.conserved.mass[0], 0);
  below(Math.abs(drained.budgets.energy.residual), 0.02, "energy");
  assert.equal(codesOf(drained), []);
});

test("a live run shows the ions of the whole step, and its particles do not pile up", async () => {
  const live = await createSimulation(discharge(0, 0.5, 16, { solver: { particles: 800 } }));
  for (const steps of [1, 7, 5 * live.totalSteps]) {
    live.step(steps);
    const { position, weight } = live.particles();
    within(
      weight.reduce((sum, part) => sum + part),
      live.conserved().mass,
      1e-12,
      "mass",
    );
    assert.ok(position[0].every((x) => x >= 0 && x <= 1));
    within(weight.length, 800, 0.3, "particles");
  }
  live.dispose();
});

test("doubtful runs say so, with a remedy", async () => {
  const solver = { particles: 512 };
  const drive = (frequency) => ({ potential: `-15 + 10*sin(2*pi*${frequency}*t)` });
  const gas = { collisions: [{ kind: "exchange", meanFreePath: 0.05 }], endTime: 30, solver };
  const cases = [
    ["not-steady", /rises by .* later endTime/, discharge(0, 2, 16, { endTime: 1, solver })],
    [
      "unresolved-sheath",
      /its potential changes .* domain\.cells = \d+/,
      beam(0.002, drive(40), 16, 1, { solver }),
    ],
    ["unresolved-sheath", /they collide/, discharge(0.003, 0.2, 16, gas)],
    [
      "unresolved-sheath",
      /they gyrate/,
      discharge(0.01, 0.2, 16, { magneticField: [20, 0, 20], solver }),
    ],
    [
      "grazing-field",
      /at 0\.29°/,
      discharge(0, 0.1, 16, { endTime: 1, magneticField: [0.1, 0, 20], solver }),
    ],
    [
      "wall-without-ions",
      /No ion has reached boundaries\.xMax/,
      box(MIRROR, FLOATING, [{ density: "step(0.2 - x)" }], { endTime: 0.05 }),
    ],
    [
      "wall-above-plasma",
      /smaller capacitance/,
      beam(0.05, { potential: "30*sin(44*t)", capacitance: 5 }, 16, 0.3, { solver }),
    ],
    ["wall-above-plasma", /Lower its potential/, beam(0.02, { potential: 10 }, 16, 1, { solver })],
    [
      "long-step",
      /solver\.timeStep = /,
      beam(0.05, { potential: -100 }, 32, 2, { solver: { ...solver, timeStep: 0.025 } }),
    ],
    [
      "long-step",
      /follow the drive/,
      beam(0, drive(20), 16, 1, { solver: { ...solver, timeStep: 0.025 } }),
    ],
    ["short-average", /only 2 of/, beam(0, drive(1), 16, 7, { solver })],
    [
      "distribution-range",
      /100% of the ions at xMax/,
      beam(0, { potential: -9 }, 16, 2, {
        solver,
        output: { distribution: { energyRange: [0, 5] } },
      }),
    ],
    [
      "unresolved-start",
      /sources\[0\]\.rate/,
      discharge(0, "exp(-((x - 0.3)/0.001)^2)", 16, { endTime: 1, solver }),
    ],
  ];
  for (const [code, message, scenario] of cases) {
    const { warnings } = await simulate(scenario);
    assert.match(
      warnings.find((warning) => warning.code === code)?.message ?? `no ${code}`,
      message,
    );
  }
  const transient = discharge(0, 2, 16, {
    endTime: 1,
    solver,
    output: { average: { steady: false } },
  });
  assert.equal(codesOf(await simulate(transient)), []);
  assert.equal(codesOf(await simulate(beam(1e-4, drive(3), 16, 6, { solver }))), []);
});

test("a drive that fills the box with its field is not taken for heating, at any phase", async () => {
  const drive = { potential: "-13*sin(2*pi*7.5*t)" };
  for (const history of [7, 2000]) {
    const run = await simulate(
      beam(0.13, drive, 32, 0.16, { solver: { particles: 512 }, output: { history } }),
    );
    assert.equal(
      codesOf(run).filter((code) => /heating|energy/.test(code)),
      [],
    );
  }
});

test("a grazing field warns until the grid resolves a gyroradius", async () => {
  const doubt = async (cells, magneticField) => {
    const changes = { endTime: 1, magneticField, solver: { particles: 512 } };
    const { warnings } = await simulate(discharge(0, 0.2, cells, changes));
    return warnings.find(({ code }) => code === "unresolved-presheath")?.message;
  };
  assert.match(await doubt(16, [1, 0, 6]), /spans 2\.6 cells.* domain\.cells = 73 /);
  assert.is(await doubt(73, [1, 0, 6]), undefined);
  assert.is(await doubt(16, [6, 0, 1]), undefined);
});

test("a formula that goes wrong at some time is refused with its key and that time", async () => {
  const cases = [
    [discharge(0, "0.5 - t", 16), /^sources\[0\]\.rate .* t = .* may not be negative/],
    [discharge(0, "ne - 0.9", 16), /^sources\[0\]\.rate .* ne = .* may not be negative/],
    [
      beam(0.02, { potential: "log(1 - t)" }, 16, 2),
      /^boundaries\.xMax\.potential .* NaN at t = 1/,
    ],
    [discharge(0, { rate: "step(0.2 - t)", replaceLosses: true }, 16), /cannot replace losses/],
    [
      box(MIRROR, { kind: "open", inflow: [{ density: 1, velocity: "1 + t" }] }, [{ density: 1 }]),
      /velocity below 0/,
    ],
  ];
  for (const [scenario, message] of cases) {
    const error = await rejection(simulate(scenario));
    assert.is(error.name, "InputError");
    assert.match(error.message, message);
  }
});

test("ions that pile up stop the run, with a remedy", async () => {
  const live = await createSimulation(
    box(MIRROR, MIRROR, undefined, {
      sources: [{ rate: 1 }],
      solver: { particles: 50_000, timeStep: 0.5 },
    }),
  );
  const error = await rejection(() => live.step(1000));
  live.dispose();
  assert.match(error.message, /grown to \d+ particles\. Give them a way out/);
});

test.run();

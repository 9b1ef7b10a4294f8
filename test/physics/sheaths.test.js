// Sheaths against other methods, with few particles. scripts/sheath-accuracy.js uses the defaults.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { above, below, within } from "../support/bounds.js";
import { converge, simulate } from "../support/inline.js";
import {
  ARGON,
  beam,
  beamPotential,
  codesOf,
  discharge,
  drivenSheath,
  dropOf,
  EMMERT,
  errorRatio,
  largestGap,
  line,
  plasmaAtRest,
  RF_SHEATH,
  selfBias,
  TONKS_LANGMUIR,
} from "../support/sheaths.js";

const few = (particles, solver) => ({ solver: { particles, ...solver } });

test("a beam's sheath converges at second order, and its ions arrive with the whole drop", async () => {
  const exact = beamPotential(0.073, -5);
  const errors = [];
  for (const cells of [50, 100]) {
    const run = await simulate(beam(0.073, { potential: -5 }, cells, 7, few(32 * cells)));
    errors.push(largestGap(run.average.fields.potential, run.axes.x.map(exact)));
    within(run.walls.xMax.meanEnergy, 0.72 + 5, 1e-3, "impact energy");
    assert.equal(run.warnings, []);
  }
  above(Math.log2(errors[0] / errors[1]), 1.9, "order");
});

test("one scheme gives Tonks and Langmuir's discharge at every Debye length", async () => {
  for (const { epsilon, rate, drop } of TONKS_LANGMUIR) {
    const run = await simulate(discharge(epsilon, rate, 100, few(4000)));
    const tolerance = epsilon >= 0.017 ? 0.005 : 0.03;
    within(
      run.average.fields.electronDensity[0],
      1,
      tolerance,
      `central density at ε = ${epsilon}`,
    );
    below(Math.abs(dropOf(run) - drop), 0.03, `drop at ε = ${epsilon}`);
    assert.equal(run.warnings, []);
  }
});

test("so do the classical method, single precision and the linear shape", async () => {
  const { epsilon, rate } = TONKS_LANGMUIR[0];
  for (const solver of [{ method: "pic" }, { precision: "single" }, { shape: "linear" }]) {
    const run = await simulate(discharge(epsilon, rate, 60, few(2400, solver)));
    within(run.average.fields.electronDensity[0], 1, 0.005, JSON.stringify(solver));
  }
});

test("a flux-weighted source gives Emmert's density", async () => {
  const { rate, temperature } = EMMERT[0];
  const source = { rate, temperature, fluxWeighted: true };
  const run = await simulate(discharge(0, source, 64, { endTime: 14, ...few(16_000) }));
  within(run.average.fields.electronDensity[0], 1, 0.02, "central density");
});

test("a plasma at rest leaves at the speed of sound, in as few steps at any bias", async () => {
  const steps = [];
  for (const epsilon of [0, 1e-5]) {
    for (const potential of [-5, -1000]) {
      const run = await simulate(plasmaAtRest(epsilon, potential, 200, few(12_800)));
      within(run.walls.xMax.ionFlux, 1 / Math.E, 0.02, "flux");
      // Ions fall by 1 to the sheath, and enter it with an energy of ½.
      below(Math.abs(run.walls.xMax.meanEnergy - (-potential - 0.5)), 0.02, "impact energy");
      steps.push(run.scenario.solver.timeStep);
    }
  }
  below(Math.max(...steps) / Math.min(...steps), 2, "ratio of steps");
});

test("mass, charge and the electrons' temperature set the flux and the floating drop", async () => {
  const [mass, charge, temperature] = [9, 2, 3];
  const sound = Math.sqrt((charge * temperature) / mass);
  const { walls } = await simulate(
    plasmaAtRest(0, 0, 100, {
      electrons: { temperature, massRatio: ARGON },
      species: { ions: { mass, charge } },
      boundaries: { xMin: { kind: "wall", floating: true }, xMax: { kind: "mirror" } },
    }),
  );
  const { ionFlux, electronFlux, potential } = walls.xMin;
  within(ionFlux, sound / Math.E, 0.02, "flux");
  within(electronFlux, charge * ionFlux, 0.01, "electron flux");
  const thermal = Math.sqrt((ARGON * temperature) / (2 * Math.PI));
  within(
    potential,
    temperature * Math.log((charge * sound) / Math.E / thermal),
    0.005,
    "potential",
  );
});

test("a driven sheath has the energies of a separate implementation, in two peaks", async () => {
  for (const { frequency, meanEnergy, energySpread } of RF_SHEATH) {
    const run = await simulate(drivenSheath(frequency, 100, few(3200)));
    const { distribution, ...wall } = run.walls.xMax;
    within(wall.meanEnergy, meanEnergy, 0.01, "mean energy");
    within(wall.energySpread, energySpread, 0.03, "spread");
    const near = (low, high) =>
      distribution.flux.filter(
        (_, i) => distribution.energy[i] > low && distribution.energy[i] < high,
      );
    const middle = Math.max(...near(meanEnergy - 1, meanEnergy + 1));
    above(
      Math.min(Math.max(...near(0, meanEnergy)), Math.max(...near(meanEnergy, 99))) / middle,
      2,
      "peaks",
    );
    assert.equal(run.warnings, []);
  }
});

test("an unresolved sheath follows a slow drive, with energies that fall on no comb", async () => {
  const run = await simulate(beam(0, { potential: "-15 + 10*sin(2*pi*5*t)" }, 16, 6));
  const { energySpread, distribution } = run.walls.xMax;
  within(energySpread, 10 / Math.SQRT2, 0.01, "spread");
  const inside = distribution.flux.filter((_, i) => Math.abs(distribution.energy[i] - 15.72) < 7);
  above(Math.min(...inside) / Math.max(...inside), 0.3, "the emptiest bin");
});

test("a wall behind a capacitor biases itself", async () => {
  const wall = { potential: "5*sin(2*pi*10*t)", capacitance: 0.5 };
  const { walls } = await simulate(beam(0, wall, 32, 6));
  below(Math.abs(walls.xMax.potential - selfBias(1.2, 1836.15, 5)), 0.1, "self-bias");
  within(walls.xMax.electronFlux, 1.2, 0.005, "no mean current");
});

test("between grounded walls the plasma floats, and ionisation finds its one steady rate", async () => {
  const run = await simulate({
    epsilon: 0,
    endTime: 5,
    domain: line(400),
    boundaries: { xMin: { kind: "wall" }, xMax: { kind: "wall" } },
    ions: [{ density: 1 }],
    sources: [{ rate: "ne", replaceLosses: true }],
    ...few(6400),
  });
  const { potential } = run.average.fields;
  below(
    Math.abs(potential[200] - Math.log(Math.sqrt(1836.15 / (2 * Math.PI)) / 0.487111)),
    0.03,
    "plasma potential",
  );
  // Harrison and Thompson's rate over the electron density is 0.572136 for a half-width of 1.
  within(run.walls.xMin.ionFlux, 0.572136, 0.03, "flux");
  within(run.conserved.mass[0], 1, 0.005, "ions");
});

test("standard errors match the scatter over 20 seeds", async () => {
  const runs = [];
  for (let seed = 1; seed <= 20; seed++) {
    const solver = { seed, loading: "random", particles: 1024 };
    runs.push(
      await simulate(
        discharge(0, 0.5, 16, {
          endTime: 40,
          solver,
          output: { average: { from: 16 }, phaseSpace: false, history: 1 },
        }),
      ),
    );
  }
  const ratios = ["ionFlux", "potential", "meanEnergy", "energySpread"].map((name) =>
    errorRatio(
      runs,
      ({ walls }) => walls.xMax[name],
      ({ walls }) => walls.xMax.standardError[name],
    ),
  );
  ratios.push(
    errorRatio(
      runs,
      ({ average }) => average.fields.density[4],
      ({ average }) => average.standardError.density[4],
    ),
  );
  for (const ratio of ratios)
    below(Math.max(ratio, 1 / ratio), 1.5, "stated error against scatter");
});

test("converge follows the averaged fields and the wall's values", async () => {
  const run = await converge(beam(0.073, { potential: -5 }, 20, 6, few(320)));
  const { order, error } = run.convergence;
  above(order.potential, 1.7, "order");
  const truth = Math.abs(run.walls.xMax.meanEnergy - 5.72);
  above(error["xMax.meanEnergy"] / truth, 0.7, "estimated over true error");
  below(error["xMax.meanEnergy"] / truth, 2, "estimated over true error");
  assert.equal(codesOf(run), []);
});

test("converge follows the angle at a wall, if ions have one", async () => {
  const changes = { endTime: 4, magneticField: [1, 0, 4], ...few(256) };
  const { error } = (await converge(discharge(0, 0.2, 8, changes))).convergence;
  above(error["xMax.meanAngle"], 1, "degrees of error on two cells a gyroradius");
});

test.run();

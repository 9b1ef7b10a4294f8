import { test } from "uvu";
import * as assert from "uvu/assert";
import { above, below, within } from "../support/bounds.js";
import { example } from "../support/examples.js";
import { createSimulation, simulate } from "../support/inline.js";
import {
  ARGON_MOBILITY,
  codesOf,
  discharge,
  driftTube,
  dropOf,
  largestGap,
  line,
  mean,
  mobilityOf,
  obliqueSheath,
} from "../support/sheaths.js";

test("a wave in two species has the frequency and the damping of kinetic theory", async () => {
  const scenario = example("two-species-wave");
  const { quantities } = await simulate({ ...scenario, solver: { particles: 64 * 2 * 400 } });
  within(quantities.frequency, 2 * Math.PI * 0.84403, 0.01, "frequency");
  within(quantities.dampingRate, 2 * Math.PI * 0.05685, 0.05, "damping");
});

test("a mass of 4 and a charge of 2 give the rescaled run, in every dimension", async () => {
  // The charge density and the potential are the same, and speeds are √(Z/m) as large.
  const speed = Math.sqrt(2 / 4);
  for (const cells of [[32], [12, 8], [8, 4, 4]]) {
    const wave = (density, unit, temperature, changes) => ({
      epsilon: 0.05,
      endTime: 0.2 / unit,
      domain: { length: cells.map(() => 1), cells },
      ions: [
        {
          density: `${density}*(1 + 0.3*sin(2*pi*x))`,
          velocity: cells.map(() => `${unit}*(0.5 + 0.2*cos(2*pi*x))`),
          temperature,
        },
      ],
      solver: { particles: 32 * cells.reduce((a, b) => a * b) },
      ...changes,
    });
    const plain = await simulate(wave(1, 1, 0.1));
    const heavy = await simulate(
      wave(0.5, speed, 0.2, { species: { ions: { mass: 4, charge: 2 } } }),
    );
    const { density, potential, temperature } = heavy.species.ions.fields;
    below(largestGap(potential[0], plain.fields.potential[0]), 1e-10, "potential");
    below(
      largestGap(
        density[0].map((n) => 2 * n),
        plain.fields.density[0],
      ),
      1e-10,
      "density",
    );
    below(
      largestGap(
        temperature[0].map((t) => t / 2),
        plain.fields.temperature[0],
      ),
      1e-10,
      "temperature",
    );
    within(heavy.conserved.energy[0], plain.conserved.energy[0], 1e-10, "energy");
  }
});

test("a population split between two species that are alike moves as one", async () => {
  const ions = { density: "0.5 + 0.2*sin(2*pi*x)", velocity: 0.7 };
  const base = { epsilon: 0, endTime: 0.3, domain: line(32), electrons: { temperature: 2 } };
  const one = await simulate({ ...base, ions: [ions, ions] });
  const two = await simulate({
    ...base,
    species: { twin: {} },
    ions: [ions, { ...ions, species: "twin" }],
  });
  below(largestGap(two.fields.potential[0], one.fields.potential[0]), 1e-10, "potential");
  below(
    largestGap(
      two.fields.potential[0],
      two.fields.density[0].map((n) => 2 * Math.log(n)),
    ),
    1e-7,
    "Boltzmann's law",
  );
  assert.equal(Object.keys(two.phaseSpace.species), ["ions", "twin"]);
});

test("ions of two masses from one cold source reach the wall with the same energies", async () => {
  const sources = [{ rate: 0.2 }, { rate: 0.2, species: "heavy" }];
  const changes = {
    endTime: 24,
    species: { heavy: { mass: 4 } },
    sources,
    solver: { particles: 4000 },
  };
  const { ionFlux, species } = (await simulate(discharge(0.02, 0, 40, changes))).walls.xMax;
  within(species.heavy.meanEnergy, species.ions.meanEnergy, 0.003, "mean energy");
  within(species.heavy.energySpread, species.ions.energySpread, 0.01, "spread");
  within(species.heavy.ionFlux + species.ions.ionFlux, ionFlux, 1e-12, "flux");
});

test("a wave across the field rings at the hybrid frequency", async () => {
  for (const [field, epsilon] of [
    [10, 0.05],
    [40, 0],
  ]) {
    const live = await createSimulation({
      epsilon,
      endTime: 2,
      magneticField: [0, 0.6 * field, 0.8 * field],
      domain: line(64),
      ions: [{ density: 1, velocity: "1e-3*cos(2*pi*x)" }],
      solver: { particles: 1024 },
    });
    const zeros = [];
    for (let last = 1; live.stepsTaken < live.totalSteps; live.step()) {
      const [flow] = live.fields().velocity;
      if (flow * last < 0) zeros.push(live.time - (live.timeStep * flow) / (flow - last));
      last = flow;
    }
    live.dispose();
    const square = 4 * Math.PI ** 2;
    const frequency = (Math.PI * (zeros.length - 1)) / (zeros.at(-1) - zeros[0]);
    within(
      frequency,
      Math.sqrt(field ** 2 + square / (1 + epsilon ** 2 * square)),
      0.005,
      "frequency",
    );
  }
});

test("ions gyrate the way that the Lorentz force turns them, and keep their energy", async () => {
  const ring = (endTime, magneticField, solver) =>
    simulate({
      epsilon: 0,
      endTime,
      magneticField,
      domain: line(8),
      species: { ions: { mass: 6, charge: 3 } },
      ions: [{ density: 1, velocity: [1, 0, 0.5] }],
      solver,
    });
  const { fields } = await ring(Math.PI / 4, [0, 0, 4]);
  below(
    largestGap(
      [fields.velocity[0][3], fields.velocityY[0][3], fields.velocityZ[0][3]],
      [0, -1, 0.5],
    ),
    0.005,
    "a quarter turn",
  );
  within((await ring(40, [3, 4, 5])).conserved.kineticEnergy[0], 3.75, 1e-12, "energy");
  within(
    (await ring(40, [3, 4, 5], { precision: "single" })).conserved.kineticEnergy[0],
    3.75,
    1e-5,
    "in single precision",
  );
});

test("an oblique field hardly changes the floating drop, and ions enter the sheath at the sound speed", async () => {
  const solver = { particles: 3200 };
  const normal = await simulate(obliqueSheath(90, 100, { solver }));
  const oblique = await simulate(obliqueSheath(20, 100, { solver }));
  below(Math.abs(dropOf(oblique) - dropOf(normal)), 0.3, "change of the drop");
  const { velocity, density, electronDensity } = oblique.average.fields;
  const sheath = density.findIndex((ions, j) => electronDensity[j] < 0.5 * ions);
  above(velocity[sheath], 1, "normal speed in the sheath's first cell");
  assert.is(normal.walls.xMax.meanAngle < 1e-6 && oblique.walls.xMax.meanAngle > 20, true);
});

const gasBox = (changes) => ({
  epsilon: 10,
  domain: { length: 100, cells: 8 },
  ions: [{ density: 1, velocity: 1 }],
  output: { phaseSpace: false },
  ...changes,
});

test("a drift decays at the collision frequency, however long the step", async () => {
  for (const [kind, rate] of [
    ["exchange", 1],
    ["elastic", 0.5],
  ]) {
    for (const timeStep of [0.01, 1]) {
      const solver = { timeStep, particles: 300_000 };
      const run = await simulate(
        gasBox({ endTime: 1, collisions: [{ kind, frequency: 1 }], solver }),
      );
      within(
        run.conserved.momentum[0],
        100 * Math.exp(-Number(rate)),
        0.01,
        `${kind} at νΔt = ${timeStep}`,
      );
    }
  }
});

test("ions relax to the gas's temperature and to its Maxwellian, whatever the masses", async () => {
  for (const kind of ["exchange", "elastic"]) {
    const live = await createSimulation(
      gasBox({
        endTime: 12,
        species: { ions: { mass: 2 } },
        gas: { mass: 3, temperature: 0.3 },
        collisions: [{ kind, frequency: 2 }],
        solver: { particles: 40_000 },
      }),
    );
    live.step(live.totalSteps);
    for (const component of live.particles().velocity) {
      const variance = mean(component.map((v) => v * v));
      within(2 * variance, 0.3, 0.025, `temperature after ${kind}`);
      within(mean(component.map((v) => v ** 4)) / variance ** 2, 3, 0.03, "kurtosis");
    }
    live.dispose();
  }
});

test("in an even field the drift is that of theory at νΔt of 0.1 and 1", async () => {
  for (const timeStep of [0.001, 0.01]) {
    const { average } = await simulate({
      epsilon: 1e4,
      endTime: 0.2,
      domain: line(8),
      electrons: { balance: "reservoir" },
      boundaries: {
        xMin: { kind: "wall", potential: -10 },
        xMax: { kind: "wall", potential: -30 },
      },
      ions: [{ density: 1 }],
      collisions: [{ kind: "exchange", frequency: 100 }],
      solver: { timeStep, particles: 20_000 },
      output: { average: { from: 0.08 } },
    });
    within(mean(average.fields.velocity.slice(3, 6)), 20 / 100, 0.015, "drift");
  }
});

test("Phelps' cross sections give argon's measured mobility", async () => {
  const run = await simulate({ ...driftTube(100), solver: { particles: 4000 } });
  within(mobilityOf(run, 100), ARGON_MOBILITY[100], 0.05, "mobility");
});

test("an energy beyond a table of cross sections warns", async () => {
  const table = (highest) => ({ energy: [0, highest], value: [1, 1], frame: "laboratory" });
  const run = (highest) =>
    simulate(
      gasBox({
        endTime: 1,
        gas: { density: 1 },
        collisions: [{ kind: "exchange", crossSection: table(highest) }],
      }),
    );
  assert.equal(codesOf(await run(0.4)), ["cross-section-range"]);
  const covered = await run(0.6);
  assert.equal(codesOf(covered), []);
  within(covered.conserved.momentum[0], 100 / Math.E, 0.05, "decay at nσv");
});

test.run();

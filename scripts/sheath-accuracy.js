// The figures of docs/accuracy.md for walls, a gas and a magnetic field, with default settings.
// Usage: node scripts/sheath-accuracy.js [errors]. With `errors`, only those of the standard errors.
import { simulate } from "ionwave";
import { printTable } from "../bench/measure.js";
import * as cases from "../test/support/sheaths.js";

const { beam, discharge, dropOf, line } = cases;
const percent = (value, expected) => `${(100 * (value / expected - 1)).toFixed(2)}%`;
const each = (list, work) => Promise.all(list.map(work));
const alone = (scenario) => simulate(scenario, { threads: 1 });

async function beams() {
  const exact = cases.beamPotential(0.073, -5);
  const rows = await each([50, 100, 200], async (cells) => {
    const { average, axes, walls } = await alone(beam(0.073, { potential: -5 }, cells, 8));
    const error = cases.largestGap(average.fields.potential, axes.x.map(exact));
    return [String(cells), error, walls.xMax.meanEnergy / 5.72 - 1];
  });
  printTable(
    "A beam into a resolved sheath",
    ["Cells", "Largest error in φ", "Impact energy"],
    rows,
  );
}

async function discharges() {
  const cold = await each(cases.TONKS_LANGMUIR, async ({ epsilon, rate, drop }) => {
    const run = await alone(discharge(epsilon, rate, 200));
    const { ions, charge, energy } = run.budgets;
    const budgets = [ions, charge, energy].map(({ residual, lost }) => Math.abs(residual / lost));
    return [
      `ε = ${epsilon}`,
      percent(run.average.fields.electronDensity[0], 1),
      dropOf(run) - drop,
      ...budgets,
    ];
  });
  const warm = await each(cases.EMMERT, async ({ temperature, rate }) => {
    const { average } = await alone(discharge(0, { rate, temperature, fluxWeighted: true }, 200));
    return [
      `Emmert, T = ${temperature}`,
      percent(average.fields.electronDensity[0], 1),
      "",
      "",
      "",
      "",
    ];
  });
  printTable(
    "Discharges",
    ["", "Central density", "Drop", "Ions' budget", "Charge", "Energy"],
    [...cold, ...warm],
  );
}

async function walls() {
  const rows = [];
  for (const epsilon of [0, 1e-5]) {
    for (const potential of [-5, -1000]) {
      const run = await alone(cases.plasmaAtRest(epsilon, potential, 200));
      const steps = Math.round(0.6 / run.scenario.solver.timeStep);
      rows.push([
        `Flux from rest, ε = ${epsilon}, wall at ${potential}, ${steps} steps`,
        percent(run.walls.xMax.ionFlux, 1 / Math.E),
      ]);
    }
  }
  await each(cases.RF_SHEATH, async ({ frequency, meanEnergy, energySpread }) => {
    const { xMax } = (await alone(cases.drivenSheath(frequency, 200))).walls;
    rows.push([
      `RF at ${frequency}: mean energy, spread`,
      `${percent(xMax.meanEnergy, meanEnergy)}, ${percent(xMax.energySpread, energySpread)}`,
    ]);
  });
  const biased = await alone(beam(0, { potential: "5*sin(2*pi*10*t)", capacitance: 0.5 }, 200, 6));
  rows.push(["Self-bias", biased.walls.xMax.potential - cases.selfBias(1.2, 1836.15, 5)]);
  const grounded = await alone(
    discharge(0, 2 * 0.487111, 200, {
      boundaries: { xMin: { kind: "wall" }, xMax: { kind: "wall" } },
    }),
  );
  rows.push([
    "Plasma potential between grounded walls",
    grounded.average.fields.potential[100] - cases.TONKS_LANGMUIR[3].drop,
  ]);
  printTable("Walls", ["", "Error"], rows);
}

async function gasAndField() {
  const mobilities = await each(
    Object.entries(cases.ARGON_MOBILITY),
    async ([townsend, measured]) => [
      townsend,
      percent(cases.mobilityOf(await alone(cases.driftTube(townsend)), townsend), measured),
    ],
  );
  printTable("Argon's mobility", ["Td", "Against measurement"], mobilities);
  const oblique = await each([90, 30, 10], async (degrees) => {
    const run = await alone(cases.obliqueSheath(degrees, 200, { epsilon: 0.002 }));
    const { velocity, velocityY, velocityZ, density, electronDensity } = run.average.fields;
    const j = density.findIndex((ions, cell) => electronDensity[cell] < 0.9 * ions);
    return [
      String(degrees),
      dropOf(run),
      Math.hypot(velocity[j], velocityY[j], velocityZ[j]),
      velocity[j],
      velocity.at(-1),
    ];
  });
  printTable(
    "An oblique field",
    ["Degrees", "Drop", "Speed where nₑ < 0.9 n", "Its normal part", "Normal, last cell"],
    oblique,
  );
}

async function errors() {
  const late = { endTime: 30, output: { average: { from: 15 } } };
  const warmInflow = {
    xMin: { kind: "open", inflow: [{ density: 1, velocity: 1.5, temperature: 0.1 }] },
    xMax: { kind: "wall", potential: "-8 + 5*sin(2*pi*3*t)" },
  };
  const scenarios = {
    "Cold source, ε = 0": discharge(0, 0.5, 40, late),
    "Cold source, ε = 0.03": discharge(0.03, 0.6, 40, late),
    "Random loading": discharge(0, 0.5, 40, { ...late, solver: { loading: "random" } }),
    "Warm source": discharge(0, { rate: 0.7, temperature: 0.5, fluxWeighted: true }, 24, late),
    Collisions: discharge(0, 0.4, 24, {
      ...late,
      collisions: [{ kind: "exchange", frequency: 2 }],
    }),
    "Warm inflow, RF": beam(0.05, {}, 24, 12, { boundaries: warmInflow, domain: line(24) }),
  };
  const names = ["ionFlux", "electronFlux", "meanEnergy", "energySpread"];
  const rows = [];
  for (const [name, scenario] of Object.entries(scenarios)) {
    const runs = [];
    for (let seed = 1; seed <= 20; seed += 2)
      runs.push(
        ...(await each([seed, seed + 1], (one) =>
          alone({ ...scenario, solver: { ...scenario.solver, seed: one } }),
        )),
      );
    const ofWalls = names.map((value) =>
      cases.errorRatio(
        runs,
        ({ walls: { xMax } }) => xMax[value],
        ({ walls: { xMax } }) => xMax.standardError[value],
      ),
    );
    const ofFields = ["density", "potential"].map((field) =>
      cases.errorRatio(
        runs,
        ({ average }) => average.fields[field][12],
        ({ average }) => average.standardError[field][12],
      ),
    );
    rows.push([name, ...ofWalls, ...ofFields]);
  }
  printTable(
    "Stated standard errors over the scatter of 20 seeds",
    ["", ...names, "density", "potential"],
    rows,
  );
}

for (const part of process.argv[2] === "errors"
  ? [errors]
  : [beams, discharges, walls, gasAndField])
  await part();

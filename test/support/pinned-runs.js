// Small runs that between them pass through every kernel, and the hashes of their results.
import { createHash } from "node:crypto";
import { simulate } from "./inline.js";

export const PINS = new URL("../solvers/pinned-hashes.json", import.meta.url);

const COLD = { density: "1 + 0.4*sin(2*pi*x)", velocity: "0.3 + 0.3*cos(2*pi*x)" };
const WARM = { density: "0.5*exp(-((x - 0.5)/0.2)^2)", temperature: "0.1 + 0.05*tanh(x)" };

function line(solver, cells = 37) {
  return { epsilon: 0.02, endTime: 0.2, domain: { length: 1, cells }, ions: [COLD, WARM], solver };
}

function volume(cells, solver, endTime = 0.1) {
  const across = cells.slice(1).map((_, axis) => `0.2*sin(2*pi*(x + ${"yz"[axis]}))`);
  const ions = [{ ...COLD, velocity: [COLD.velocity, ...across] }, WARM];
  return { epsilon: 0.05, endTime, domain: { length: cells.map(() => 1), cells }, ions, solver };
}

export const PINNED_RUNS = {
  "1D with a table and a random field": {
    ...line({}, 300),
    ions: [{ density: "table(x)*exp(0.1*ripple)" }],
    profiles: { table: { x: [0, 0.3, 0.7], value: [1, 2, 0.5] } },
    uncertain: { ripple: { distribution: "gaussianField", std: 1, correlationLength: 0.5 } },
  },
  "1D at epsilon 0 with a vacuum": {
    ...line({}),
    epsilon: 0,
    ions: [{ density: "step(x - 0.6)" }],
  },
  "1D in parts": { ...line({ particles: 140_000 }), endTime: 0.02 },
  "2D sorted": volume([160, 130], { particles: 160 * 130 * 4, timeStep: 0.01 }, 0.2),
  "2D defaults": volume([8, 6], {}),
  "3D lattice of velocities": volume([4, 4, 5], { particles: 80 * 600 }),
};
for (const method of ["ap-pic2", "ap-pic", "pic", "dvm", "euler", "euler-poisson"]) {
  PINNED_RUNS[`1D ${method}`] = line({ method });
  PINNED_RUNS[`1D ${method} penalty`] = line({ method, field: "penalty" });
}
for (const shape of ["nearest", "linear", "quadratic"]) {
  for (const loading of ["quiet", "random"]) {
    const solver = { shape, loading, repetitions: 3 };
    for (const precision of ["double", "single"]) {
      for (const method of ["ap-pic2", "ap-pic", "pic"]) {
        const name = `1D ${method} ${shape} ${loading} ${precision}`;
        PINNED_RUNS[name] = line({ ...solver, method, precision, particles: 5000 });
      }
    }
    PINNED_RUNS[`2D ${shape} ${loading}`] = volume([12, 9], { ...solver, particles: 4000 });
    PINNED_RUNS[`3D ${shape} ${loading}`] = volume([6, 5, 7], { ...solver, particles: 6000 });
    const single = { ...solver, precision: "single", repetitions: 1, particles: 4000 };
    if (loading === "random") continue;
    PINNED_RUNS[`2D ${shape} single`] = volume([12, 9], single);
    PINNED_RUNS[`3D ${shape} single`] = volume([6, 5, 7], single);
  }
}
const SHEATH = {
  ...line({}),
  species: { heavy: { mass: 4, charge: 2 } },
  electrons: { temperature: 1.5 },
  boundaries: {
    xMin: { kind: "mirror" },
    xMax: { kind: "wall", potential: "3*sin(2*pi*50*t)", capacitance: 0.2 },
  },
  sources: [{ rate: "ne*(1 + t)", temperature: 0.2, species: "heavy" }],
};
const GAS = {
  magneticField: [2, 1, 8],
  gas: { temperature: 0.05 },
  collisions: [
    { kind: "exchange", meanFreePath: 0.3 },
    { kind: "elastic", frequency: 3 },
  ],
};
for (const precision of ["double", "single"]) {
  const solver = { precision, particles: 2000 };
  PINNED_RUNS[`1D wall ${precision}`] = { ...SHEATH, solver };
  PINNED_RUNS[`1D periodic gas ${precision}`] = { ...line(solver), ...GAS };
  PINNED_RUNS[`1D inflow and gas ${precision}`] = {
    ...SHEATH,
    ...GAS,
    boundaries: {
      xMin: { kind: "open", inflow: [{ density: 1, velocity: 0.5, temperature: 0.3 }] },
      xMax: { kind: "wall", floating: true },
    },
    solver: { ...solver, loading: "random", shape: "linear" },
  };
}
PINNED_RUNS["1D grounded walls"] = {
  ...line({ particles: 2000 }),
  boundaries: { xMin: { kind: "wall" }, xMax: { kind: "wall", potential: -3 } },
  sources: [{ rate: 1, replaceLosses: true }],
};
PINNED_RUNS["2D euler"] = volume([12, 9], { method: "euler" });
PINNED_RUNS["3D euler"] = volume([6, 5, 7], { method: "euler" });

/** The members that hold a job's numbers. A new member needs no new version, so these are named. */
function numbersOf(run) {
  const totals = ({ conserved, chargeSeparation }) => [conserved, chargeSeparation];
  const { fields, standardError, history, phaseSpace } = run;
  return [
    fields,
    standardError,
    totals(run),
    totals(history),
    history.densityMap,
    phaseSpace,
    run.average?.fields,
    run.budgets,
  ];
}

function feed(hash, value) {
  if (typeof value === "number") hash.update(Float64Array.of(value));
  else if (value instanceof Float64Array) hash.update(value);
  else if (value) for (const key of Object.keys(value).sort()) feed(hash, value[key]);
  return hash;
}

export async function pinnedHashes() {
  const hashes = {};
  for (const [name, scenario] of Object.entries(PINNED_RUNS)) {
    const parameters = scenario.uncertain && { ripple: [0.5, -1, 2] };
    const run = await simulate(scenario, { parameters });
    hashes[name] = feed(createHash("sha256"), numbersOf(run)).digest("hex").slice(0, 16);
  }
  return hashes;
}

// The cost of a whole ap-pic2 step in 2D and 3D, field solve included, as a multiple of the 1D cost
// in the same process. Usage: node --import tsx bench/volume.js
import { Bench } from "tinybench";
import { createSimulation } from "../src/index.js";
import { product } from "../src/grid/grid.js";
import { Workspace } from "../src/kernels/workspace.js";

const STEPS = 4;
const ROUNDS = 6;

/** Milliseconds of processor time, which other processes disturb less than they do the clock. */
function now() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** A wave along the diagonal. */
function wave(cells, epsilon, perCell, temperature = 0) {
  const phase = `2*pi*(${["x", "y", "z"].slice(0, cells.length).join(" + ")})`;
  const perAxis = (values) => (cells.length === 1 ? values[0] : values);
  return {
    epsilon,
    endTime: 1,
    domain: { length: perAxis(cells.map(() => 1)), cells: perAxis(cells) },
    ions: [{ density: `1 + 0.3*sin(${phase})`, temperature }],
    solver: { particles: perCell * product(cells) },
  };
}

/** Nanoseconds per particle-step of each scenario. They take turns, so all meet the same noise. */
async function costs(scenarios) {
  const runs = await Promise.all(scenarios.map((scenario) => createSimulation(scenario)));
  const best = runs.map(() => Infinity);
  for (const run of runs) run.step(STEPS);
  for (let round = 0; round < ROUNDS; round++) {
    const bench = new Bench({ iterations: 1, time: 0, warmup: false, throws: true, now });
    runs.forEach((run, i) => bench.add(String(i), () => run.step(STEPS), { async: false }));
    bench.runSync().forEach((task, i) => (best[i] = Math.min(best[i], task.result.latency.min)));
  }
  for (const run of runs) run.dispose();
  return best.map((ms, i) => (1e6 * ms) / (STEPS * scenarios[i].solver.particles));
}

/** The WebAssembly memory of a run, grids included. */
async function bytesPerParticle(scenario) {
  // The run takes over the workspace that was released last.
  const workspace = Workspace.acquire();
  workspace.release();
  const run = await createSimulation(scenario);
  const bytes = workspace.bytes(0);
  run.dispose();
  return bytes / scenario.solver.particles;
}

function report(name, value, limit, detail = "") {
  const verdict = value <= limit ? "ok  " : "MISS";
  console.log(`${verdict} ${name}: ${value.toFixed(1)} (at most ${limit})${detail}`);
}

const BOXES = [
  { name: "256²", cells: [256, 256], limit: 6 },
  { name: "64³", cells: [64, 64, 64], limit: 20 },
];

for (const { name, cells } of BOXES) {
  report(`${name}, bytes a particle`, await bytesPerParticle(wave(cells, 0.01, 16)), 100);
}

for (const { name, cells, limit } of BOXES) {
  for (const [epsilon, temperature] of [
    [1, 0],
    [0.1, 0],
    [0.01, 0],
    [1e-4, 0],
    [0.01, 0.1],
  ]) {
    const [line, box] = await costs([
      wave([400], epsilon, 4000, temperature),
      wave(cells, epsilon, 16, temperature),
    ]);
    const detail = `; ${box.toFixed(1)} against ${line.toFixed(2)} ns a particle-step`;
    report(
      `${name} over 1D, ε = ${epsilon}${temperature ? ", warm" : ""}`,
      box / line,
      limit,
      detail,
    );
  }
}

const GROWTH = {
  "2D, on one grid": [wave([256, 256], 0.01, 16), wave([256, 256], 0.01, 162)],
  "2D, on a finer grid": [wave([256, 256], 0.01, 16), wave([810, 810], 0.01, 16)],
  "3D, on one grid": [wave([32, 32, 32], 0.01, 27), wave([32, 32, 32], 0.01, 250)],
  "3D, on a finer grid": [wave([32, 32, 32], 0.01, 16), wave([69, 69, 69], 0.01, 16)],
};

// Lattices do not come in exact tens, so the time is scaled to ten times the particles.
for (const [name, scenarios] of Object.entries(GROWTH)) {
  const [few, many] = await costs(scenarios);
  report(`time for ten times the particles, ${name}`, (10 * many) / few, 12);
}

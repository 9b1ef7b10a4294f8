// Whole 1D steps of the particle methods, and loading, against native code.
import { createSimulation } from "ionwave";
import { smoothWave } from "../test/support/waves.js";
import { median, medianRatio, printTable, timeRounds, timeTasks } from "./measure.js";
import { nativeTask, wasmTasks } from "./yardsticks.js";

const [PARTICLES, CELLS] = [1_600_000, 400];
const KERNELS = {
  "ap-pic2, linear, double": { shape: "linear" },
  "ap-pic2, quadratic, double": {},
  "ap-pic2, quadratic, single": { precision: "single" },
  "ap-pic, nearest, single": { method: "ap-pic", shape: "nearest", precision: "single" },
  "ap-pic, nearest, double": { method: "ap-pic", shape: "nearest" },
  "ap-pic, quadratic, double": { method: "ap-pic" },
};
const STARTS = {
  "cold quiet": ["quiet", 0],
  "warm quiet": ["quiet", 0.1],
  "cold random": ["random", 0],
  "warm random": ["random", 0.1],
};

function scenarioOf(solver, [loading, temperature]) {
  const scenario = smoothWave(0.1, CELLS, { ...solver, loading, particles: PARTICLES });
  scenario.ions[0].temperature = temperature;
  return scenario;
}

const native = nativeTask(PARTICLES);
if (!native) console.log("No C compiler: ratios are to the scalar WebAssembly loop instead.");
const yardsticks = { ...(native && { native }), ...(await wasmTasks(PARTICLES, CELLS)) };
const [stepRows, loadRows] = [[], []];
for (const [kernel, solver] of Object.entries(KERNELS)) {
  const tasks = { ...yardsticks };
  const simulations = [];
  for (const [start, settings] of Object.entries(STARTS)) {
    const live = await createSimulation(scenarioOf(solver, settings));
    simulations.push(live);
    tasks[start] = () => live.step();
  }
  const rounds = await timeRounds(tasks, { rounds: 7, milliseconds: 15 });
  for (const live of simulations) live.dispose();
  const loads = await timeTasks(
    Object.fromEntries(
      Object.entries(STARTS).map(([start, settings]) => [
        start,
        async () => (await createSimulation(scenarioOf(solver, settings))).dispose(),
      ]),
    ),
    { rounds: 5, milliseconds: 0 },
  );
  const [base, own] = [rounds.native ?? rounds.scalar, rounds["cold quiet"]];
  const shares = Object.keys(STARTS).map((start) => medianRatio(rounds[start], base));
  stepRows.push([
    kernel,
    (1e9 * median(own)) / PARTICLES,
    (1e9 * median(base)) / PARTICLES,
    ...shares,
    medianRatio(rounds.scalar, own),
    medianRatio(own, rounds.stream),
  ]);
  loadRows.push([
    kernel,
    ...Object.keys(STARTS).map(
      (start) => loads[start] / (loads[start] + 100 * median(rounds[start])),
    ),
  ]);
}
printTable(
  "A step, as a share of the baseline's",
  [
    "Kernel",
    "ns",
    "baseline ns",
    ...Object.keys(STARTS),
    "scalar / SIMD",
    "over streaming doubles",
  ],
  stepRows,
);
printTable(
  "Loading, as a share of a run of 100 steps",
  ["Kernel", ...Object.keys(STARTS)],
  loadRows,
);

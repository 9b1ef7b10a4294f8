// The solvers whose cost lies on the grid, against a particle's step.
import { createSimulation } from "ionwave";
import { smoothWave } from "../test/support/waves.js";
import { timeTasks, printTable } from "./measure.js";

const CASES = {
  "a particle of ap-pic2": [400, { particles: 1_600_000 }, 1_600_000],
  "a cell of the Newton field solve": [4000, { particles: 4000 }, 4000],
  "a cell of the penalty field solve": [4000, { particles: 4000, field: "penalty" }, 4000],
  "a cell of euler": [4000, { method: "euler" }, 4000],
  "a cell of euler-poisson": [4000, { method: "euler-poisson" }, 4000],
  "a phase-space cell of dvm": [200, { method: "dvm", velocityCells: 800 }, 160_000],
};

const tasks = {};
for (const [name, [cells, solver]] of Object.entries(CASES)) {
  let live;
  // Each task starts afresh before its wave breaks, and times only the step.
  tasks[name] = async () => {
    if (!live || live.stepsTaken === live.totalSteps) {
      live?.dispose();
      live = await createSimulation(smoothWave(0.1, cells, solver));
    }
    const start = performance.now();
    live.step();
    return { overriddenDuration: performance.now() - start };
  };
}
const seconds = await timeTasks(tasks);
const each = Object.entries(CASES).map(([name, [, , count]]) => [
  name,
  (1e9 * seconds[name]) / count,
]);
printTable(
  "One step of",
  ["", "ns", "in particles"],
  each.map(([name, time]) => [name, time, time / each[0][1]]),
);

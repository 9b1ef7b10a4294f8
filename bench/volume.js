// Whole 2D and 3D steps on one thread, by Debye length and by loading, against the C loop.
import { createSimulation } from "../src/index.js";
import { runBytes } from "../src/plan/memory.js";
import { medianRatio, printTable, timeRounds } from "./measure.js";
import { warmWave } from "./wave.js";
import { nativeTask } from "./yardsticks.js";

const STARTS = {
  "ε = 1": [{}, 1],
  "ε = 0.01": [{}, 0.01],
  "ε = 1e-4": [{}, 1e-4],
  "ε = 0.01, random": [{ loading: "random" }, 0.01],
};
const STEPS = 4;

const rows = [];
for (const [name, cells] of Object.entries({ "256²": [256, 256], "64³": [64, 64, 64] })) {
  for (const precision of ["double", "single"]) {
    const row = [`${name}, ${precision}`];
    let bytes;
    for (const [solver, epsilon] of Object.values(STARTS)) {
      const live = await createSimulation(warmWave(cells, 16, { ...solver, precision }, epsilon));
      const { particles } = live.scenario.solver;
      const native = nativeTask(STEPS * particles);
      if (!native)
        throw new Error("This benchmark needs a C compiler: cc, or the one that CC names.");
      const tasks = { native, own: () => live.step(STEPS) };
      const rounds = await timeRounds(tasks, { rounds: 5, milliseconds: 0 });
      row.push(medianRatio(rounds.own, rounds.native));
      bytes ??= runBytes(live.scenario) / particles;
      live.dispose();
    }
    rows.push([...row, bytes]);
  }
}
printTable(
  "A step with 16 particles a cell, as a multiple of the baseline's time per particle",
  ["", ...Object.keys(STARTS), "bytes a particle"],
  rows,
);

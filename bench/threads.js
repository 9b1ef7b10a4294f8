// An ensemble on one thread against all, starting the threads included.
import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { simulate } from "ionwave";
import { smoothWave } from "../test/support/waves.js";
import { median, printTable } from "./measure.js";

const cores = availableParallelism();
const ensemble = smoothWave(0.1, 400, {
  loading: "random",
  particles: 1_600_000,
  repetitions: 8 * cores,
});
const secondsOn = async (threads) => (await simulate(ensemble, { threads })).cost.seconds;

/** The same work split over separate processes: the most that the machine itself allows. */
async function secondsInProcesses() {
  const share = { ...ensemble, solver: { ...ensemble.solver, repetitions: 8 } };
  const script = `import { simulate } from "ionwave";
    console.log((await simulate(${JSON.stringify(share)}, { threads: 1 })).cost.computeSeconds);`;
  const run = () => promisify(execFile)(process.execPath, ["--input-type=module", "-e", script]);
  const outputs = await Promise.all(Array.from({ length: cores }, run));
  return Math.max(...outputs.map(({ stdout }) => Number(stdout)));
}

// Each ratio is of runs back to back, which see the machine in the same state.
const ratios = { threads: [], "separate processes": [] };
for (let round = 0; round < 5; round++) {
  const all = await secondsOn(cores);
  const one = await secondsOn(1);
  ratios.threads.push(one / all);
  ratios["separate processes"].push(one / (await secondsInProcesses()));
}
printTable(
  `An ensemble's speed-up on ${cores} cores`,
  ["", "median", "least", "most"],
  Object.entries(ratios).map(([name, values]) => [
    name,
    median(values),
    Math.min(...values),
    Math.max(...values),
  ]),
);

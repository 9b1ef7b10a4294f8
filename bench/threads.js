// An ensemble on one thread against all, starting the threads included.
import { availableParallelism } from "node:os";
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

// Each ratio is of two runs back to back, which see the machine in the same state.
const ratios = [];
for (let pair = 0; pair < 5; pair++) ratios.push((await secondsOn(1)) / (await secondsOn(cores)));
printTable(
  "An ensemble's speed-up over one thread",
  ["threads", "median", "least", "most"],
  [[String(cores), median(ratios), Math.min(...ratios), Math.max(...ratios)]],
);

// Time to a given error: the paper's recipe against the defaults, both on one thread.
import { simulate } from "ionwave";
import { distance, smoothWave, valueAt } from "../test/support/waves.js";
import { median, medianRatio, printTable, timeTasks } from "./measure.js";

const truth = (await simulate(smoothWave(0.1, 3200))).fields.density[0];
const errorOf = ({ axes, fields }) =>
  distance(
    fields.density[0],
    axes.x.map((x) => valueAt(truth, x)),
  );

async function coarsestWithin(error) {
  for (let cells = 8; ; cells += 2) {
    const run = await simulate(smoothWave(0.1, cells));
    if (errorOf(run) <= error) return { cells, error: errorOf(run) };
  }
}

function recipe(repetitions) {
  const solver = {
    method: "ap-pic",
    shape: "nearest",
    loading: "random",
    particles: 1_600_000,
    timeStep: 0.005,
    repetitions,
  };
  const output = { history: 1, phaseSpace: false };
  return simulate(smoothWave(0.1, 200, solver, { output }), { threads: 1 });
}

// A lone repetition would also pay for a cold start, which the defaults are spared here. So each
// row is timed by the median of the same warm rounds, in which the two take turns.
const PER_ROUND = 5;
const rows = [];
for (const repetitions of [300, 1]) {
  const paperError = errorOf(await recipe(repetitions));
  const { cells, error } = await coarsestWithin(paperError);
  const [perRepetition, defaults] = [[], []];
  for (let round = 0; round < 5; round++) {
    const [one, more] = [await recipe(1), await recipe(1 + PER_ROUND)];
    perRepetition.push((more.cost.computeSeconds - one.cost.computeSeconds) / PER_ROUND);
    const own = () => simulate(smoothWave(0.1, cells), { threads: 1 });
    defaults.push((await timeTasks({ own }, { rounds: 1 })).own);
  }
  const seconds = perRepetition.map((each) => repetitions * each);
  rows.push([
    String(repetitions),
    paperError,
    median(seconds),
    String(cells),
    error,
    1000 * median(defaults),
    medianRatio(seconds, defaults),
  ]);
}
printTable(
  "Time to the error of the paper's recipe",
  [
    "repetitions",
    "its error",
    "its seconds",
    "default cells",
    "their error",
    "their ms",
    "times sooner",
  ],
  rows,
);

// Time to a given error: the paper's recipe against the defaults, both on one thread.
import { simulate } from "ionwave";
import { distance, smoothWave, valueAt } from "../test/support/waves.js";
import { timeTasks, printTable } from "./measure.js";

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

const rows = [];
for (const repetitions of [300, 1]) {
  const recipe = {
    method: "ap-pic",
    shape: "nearest",
    loading: "random",
    particles: 1_600_000,
    timeStep: 0.005,
    repetitions,
  };
  const paper = await simulate(
    smoothWave(0.1, 200, recipe, { output: { history: 1, phaseSpace: false } }),
    { threads: 1 },
  );
  const { cells, error } = await coarsestWithin(errorOf(paper));
  const { defaults } = await timeTasks({
    defaults: () => simulate(smoothWave(0.1, cells), { threads: 1 }),
  });
  const seconds = paper.cost.computeSeconds;
  rows.push([
    String(repetitions),
    errorOf(paper),
    seconds,
    String(cells),
    error,
    1000 * defaults,
    seconds / defaults,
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

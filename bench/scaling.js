// Growth with size, and peak memory.
import { execFileSync } from "node:child_process";
import { simulate } from "ionwave";
import { smoothWave } from "../test/support/waves.js";
import { timeTasks, printTable } from "./measure.js";

const ensemble = (repetitions) =>
  smoothWave(0.1, 400, { loading: "random", particles: 1_600_000, repetitions });
const once = { rounds: 3, milliseconds: 0 };

function hundredSteps(cells, particles) {
  const scenario = smoothWave(
    0.1,
    cells,
    { particles, timeStep: 1e-4 },
    { endTime: 0.01, output: { history: 1, phaseSpace: false } },
  );
  return async () => ({
    overriddenDuration: 1000 * (await simulate(scenario)).cost.computeSeconds,
  });
}
const sized = await timeTasks(
  {
    usual: hundredSteps(400, 1.6e6),
    particles: hundredSteps(400, 16e6),
    cells: hundredSteps(4000, 1.6e6),
  },
  once,
);
printTable(
  "100 steps, with ten times the",
  ["", "time over the usual"],
  ["particles", "cells"].map((name) => [name, sized[name] / sized.usual]),
);

function peakMegabytes(scenario) {
  const run = scenario
    ? `await (await import("ionwave")).simulate(${JSON.stringify(scenario)}, { threads: 1 });`
    : "";
  const script = `${run} console.log(process.resourceUsage().maxRSS);`;
  return (
    Number(
      execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" }),
    ) / 1024
  );
}
const bare = peakMegabytes();
const peaks = {
  "1.6 million particles, 4 repetitions": ensemble(4),
  "20 repetitions": ensemble(20),
  "16 million particles": smoothWave(0.1, 400, { particles: 16e6 }),
};
printTable(
  "Peak memory on one thread",
  ["", "MB beyond Node's own"],
  Object.entries(peaks).map(([name, scenario]) => [name, peakMegabytes(scenario) - bare]),
);

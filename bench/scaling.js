// Whole runs with ten times the particles, on one thread and on two: their time and peak memory.
import { execFileSync } from "node:child_process";
import { median, medianRatio, printTable } from "./measure.js";
import { warmWave } from "./wave.js";

const ROUNDS = 3;
const SINGLE = { precision: "single" };
/** A name, the steps, and two runs. */
const CASES = [
  ["1D", 40, warmWave([400], 4000), warmWave([400], 40_000)],
  ["2D, on one grid", 20, warmWave([192, 192], 16), warmWave([192, 192], 160)],
  ["2D, on a finer grid", 20, warmWave([192, 192], 16), warmWave([607, 607], 16)],
  [
    "3D, single, on a finer grid",
    10,
    warmWave([32, 32, 32], 16, SINGLE),
    warmWave([69, 69, 69], 16, SINGLE),
  ],
];

/** In a process of its own, since peak memory never falls. */
function measure(scenario, threads) {
  const run = scenario
    ? `(await simulate(${JSON.stringify(scenario)}, { threads: ${threads} })).cost`
    : "{}";
  const script = `import { simulate } from "ionwave"; const { computeSeconds } = ${run};
    console.log(JSON.stringify([computeSeconds, process.resourceUsage().maxRSS / 1024]));`;
  const [seconds, megabytes] = JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", script]),
  );
  return { seconds, megabytes };
}

function lasting(scenario, steps) {
  const timeStep = 0.5 / [scenario.domain.cells].flat()[0];
  return { ...scenario, endTime: steps * timeStep, solver: { ...scenario.solver, timeStep } };
}

const bare = measure().megabytes;
const rows = CASES.flatMap(([name, steps, ...sizes]) =>
  [1, 2].map((threads) => {
    const rounds = Array.from({ length: ROUNDS }, () =>
      sizes.map((scenario) => measure(lasting(scenario, steps), threads)),
    );
    const [few, many] = [0, 1].map((size) => rounds.map((round) => round[size].seconds));
    const [less, more] = rounds[0].map(({ megabytes }) => megabytes - bare);
    const time = medianRatio(many, few);
    const verdict = Math.max(time, more / less) > 11 ? "missed" : "met";
    return [name, String(threads), median(many), time, more, more / less, verdict];
  }),
);
printTable(
  "Ten times the particles; memory is beyond that of Node with the library",
  ["", "threads", "seconds", "times the time", "MB", "times the memory", "at most 11"],
  rows,
);

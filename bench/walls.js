// What walls, a source, a magnetic field and a gas add to a step, and how long the examples take.
import { readFileSync } from "node:fs";
import { createSimulation, simulate } from "ionwave";
import { parse } from "smol-toml";
import { discharge, line, TONKS_LANGMUIR } from "../test/support/sheaths.js";
import { median, medianRatio, printTable, timeRounds } from "./measure.js";

const [CELLS, TIME_STEP] = [200, 0.002];

function cases(solver) {
  const plain = {
    epsilon: 0.02,
    endTime: 1e3,
    domain: line(CELLS),
    ions: [{ density: "1 + 0.1*sin(2*pi*x)", temperature: 0.1 }],
    solver,
  };
  const gas = (kind) => ({
    ...plain,
    gas: { temperature: 0.1 },
    collisions: [{ kind, frequency: 0.01 / TIME_STEP }],
  });
  return {
    periodic: plain,
    "wall and source": discharge(0.02, 0.6, CELLS, { solver }),
    magnetised: { ...plain, magneticField: [3, 4, 12] },
    "exchange, νΔt = 0.01": gas("exchange"),
    "elastic, νΔt = 0.01": gas("elastic"),
  };
}

const rows = [];
for (const precision of ["double", "single"]) {
  for (const particles of [51_200, 409_600]) {
    const [tasks, counts, runs] = [{}, {}, []];
    const solver = { precision, particles, timeStep: TIME_STEP };
    for (const [name, scenario] of Object.entries(cases(solver))) {
      const live = await createSimulation(scenario);
      // Until the source's ions have taken the place of the first ones.
      live.step(scenario.sources ? 2000 : 200);
      counts[name] = live.particles().weight.length;
      tasks[name] = () => live.step(4);
      runs.push(live);
    }
    const rounds = await timeRounds(tasks, { rounds: 15, milliseconds: 25 });
    for (const live of runs) live.dispose();
    const { periodic, ...others } = rounds;
    const ratios = Object.entries(others).map(
      ([name, times]) => (medianRatio(times, periodic) * counts.periodic) / counts[name],
    );
    rows.push([
      precision,
      String(particles),
      (1e9 * median(periodic)) / (4 * particles),
      ...ratios,
    ]);
  }
}
printTable(
  "A step per particle, as a multiple of a periodic one",
  ["Precision", "Particles", "periodic ns", ...Object.keys(cases()).slice(1)],
  rows,
);

const example = (name) => parse(readFileSync(`examples/${name}.toml`, "utf8"));
const runs = [
  ...TONKS_LANGMUIR.map(({ epsilon, rate }) => [
    `Tonks–Langmuir, ε = ${epsilon}`,
    discharge(epsilon, rate, CELLS),
  ]),
  ...["rf-sheath", "argon-rf", "divertor", "two-species-wave"].map((name) => [name, example(name)]),
];
const seconds = [];
for (const [name, scenario] of runs) seconds.push([name, (await simulate(scenario)).cost.seconds]);
printTable("Whole runs, with default settings", ["Run", "Seconds"], seconds);

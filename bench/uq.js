// What a bi-fidelity study costs: against sampling, and as the candidates grow.
// Times are CPU seconds over all threads, which a busy machine disturbs least.
// Usage: node --import tsx bench/uq.js [accuracy] [selection] [growth]
import { execFileSync } from "node:child_process";
import { quantify } from "../src/index.js";
import { CandidatePool } from "../src/uq/surrogate/candidate-pool.js";
import { hash, toUnit } from "../src/math/hash.js";
import { bifidelity } from "../src/uq/index.js";
import { createPacer } from "../src/uq/pacer.js";

const range = (count) => Array.from({ length: count }, (_, i) => i);
const short = (value) => Number(value.toPrecision(3));
const uniform = (min, max) => ({ distribution: "uniform", min, max });

async function timed(work) {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: (user + system) / 1e6 };
}

const WARM_WAVE = {
  epsilon: "debye",
  endTime: 0.3,
  domain: { length: 1, cells: 128 },
  ions: [{ density: "1 + a*cos(2*pi*x)", velocity: "b*sin(2*pi*x)", temperature: "heat" }],
  uncertain: {
    a: uniform(0.1, 0.3),
    b: uniform(0, 0.2),
    heat: uniform(0.05, 0.2),
    debye: uniform(0.02, 0.1),
  },
  solver: { particles: 1_000_000 },
};
/** Of the mean density's interval, in every cell: about 4% of the largest spread. */
const TOLERANCE = 2e-3;

async function reach(uq) {
  const { result, seconds } = await timed(() => quantify({ ...WARM_WAVE, uq }));
  const [[upper], [mean]] = [result.meanInterval.upper.density, result.mean.density];
  const halfWidth = Math.max(...upper.map((value, cell) => value - mean[cell]));
  return { study: result, seconds, halfWidth, runs: result.samples.highFidelity };
}

async function accuracy() {
  console.log(`Warm ions, 1e6 particles: the time to a half-width of ${TOLERANCE}`);
  const surrogate = await reach({ tolerance: TOLERANCE });
  const quasi = await reach({ method: "sampling", tolerance: TOLERANCE, maxRuns: 2048 });
  // Thousands of runs, so their number is taken from the spread and the 1/√n law.
  const spread = Math.max(...quasi.study.std.density[0]);
  const runs = Math.ceil(((1.96 * spread) / TOLERANCE) ** 2);
  const plain = { runs, halfWidth: TOLERANCE, seconds: (runs * quasi.seconds) / quasi.runs };
  const methods = { bifidelity: surrogate, sampling: quasi, "Monte Carlo (projected)": plain };
  console.table(
    Object.entries(methods).map(([method, each]) => ({
      method,
      "high-fidelity runs": each.runs,
      "half-width": short(each.halfWidth),
      seconds: short(each.seconds),
      ratio: short(each.seconds / surrogate.seconds),
    })),
  );
  console.log(`Largest spread ${short(spread)}. Target: a ratio of 10 for Monte Carlo.`);
  if (surrogate.halfWidth > TOLERANCE || plain.seconds < 10 * surrogate.seconds) {
    process.exitCode = 1;
  }
}

async function selectionSeconds(candidates, points) {
  const snapshot = (i) => new Float64Array(512).map((_, j) => toUnit(hash(i, j)));
  const tries = [];
  while (tries.length < 3) {
    const pool = new CandidatePool(range(candidates).map(snapshot));
    tries.push((await timed(() => pool.select(points, createPacer()))).seconds);
  }
  return short(Math.min(...tries));
}

async function selection() {
  console.log("Greedy selection among snapshots of full length and rank");
  const rows = [];
  for (const candidates of [1000, 10_000]) {
    const [ten, fifty] = [
      await selectionSeconds(candidates, 10),
      await selectionSeconds(candidates, 50),
    ];
    rows.push({ candidates, "10 points, seconds": ten, "50 points, seconds": fifty });
  }
  console.table(rows);
}

/** A study of 100 parameters and 3000 outputs, whose models cost next to nothing. */
async function growthPoint(candidates) {
  const parameters = Object.fromEntries(range(100).map((i) => [`z${i}`, uniform(-1, 1)]));
  const output = new Float64Array(3000);
  function model(point) {
    const z = Object.values(point);
    for (let i = 0; i < output.length; i++)
      output[i] = (z[i % 100] * (1 + z[i % 7])) / (1 + (i % 100));
    return output;
  }
  const study = () => bifidelity({ parameters, low: model, high: model, candidates });
  const { seconds } = await timed(study);
  console.log(JSON.stringify({ seconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
}

function growth() {
  console.log("The engine alone, with 100 parameters and 3000 outputs");
  const rows = [1000, 2500, 10_000, 40_000].map((candidates) => {
    // A process each, since peak memory never falls.
    const command = [...process.execArgv, import.meta.filename, "--point", String(candidates)];
    const { seconds, megabytes } = JSON.parse(execFileSync(process.execPath, command));
    return { candidates, seconds: short(seconds), "peak MB": short(megabytes) };
  });
  console.table(rows);
  const [few, many] = rows.slice(-2);
  const ratios = ["seconds", "peak MB"].map((key) => short(many[key] / few[key]));
  console.log(`4 times the candidates: ${ratios[0]} times the time, ${ratios[1]} the memory.`);
  if (Math.max(...ratios) > 5) process.exitCode = 1;
}

const PARTS = { accuracy, selection, growth };
const names = process.argv.slice(2);
if (names[0] === "--point") await growthPoint(Number(names[1]));
else for (const name of names.length > 0 ? names : Object.keys(PARTS)) await PARTS[name]();

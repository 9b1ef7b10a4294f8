// What a bi-fidelity study costs: against sampling, and as the candidates grow.
// Times are CPU seconds over all threads, which a busy machine disturbs least.
// Usage: node --import tsx bench/uq.js [accuracy[=CASE]] [fronts] [forms[=EXAMPLE]]
//   [selection] [growth]
import { execFileSync } from "node:child_process";
import { quantify } from "../src/index.js";
import { EXAMPLES } from "../src/scenario/examples.js";
import { parseScenarioText } from "../src/scenario/text.js";
import { CandidatePool } from "../src/uq/surrogate/candidate-pool.js";
import { hash, toUnit } from "../src/math/hash.js";
import { bifidelity } from "../src/uq/index.js";
import { createPacer } from "../src/uq/pacer.js";

/** Threads that wait for each other would count as CPU time. */
const ONE_THREAD = { threads: 1 };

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
const BLOB = {
  epsilon: "debye",
  endTime: 0.2,
  domain: { length: [1, 1], cells: [64, 64] },
  ions: [{ density: "1 + a*exp(-((x - 0.5)^2 + (y - 0.5)^2)/width^2)", velocity: ["b", 0] }],
  uncertain: {
    a: uniform(0.2, 0.6),
    width: uniform(0.1, 0.15),
    b: uniform(0, 0.3),
    debye: uniform(0.02, 0.05),
  },
};
const SHEATH = {
  epsilon: "debye",
  endTime: 1.5,
  domain: { length: 1, cells: 64 },
  ions: [{ density: 1, velocity: "mach" }],
  boundaries: {
    xMin: { kind: "open", inflow: [{ density: 1, velocity: "mach" }] },
    xMax: { kind: "wall", potential: "bias" },
  },
  uncertain: { mach: uniform(1.1, 1.5), bias: uniform(-12, -4), debye: uniform(0.03, 0.06) },
};
/** Tolerances are of the mean density in every cell: about 4% and 1% of the largest spread. */
const RACES = {
  warm: { scenario: WARM_WAVE, tolerances: [2e-3, 5e-4] },
  plane: { scenario: BLOB, tolerances: [2e-3, 5e-4] },
  sheath: { scenario: SHEATH, tolerances: [5e-3, 1.25e-3] },
};

async function reach(scenario, uq) {
  const { result, seconds } = await timed(() =>
    quantify({ ...scenario, uq: { ...uq, maxRuns: 4096 } }, ONE_THREAD),
  );
  if (result.warnings.some(({ code }) => code === "tolerance-not-met")) process.exitCode = 1;
  return { ...result, seconds };
}

async function accuracy(only) {
  console.log('CPU seconds to a tolerance, against "sampling"');
  const rows = [];
  for (const [name, { scenario, tolerances }] of Object.entries(RACES)) {
    for (const tolerance of (only ?? name) === name ? tolerances : []) {
      const study = await reach(scenario, { tolerance });
      const plain = await reach(scenario, { tolerance, method: "sampling" });
      const sampled = study.warnings.some(({ code }) => code === "went-on-by-sampling");
      rows.push({
        study: name,
        spread: short(Math.max(...(plain.average?.std.density ?? plain.std.density[0]))),
        tolerance,
        form: sampled ? "sampling" : study.validation.form,
        candidates: study.samples.candidates,
        runs: study.samples.highFidelity,
        seconds: short(study.seconds),
        "sampling's runs": plain.samples.highFidelity,
        "times sooner": short(plain.seconds / study.seconds),
      });
    }
  }
  console.table(rows);
  console.log("Target: 10 times sooner on one study, and never 1.5 times later.");
  if (rows.some((row) => row["times sooner"] < 1 / 1.5)) process.exitCode = 1;
}

const EXAMPLE = Object.fromEntries(
  EXAMPLES.map(({ name, text }) => [name, parseScenarioText(text)]),
);

/** The paper's test, ε, and the most error with 10 and with 40 runs. */
const FRONTS = [
  [1, 0.1, 6e-2, 1.5e-2],
  [1, 0.01, 5e-3, 1.5e-3],
  [2, 0.1, 3e-4, 1e-4],
  [2, 0.01, 6e-2, 1.5e-2],
];

async function fronts() {
  console.log("The density's error on the default scheme, over 100 validation runs");
  const rows = [];
  for (const [test, epsilon, ...bounds] of FRONTS) {
    for (const [k, highFidelityRuns] of [10, 40].entries()) {
      const uq = { highFidelityRuns, validationRuns: 100 };
      const { validation } = await quantify({
        ...EXAMPLE[`paper-test${test}`],
        epsilon,
        solver: {},
        uq,
      });
      const error = short(validation.error.density);
      rows.push({
        test,
        epsilon,
        highFidelityRuns,
        form: validation.form,
        error,
        target: bounds[k],
      });
    }
  }
  console.table(rows);
  if (rows.some(({ error, target }) => error > target)) process.exitCode = 1;
}

async function forms(only) {
  console.log('"auto" over "projection" on the bundled studies');
  const rows = [];
  for (const [name, scenario] of Object.entries(EXAMPLE)) {
    if (!scenario.uncertain || (only ?? name) !== name) continue;
    const studyWith = (surrogate) =>
      timed(() => quantify({ ...scenario, uq: { ...scenario.uq, surrogate } }, ONE_THREAD));
    const [auto, projection] = [await studyWith("auto"), await studyWith("projection")];
    const ratio = (value) => short(value(auto) / value(projection));
    const errorOf = (field) => ratio(({ result }) => result.validation.error[field]);
    rows.push({
      study: name,
      form: auto.result.validation.form,
      density: errorOf("density"),
      potential: errorOf("potential"),
      time: ratio(({ seconds }) => seconds),
    });
  }
  console.table(rows);
  console.log("Target: errors at most 1.3 times, and the time at most twice.");
  if (rows.some((row) => Math.max(row.density, row.potential) > 1.3 || row.time > 2))
    process.exitCode = 1;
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

const PARTS = { accuracy, fronts, forms, selection, growth };
const names = process.argv.slice(2);
if (names[0] === "--point") await growthPoint(Number(names[1]));
else {
  for (const word of names.length > 0 ? names : Object.keys(PARTS)) {
    const [name, only] = word.split("=");
    await PARTS[name](only);
  }
}

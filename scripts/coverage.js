// How often a study's 95% intervals hold the truth, over many seeds. The truth is a quadrature over
// direct runs, which shares no sampling or statistics with the study. It takes a few minutes.
// Usage: node --import tsx scripts/coverage.js [--seeds N] [CASE...]
import { parseArgs } from "node:util";
import { quantify, simulate } from "../src/index.js";
import { readScenario } from "../src/io/index.js";

const FIELDS = ["density", "velocity", "potential"];
const REQUIRED = 0.9;

const range = (count) => Array.from({ length: count }, (_, i) => i);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Simpson's rule on the unit square. */
function simpson(intervals) {
  const weight = (i) => (i % intervals === 0 ? 1 : 2 + 2 * (i % 2)) / (3 * intervals);
  return range(intervals + 1).flatMap((i) =>
    range(intervals + 1).map((j) => ({
      unit: [i / intervals, j / intervals],
      weight: weight(i) * weight(j),
    })),
  );
}

/** Equal weights on a Kronecker sequence in five dimensions. */
function kronecker(count) {
  const steps = [2, 3, 5, 7, 11].map(Math.sqrt);
  return range(count).map((i) => ({
    unit: steps.map((step) => ((i + 0.5) * step) % 1),
    weight: 1 / count,
  }));
}

const wave = {
  epsilon: 0.05,
  endTime: 0.2,
  domain: { length: 1, cells: 128 },
  ions: [{ density: "1 + a*sin(2*pi*x)", velocity: "b*cos(2*pi*x)" }],
  uncertain: {
    a: { distribution: "uniform", min: 0.2, max: 0.5 },
    b: { distribution: "uniform", min: 0.1, max: 0.4 },
  },
};
const CASES = {
  smooth: { scenario: wave, rule: simpson(16) },
  noisy: {
    scenario: { ...wave, solver: { loading: "random", particles: 12_800, repetitions: 4 } },
    rule: simpson(32),
  },
  test2: {
    scenario: await readScenario(`${import.meta.dirname}/../examples/paper-test2.toml`),
    rule: kronecker(2048),
  },
};

/** The mean and spread of each field at the last time, less the runs' own noise. */
async function bruteForce(scenario, rule) {
  const zeros = () => new Float64Array(scenario.domain.cells);
  const sums = FIELDS.map(() => ({ first: zeros(), second: zeros() }));
  for (const [index, { unit, weight }] of rule.entries()) {
    const values = Object.entries(scenario.uncertain).map(([name, { min, max }], axis) => [
      name,
      min + (max - min) * unit[axis],
    ]);
    const solver = { ...scenario.solver, seed: 1000 + index };
    const run = await simulate({ ...scenario, solver }, { parameters: Object.fromEntries(values) });
    FIELDS.forEach((field, f) => {
      run.fields[field].at(-1).forEach((value, cell) => {
        const noise = run.standardError?.[field].at(-1)[cell] ?? 0;
        sums[f].first[cell] += weight * value;
        sums[f].second[cell] += weight * (value ** 2 - noise ** 2);
      });
    });
  }
  return sums.map(({ first, second }) => ({
    mean: first,
    std: second.map((square, cell) => Math.sqrt(Math.max(0, square - first[cell] ** 2))),
  }));
}

function covered({ lower, upper }, field, truth) {
  const [from, to] = [lower[field].at(-1), upper[field].at(-1)];
  return truth.filter((value, i) => from[i] <= value && value <= to[i]).length / truth.length;
}

async function measure(name, seeds) {
  const { scenario, rule } = CASES[name];
  const studies = [];
  for (const seed of range(seeds)) {
    const [uq, solver] = [scenario.uq, scenario.solver].map((table) => ({ ...table, seed }));
    studies.push(await quantify({ ...scenario, uq, solver }));
  }
  const truth = await bruteForce(studies[0].scenario, rule);
  const average = (value) => Number((sum(studies.map(value)) / seeds).toFixed(3));
  return FIELDS.map((field, f) => ({
    case: name,
    field,
    "error / spread": average((study) => study.validation.relativeError[field]),
    "mean covered": average((study) => covered(study.meanInterval, field, truth[f].mean)),
    "spread covered": average((study) => covered(study.stdInterval, field, truth[f].std)),
  }));
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seeds: { type: "string", default: "20" } },
});
for (const name of positionals.length > 0 ? positionals : Object.keys(CASES)) {
  if (!(name in CASES)) throw new Error(`Choose cases from ${Object.keys(CASES).join(", ")}.`);
  const rows = await measure(name, Number(values.seeds));
  console.table(rows);
  if (rows.some((row) => row["mean covered"] < REQUIRED)) process.exitCode = 1;
}

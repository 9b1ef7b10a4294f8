// How well a fit's intervals hold the truth, and how they compare with brute force.
// Usage: node --import tsx scripts/fit-accuracy.js [--sets N] [wave] [default] [poor] [noisy]
// It takes about five minutes on one core.
import { parseArgs } from "node:util";
import { inlineExecutor } from "../src/executors/inline.js";
import { fit } from "../src/index.js";
import { holds, PROBES, probedDensity, randomStream, range, wave } from "../test/support/fits.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { sets: { type: "string", default: "40" } },
});

const SIGMA = 0.01;
const REQUIRED = { covered: 0.9, runs: 100, width: 1.3 };
const BRUTE_RUNS = 2000;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const dot = (a, b) => sum(a.map((value, i) => value * b[i]));
const measured = (value) => [{ field: "density", x: PROBES, value, sigma: SIGMA }];

/** The study's own step and particles, so that a direct run is the high-fidelity model. */
async function planned(scenario) {
  const measurements = measured(PROBES.map(() => 1));
  const trial = await fit({ ...scenario, measurements, fit: { maxRuns: 12, samples: 256 } });
  return { ...scenario, solver: trial.scenario.solver };
}

async function coverage(name, source) {
  const scenario = await planned(source);
  const random = randomStream(2024);
  const hits = Object.fromEntries(Object.keys(scenario.uncertain).map((key) => [key, 0]));
  const fits = [];
  for (const set of range(Number(flags.sets))) {
    const truth = random.from(scenario.uncertain);
    const solver = { ...scenario.solver, seed: 1000 + set };
    const exact = await probedDensity({ ...scenario, solver }, truth);
    const result = await fit(
      {
        ...scenario,
        measurements: measured(exact.map((value) => value + SIGMA * random.normal())),
        fit: { samples: 2000, ...scenario.fit },
        uq: { ...scenario.uq, seed: set },
      },
      { executor: inlineExecutor },
    );
    for (const key in hits) hits[key] += holds(result.posterior[key], truth[key]);
    fits.push(result);
  }
  const share = sum(Object.values(hits)) / (3 * fits.length);
  const median = (read) => fits.map(read).sort((a, b) => a - b)[fits.length >> 1];
  console.log(
    `${name}: ${(100 * share).toFixed(1)}% of the intervals hold the truth`,
    `(of ${fits.length}: ${JSON.stringify(hits)});`,
    `median runs ${median((each) => each.modelRuns.highFidelity)},`,
    `widening ${median((each) => each.widening).toFixed(2)};`,
    `${fits.filter((each) => each.misfit.inflation > 1).length} called unexplained`,
  );
  return share >= REQUIRED.covered;
}

/** Rows t with Σ (tᵢ · offset)² = |J offset|²: the R of a QR factorisation of J's columns. */
function triangleOf(columns) {
  const basis = [];
  const rows = columns.map(() => columns.map(() => 0));
  columns.forEach((column, j) => {
    let rest = column;
    basis.forEach((direction, i) => {
      rows[i][j] = dot(direction, rest);
      rest = rest.map((value, k) => value - rows[i][j] * direction[k]);
    });
    rows[j][j] = Math.sqrt(dot(rest, rest));
    basis.push(rest.map((value) => value / rows[j][j]));
  });
  return rows;
}

function solveUpper(rows, values) {
  const solution = [...values];
  for (let i = rows.length - 1; i >= 0; i--) {
    const known = dot(rows[i].slice(i + 1), solution.slice(i + 1));
    solution[i] = (solution[i] - known) / rows[i][i];
  }
  return solution;
}

/** Importance sampling with a high-fidelity run for each sample, from a wide Gaussian at the truth. */
async function bruteForce(scenario, truth, data) {
  const names = Object.keys(truth);
  const model = (point) =>
    probedDensity(scenario, Object.fromEntries(names.map((name, i) => [name, point[i]])));
  const centre = Object.values(truth);
  const base = await model(centre);
  const slopes = [];
  for (const i of names.keys()) {
    const moved = await model(centre.with(i, centre[i] + 1e-3));
    slopes.push(moved.map((value, k) => (value - base[k]) / (1e-3 * SIGMA)));
  }
  const triangle = triangleOf(slopes);
  const random = randomStream(7);
  const samples = [];
  for (const _ of range(BRUTE_RUNS)) {
    const scores = names.map(random.normal);
    const point = solveUpper(triangle, scores).map((offset, i) => centre[i] + 1.8 * offset);
    const priors = Object.values(scenario.uncertain);
    if (priors.some(({ min, max }, i) => point[i] < min || point[i] > max)) continue;
    const residual = (await model(point)).map((value, k) => (value - data[k]) / SIGMA);
    samples.push({ point, weight: Math.exp((dot(scores, scores) - dot(residual, residual)) / 2) });
  }
  const weights = samples.map(({ weight }) => weight);
  const quantile = (i, probability) => {
    let left = probability * sum(weights);
    const sorted = samples.toSorted((a, b) => a.point[i] - b.point[i]);
    return sorted.find(({ weight }) => (left -= weight) <= 0).point[i];
  };
  return {
    effective: sum(weights) ** 2 / dot(weights, weights),
    intervals: names.map((_, i) => ({ lower: quantile(i, 0.025), upper: quantile(i, 0.975) })),
  };
}

async function againstBruteForce() {
  const scenario = await planned(wave(200));
  const truth = { a: 0.3, b: 0.15, shift: 0.05 };
  const random = randomStream(11);
  const data = (await probedDensity(scenario, truth)).map((v) => v + SIGMA * random.normal());
  const before = process.cpuUsage();
  const { posterior, modelRuns, cost } = await fit({ ...scenario, measurements: measured(data) });
  const { user, system } = process.cpuUsage(before);
  console.log(
    `wave: ${modelRuns.highFidelity} high-fidelity and ${modelRuns.lowFidelity} low-fidelity runs`,
    `in ${cost.seconds.toFixed(1)} s (${((user + system) / 1e6).toFixed(1)} s of processor time)`,
  );
  const brute = await bruteForce(scenario, truth, data);
  const text = ({ lower, upper }) => `${lower.toFixed(4)} to ${upper.toFixed(4)}`;
  const ratios = Object.entries(posterior).map(([name, { interval }], i) => {
    const { lower, upper } = brute.intervals[i];
    const ratio = (interval.upper - interval.lower) / (upper - lower);
    console.log(
      `  ${name}: ${text(interval)}; brute force ${text(brute.intervals[i])};`,
      `${ratio.toFixed(2)} times as wide`,
    );
    return ratio;
  });
  console.log(`  brute force: ${Math.round(brute.effective)} effective of ${BRUTE_RUNS} samples`);
  return modelRuns.highFidelity <= REQUIRED.runs && Math.max(...ratios) <= REQUIRED.width;
}

const CASES = {
  wave: againstBruteForce,
  default: () => coverage("default", wave(64)),
  // A fluid on eight cells, and no run beyond those that a fit starts with.
  poor: () =>
    coverage(
      "poor surrogate",
      wave(64, { uq: { lowFidelity: { method: "euler", cells: 8 } }, fit: { maxRuns: 12 } }),
    ),
  noisy: () => coverage("noisy", wave(64, { solver: { loading: "random", particles: 16_384 } })),
};

for (const name of positionals.length > 0 ? positionals : Object.keys(CASES)) {
  if (!(await CASES[name]())) process.exitCode = 1;
}

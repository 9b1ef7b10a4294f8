// How often a study's 95% intervals hold the truth, over many seeds. The truth is a closed form, or
// a quadrature over direct runs, which shares no sampling or statistics with the study.
// Usage: node --import tsx scripts/coverage.js [--seeds N] [--first SEED] [--surrogate FORM]
//   [--build DIR] [CASE...]
// `--build` measures the package built in another checkout. All cases take about half an hour.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { readScenario } from "../src/io/index.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: "string", default: "100" },
    first: { type: "string", default: "1" },
    surrogate: { type: "string" },
    build: { type: "string" },
  },
});
const built = (name) => pathToFileURL(resolve(flags.build, "build/node", name)).href;
const { quantify, simulate } = await import(flags.build ? built("index.js") : "../src/index.js");
const uq = await import(flags.build ? built("uq.js") : "../src/uq/index.js");

const form = flags.surrogate && { surrogate: flags.surrogate };

const FIELDS = ["density", "velocity", "potential"];
const REQUIRED = { covered: 0.9, smoothSpread: 0.93, falselyGood: 0.05 };

const range = (count) => Array.from({ length: count }, (_, i) => i);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const seeds = range(Number(flags.seeds)).map((i) => Number(flags.first) + i);
const uniform = (min, max) => ({ distribution: "uniform", min, max });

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
    a: uniform(0.2, 0.5),
    b: uniform(0.1, 0.4),
  },
};
const test2 = await readScenario(`${import.meta.dirname}/../examples/paper-test2.toml`);
delete test2.uq.surrogate;
/** Judged by the share of their cells that are covered. */
const FIELD_CASES = {
  smooth: { scenario: wave, rule: simpson(16) },
  noisy: {
    scenario: { ...wave, solver: { loading: "random", particles: 12_800, repetitions: 4 } },
    rule: simpson(32),
  },
  test2: { scenario: test2, rule: kronecker(2048) },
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

function averageOver(studies, value) {
  return Number(
    (sum(studies.map((study) => Number(value(study)))) / studies.length).toPrecision(3),
  );
}

async function measureFields(name) {
  const { scenario, rule } = FIELD_CASES[name];
  const studies = [];
  for (const seed of seeds) {
    const [settings, solver] = [scenario.uq, scenario.solver].map((table) => ({ ...table, seed }));
    studies.push(await quantify({ ...scenario, uq: { ...settings, ...form }, solver }));
  }
  const truth = await bruteForce(studies[0].scenario, rule);
  const average = (value) => averageOver(studies, value);
  const halfWidth = ({ lower, upper }, field) =>
    (sum(upper[field].at(-1)) - sum(lower[field].at(-1))) / 2;
  const rows = FIELDS.map((field, f) => ({
    case: name,
    field,
    "error / spread": average((study) => study.validation.relativeError[field]),
    "half-width / spread": average(
      (study) => halfWidth(study.meanInterval, field) / sum(truth[f].std),
    ),
    mean: average((study) => covered(study.meanInterval, field, truth[f].mean)),
    spread: average((study) => covered(study.stdInterval, field, truth[f].std)),
  }));
  const holds = (row) => row.mean >= REQUIRED.covered && row.spread >= REQUIRED.smoothSpread;
  return { rows, passes: rows.every(holds) };
}

/** The initial density at one place, whose truth comes from the planned scenario. */
function probeCase({ cells, density, uncertain, at, threshold }, truth) {
  const scenario = {
    epsilon: 0.01,
    endTime: 0.001,
    domain: { length: 1, cells },
    ions: [{ density }],
    uncertain,
    output: { times: [0] },
    quantities: { probe: { field: "density", at, threshold } },
  };
  return {
    study: (method, seed) => quantify({ ...scenario, uq: { method, seed, ...form } }),
    truth,
  };
}

/** `rule` is a list of parameter values with their weights. */
function byQuadrature(rule) {
  return async ({ scenario }) => {
    const { at, threshold } = scenario.quantities.probe;
    const position = at * scenario.domain.cells - 0.5;
    const [cell, share] = [Math.floor(position), position % 1];
    const total = sum(rule.map(({ weight }) => weight));
    let [mean, square, probability] = [0, 0, 0];
    for (const { parameters, weight } of rule) {
      const [density] = (await simulate(scenario, { parameters })).fields.density;
      const value = (1 - share) * density[cell] + share * density[cell + 1];
      mean += (weight / total) * value;
      square += (weight / total) * value ** 2;
      if (value > threshold) probability += weight / total;
    }
    return { mean, std: Math.sqrt(square - mean ** 2), probability };
  };
}

const event = (p, base) => () => ({ mean: base + p, std: Math.sqrt(p * (1 - p)), probability: p });

function step(place) {
  const [density, uncertain] = [`1 + step(a - ${place})`, { a: uniform(0, 1) }];
  return probeCase({ cells: 32, density, uncertain, at: 0.5, threshold: 1.5 }, event(1 - place, 1));
}

/** The threshold lies 1.645 deviations up, which 5% pass. */
function lognormal(logStd) {
  const uncertain = { a: { distribution: "lognormal", logMean: 0, logStd } };
  const mean = Math.exp(logStd ** 2 / 2);
  const truth = () => ({ mean, std: mean * Math.sqrt(mean ** 2 - 1), probability: 0.05 });
  const threshold = Math.exp(1.6448536 * logStd);
  return probeCase({ cells: 32, density: "a", uncertain, at: 0.5, threshold }, truth);
}

const midpoints = (from, to, count) =>
  range(count).map((i) => from + ((to - from) * (i + 0.5)) / count);

/** Judged by one quantity, with each method. */
const QUANTITY_CASES = {
  ...Object.fromEntries([0.3, 0.52, 0.77, 0.9].map((place) => [`step-${place}`, step(place)])),
  front: probeCase(
    {
      cells: 128,
      density: "1 + step(x - 0.2)*step(edge - x)",
      uncertain: { edge: { distribution: "normal", mean: 0.6, std: 0.02 } },
      at: 0.64,
      threshold: 1.5,
    },
    byQuadrature(
      midpoints(-5, 5, 2000).map((z) => ({
        parameters: { edge: 0.6 + 0.02 * z },
        weight: Math.exp(-(z ** 2) / 2),
      })),
    ),
  ),
  // The low-fidelity model puts the event at 1%.
  "rare-event": {
    study: (method, seed) =>
      uq[method]({
        parameters: { a: uniform(0, 1) },
        high: ({ a }) => (a > 0.97 ? 1 : 0),
        ...(method === "bifidelity" && { low: ({ a }) => [a, a > 0.99 ? 1 : 0], ...form }),
        quantities: { probe: { value: (output) => output[0], threshold: 0.5 } },
        seed,
      }),
    truth: event(0.03, 0),
  },
  // The large pulse does not reach the probe.
  pulse: probeCase(
    {
      cells: 256,
      density: "1 + a*exp(-((x-0.25)/0.1)^2) + 0.02*exp(-((x-b)/0.01)^2)",
      uncertain: { a: uniform(0, 1), b: uniform(0.6, 0.9) },
      at: 0.75,
      threshold: 1.01,
    },
    byQuadrature(midpoints(0.6, 0.9, 2000).map((b) => ({ parameters: { a: 0.5, b }, weight: 1 }))),
  ),
  "lognormal-1": lognormal(1),
  "lognormal-2": { ...lognormal(2), mayDisown: true },
};

async function measureQuantity(name) {
  const { study, truth: truthOf, mayDisown } = QUANTITY_CASES[name];
  const rows = [];
  let truth;
  for (const method of ["bifidelity", "sampling"]) {
    const studies = [];
    for (const seed of seeds) {
      const result = await study(method, seed);
      truth ??= await truthOf(result);
      studies.push({ ...result.quantities.probe, verdict: result.verdict });
    }
    const average = (value) => averageOver(studies, value);
    const disowns = ({ verdict }) => verdict.message.includes("cannot be trusted");
    // A study that disowns its intervals counts as covered where it may, and as missed elsewhere.
    const coverage = (interval, value) =>
      average((each) =>
        disowns(each)
          ? mayDisown === true
          : interval(each).lower <= value && value <= interval(each).upper,
      );
    const error = ({ mean, std }) =>
      Math.max(Math.abs(mean - truth.mean), Math.abs(std - truth.std));
    rows.push({
      case: name,
      method,
      "half-width / spread": average(
        ({ meanInterval: { lower, upper } }) => (upper - lower) / 2 / truth.std,
      ),
      mean: coverage((each) => each.meanInterval, truth.mean),
      spread: coverage((each) => each.stdInterval, truth.std),
      probability: coverage((each) => each.exceedance.interval, truth.probability),
      disowned: average(disowns),
      "falsely good": average(
        (each) => each.verdict.level === "good" && error(each) > 0.1 * truth.std,
      ),
    });
  }
  const holds = (row) =>
    Math.min(row.mean, row.spread, row.probability) >= REQUIRED.covered &&
    row["falsely good"] <= REQUIRED.falselyGood;
  return { rows, passes: rows.every(holds) };
}

const names = Object.keys({ ...FIELD_CASES, ...QUANTITY_CASES });
if (positionals.some((name) => !names.includes(name))) {
  throw new Error(`Choose cases from ${names.join(", ")}.`);
}
for (const name of positionals.length > 0 ? positionals : names) {
  const { rows, passes } = await (name in FIELD_CASES ? measureFields : measureQuantity)(name);
  console.table(rows);
  if (!passes) process.exitCode = 1;
}

// Results of the right shape that no solver made, for tests of what is drawn from them.
import { cellCentres, componentNames, fieldNames, gridOf } from "../../src/grid/grid.js";
import { scalesOf } from "../../src/scenario/units.js";

const evenly = (count, end) =>
  Array.from({ length: count }, (_, i) => (count === 1 ? end : (end * i) / (count - 1)));
const byName = (names, make) => Object.fromEntries(names.map((name, i) => [name, make(name, i)]));

function baseOf({ cells = 64, outputs = 3, title = "A wave", plasma, parameters = ["a", "b"] }) {
  const domain = { cells, length: Array.isArray(cells) ? cells.map(() => 1) : 1 };
  const grid = gridOf(domain);
  const times = evenly(outputs, 0.5);
  const wave = (gain, level, phase) =>
    times.map((t) =>
      Float64Array.from(
        { length: grid.size },
        (_, i) => level + gain * Math.sin(2 * Math.PI * (i / grid.size - t) + phase),
      ),
    );
  const fieldSet = (gain, level) =>
    byName(fieldNames(grid.dimension), (_, i) => wave(gain, level, i));
  const base = {
    formatVersion: 1,
    scenario: {
      title,
      epsilon: 0.01,
      endTime: 0.5,
      domain,
      ions: [{ density: "1 + a*sin(2*pi*x)", velocity: 0, temperature: 0 }],
      uncertain: byName(parameters, () => ({ distribution: "uniform", min: 0, max: 1 })),
      profiles: {},
      solver: { method: "ap-pic2", particles: 40000, timeStep: 0.002, repetitions: 4 },
      quantities: byName(parameters.slice(0, 2), () => ({ field: "density", reduce: "max" })),
      uq: { method: "bifidelity", candidates: 1000, lowFidelity: { method: "euler" } },
    },
    axes: byName(["x", "y", "z"].slice(0, grid.dimension), (_, axis) => cellCentres(grid, axis)),
    times,
    scales: plasma && scalesOf(plasma),
    randomFields: { [parameters[0]]: { terms: 23, varianceCaptured: 0.9993 } },
    warnings: [{ code: "heating", message: `${title} heats itself: add a smoothing pass.` }],
    cost: { seconds: 2, computeSeconds: 3, threads: 2, runs: 4, reusedRuns: 0, particleSteps: 4e7 },
  };
  return { base, grid, wave, fieldSet, point: byName(parameters, () => 0.25) };
}

export function madeUpRun(options = {}) {
  const { base, grid, wave, fieldSet, point } = baseOf(options);
  const times = evenly(50, 0.5);
  const parts = ["mass", "energy", "kineticEnergy", "fieldEnergy", "electronEnergy"];
  const conserved = byName([...parts, ...componentNames("momentum", grid.dimension)], (_, i) =>
    times.map((t) => 1 / (1 + i) + 1e-4 * i * t),
  );
  const [x, v] = [Float64Array.from(evenly(32, 1)), Float64Array.from(evenly(16, 2))];
  const density = times.map((t) => x.map((position) => 1 + Math.sin(6 * (position - t))));
  const f = Float64Array.from({ length: 512 }, (_, k) => Math.exp(-((v[k % 16] - x[k >> 4]) ** 2)));
  const isLine = grid.dimension === 1;
  return {
    ...base,
    kind: "run",
    parameters: point,
    fields: fieldSet(0.5, 1),
    standardError: fieldSet(0.01, 0.03),
    electricField: grid.cells.map((_, axis) => wave(2, 0, axis)),
    history: { times, conserved, chargeSeparation: times, densityMap: isLine && { x, density } },
    phaseSpace: isLine && { times: [0.5], x, v, density: [f] },
  };
}

export function madeUpStudy(options = {}) {
  const { base, grid, fieldSet, point } = baseOf(options);
  const fields = fieldNames(grid.dimension);
  const near = (value) => ({ lower: value - 0.02, upper: value + 0.02 });
  const sobolIndex = (_, i) => {
    const [first, total] = [0.6 / (1 + i), 0.7 / (1 + i)];
    return { first, total, firstInterval: near(first), totalInterval: near(total) };
  };
  const [high, bifidelity, low] = [0.5, 0.49, 0.4].map((gain) => fieldSet(gain, 1));
  return {
    ...base,
    kind: "study",
    mean: high,
    std: fieldSet(0.05, 0.1),
    meanInterval: { lower: fieldSet(0.5, 0.98), upper: fieldSet(0.5, 1.02) },
    quantiles: [0.05, 0.95].map((p) => ({ probability: p, fields: fieldSet(0.5, 0.5 + p) })),
    verdict: { level: "good", message: "The error is small beside the spread." },
    validation: {
      runs: 16,
      error: byName(fields, () => 1e-3),
      relativeError: byName(fields, (_, i) => (i === 0 ? 0.01 : null)),
      errorByRank: byName(fields, (_, i) => [0.1, 0.02, 0.004, 1e-3].map((error) => error * i)),
      comparison: { parameters: point, high, bifidelity, low, lowAxes: base.axes },
    },
    samples: { candidates: 1000, lowFidelity: 1016, highFidelity: 20 },
    selectedPoints: [point, point, point, point],
    quantities: byName(Object.keys(base.scenario.quantities), () => ({
      mean: 1.5,
      std: 0.1,
      meanInterval: near(1.5),
      quantiles: [{ probability: 0.5, value: 1.5 }],
      histogram: { edges: [1.3, 1.4, 1.5, 1.6, 1.7], counts: [10, 40, 35, 15] },
      exceedance: { threshold: 1.6, probability: 0.15, interval: near(0.15) },
    })),
    sensitivity: byName(fields, (_, i) =>
      i === 1 ? null : byName(Object.keys(point), sobolIndex),
    ),
  };
}

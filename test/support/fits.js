// Synthetic measurements, drawn without the code that is under test.
import { inlineExecutor } from "../../src/executors/inline.js";
import { simulate } from "../../src/index.js";
import { uniform } from "./uq-models.js";

export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Uniform and normal numbers from the Park–Miller generator. */
export function randomStream(seed) {
  let state = seed;
  const unit = () => (state = (state * 48271) % 2147483647) / 2147483647;
  for (let i = 0; i < 4; i++) unit();
  const normal = () => Math.sqrt(-2 * Math.log(unit())) * Math.cos(2 * Math.PI * unit());
  const from = (priors) =>
    Object.fromEntries(
      Object.entries(priors).map(([name, { min, max }]) => [name, min + (max - min) * unit()]),
    );
  return { normal, from };
}

export const holds = ({ interval }, value) => interval.lower <= value && value <= interval.upper;

/** A steepening wave of unknown height, speed and place. */
export function wave(cells, changes = {}) {
  return {
    epsilon: 0.02,
    endTime: 0.2,
    domain: { length: 1, cells },
    ions: [{ density: "1 + a*sin(2*pi*(x - shift))", velocity: "b*sin(2*pi*(x - shift))" }],
    uncertain: { a: uniform(0.1, 0.4), b: uniform(0, 0.3), shift: uniform(-0.2, 0.2) },
    ...changes,
  };
}

export const PROBES = range(20).map((i) => (i + 0.5) / 20);

/** A row of cells at some points of the unit box, none within half a cell of an end. */
export function atPoints(row, points) {
  return points.map((x) => {
    const place = x * row.length - 0.5;
    const cell = Math.floor(place);
    return row[cell] + (place - cell) * (row[cell + 1] - row[cell]);
  });
}

export async function probedDensity(scenario, parameters) {
  const run = await simulate(
    { ...scenario, output: { history: 1, phaseSpace: false } },
    { parameters, executor: inlineExecutor },
  );
  return atPoints(run.fields.density.at(-1), PROBES);
}

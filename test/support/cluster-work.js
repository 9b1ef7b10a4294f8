import { QUEUE } from "../../src/executors/cluster/wire.js";
import { parseScenario } from "../../src/plan/parse.js";
import { planScenario } from "../../src/plan/plan.js";

export const QUEUE_KEY = `ionwave:${QUEUE}`;

/** Noisy, so that a job that is lost, doubled or swapped shows in the bits. */
export function noisyWave({ particles = 2000, seed = 1, ...solver } = {}) {
  return {
    epsilon: 0.05,
    endTime: 0.1,
    domain: { length: 1, cells: 32 },
    ions: [{ density: "1 + a*cos(2*pi*x) + ripple", temperature: 0.05 }],
    uncertain: {
      a: { distribution: "uniform", min: 0.1, max: 0.3 },
      ripple: { distribution: "gaussianField", std: 0.01, correlationLength: 0.4 },
    },
    solver: { loading: "random", particles, seed, ...solver },
    uq: { candidates: 64, highFidelityRuns: 6, validationRuns: 8, seed },
  };
}

/** A few jobs, each long enough to be interrupted. */
export function slowStudy() {
  const scenario = noisyWave({ particles: 40_000, timeStep: 2e-4 });
  return { ...scenario, uq: { method: "sampling", highFidelityRuns: 4 } };
}

/** A job as the scheduler would make it, of a scenario without parameters. */
export function plainJob(solver = {}, changes = {}) {
  const source = parseScenario({
    epsilon: 0.05,
    endTime: 0.1,
    domain: { length: 1, cells: 32 },
    ions: [{ density: "1 + 0.2*cos(2*pi*x)" }],
    solver,
    ...changes,
  });
  const { title: _, quantities: __, uq: ___, ...scenario } = planScenario(source, [{}]).scenario;
  return { scenario, parameters: {}, sample: 0, firstRepetition: 0, repetitions: 1 };
}

/** Minutes of work. */
export const endlessJob = () => plainJob({ particles: 100_000, timeStep: 1e-7 });

/** A result as text that tells every bit, without the timings. */
export function bitsOf(result) {
  return JSON.stringify(result, (key, value) => {
    if (key === "cost" || key === "seconds") return undefined;
    if (!(value instanceof Float64Array)) return value;
    return Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64");
  });
}

/** The keys in Redis other than the queue's own few and the list of workers. */
export async function leftovers(client) {
  const fixed = /^ionwave:(workers|numerics-\d+:(meta|id|events|marker|stalled|stalled-check))$/;
  return (await client.keys("*")).filter((key) => !fixed.test(key));
}

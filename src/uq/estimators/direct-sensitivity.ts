import { difference, dot } from "../../math/vectors.js";
import { batchSize, lastTime, rowOf, spreadIn } from "../fields.js";
import { type Design, SCRAMBLINGS } from "../sampling/design.js";
import type { Model, QuantityResult, UqProblem } from "../types.js";
import {
  PickFreeze,
  quantitySpreads,
  type Response,
  type Sensitivity,
  sensitivityOf,
} from "./sensitivity.js";
import type { Statistics } from "./statistics.js";

/** The rows of the pick-and-freeze design: `highFidelityRuns`, shared evenly among scramblings. */
export function sensitivityRows(highFidelityRuns: number): number {
  return SCRAMBLINGS * Math.ceil(highFidelityRuns / SCRAMBLINGS);
}

/** The response of a model that gives whole outputs, of the given length. */
export function outputResponse(problem: UqProblem, length: number, model: Model): Response {
  const views = problem.fields.map((_, field) => lastTime(problem, field));
  const quantities = Object.values(problem.quantities);
  return {
    batch: batchSize(length),
    evaluate: async (samples) =>
      (await model(samples)).map(({ values }) => ({
        vector: values,
        quantities: quantities.map((each) => each.value(rowOf(problem, each, values))),
      })),
    distance(field, a, b) {
      const step = difference(views[field](a), views[field](b));
      return dot(step, step);
    },
  };
}

/** The indices of the fields at the last time and of the quantities, from high-fidelity runs. */
export async function directSensitivity(
  problem: UqProblem,
  design: Design,
  statistics: Statistics,
  results: Record<string, QuantityResult>,
): Promise<Sensitivity> {
  const views = problem.fields.map((_, field) => lastTime(problem, field));
  const response = outputResponse(problem, statistics.mean.length, problem.high);
  const sums = new PickFreeze(problem, design, response);
  const spreads = [
    ...views.map((view) => spreadIn(view, statistics, problem)),
    ...quantitySpreads(problem, results),
  ];
  if (spreads.some((spread) => spread !== null)) {
    await sums.extendTo(sensitivityRows(problem.settings.highFidelityRuns));
  }
  const indices = spreads.map((spread, output) => (spread === null ? null : sums.indices(output)));
  return sensitivityOf(problem, results, indices);
}

import type { BifidelityModel } from "../surrogate/bifidelity-model.js";
import { batchSize, lastTime, spreadIn } from "../fields.js";
import type { Indices, Response } from "./sensitivity.js";
import { allowForError, PickFreeze } from "./sensitivity.js";
import type { Statistics } from "./statistics.js";
import { expand } from "../surrogate/projection.js";
import type { UqProblem } from "../types.js";
import { difference, dot, rootMeanSquare, stdVector } from "../../math/vectors.js";

// The design doubles until every index is this sure, or it has cost this many runs per candidate.
const FIRST_ROWS = 128;
const TARGET_HALF_WIDTH = 0.015;
const RUNS_PER_CANDIDATE = 64;

/** A guess, for progress reports. */
export function likelySensitivityRuns(candidates: number, runsPerRow: number): number {
  return Math.min(8 * FIRST_ROWS * runsPerRow, RUNS_PER_CANDIDATE * candidates);
}

/** Distances between surrogate fields come from coordinates and the modes' inner products. */
async function surrogateResponse(problem: UqProblem, model: BifidelityModel): Promise<Response> {
  const gramians: Float64Array[][] = [];
  for (let field = 0; field < problem.fields.length; field++) {
    const modes = model.surrogate.modes.map(lastTime(problem, field));
    gramians.push([]);
    for (const mode of modes) {
      gramians[field].push(Float64Array.from(modes, (other) => dot(mode, other)));
      if (problem.pacer.due()) await problem.pacer.pause();
    }
  }
  const step = new Float64Array(model.surrogate.modes.length);
  return {
    batch: batchSize(model.lowLength),
    evaluate: async (samples) =>
      (await model.coordinatesAt(samples)).map((point) => Float64Array.from(point)),
    distance(field, a, b) {
      for (let k = 0; k < step.length; k++) step[k] = a[k] - b[k];
      return gramians[field].reduce((sum, row, k) => sum + step[k] * dot(row, step), 0);
    },
  };
}

function isSure(indices: Indices): boolean {
  return Object.values(indices).every(({ first, total, firstInterval, totalInterval }) => {
    const below = Math.max(first - firstInterval.lower, total - totalInterval.lower);
    const above = Math.max(firstInterval.upper - first, totalInterval.upper - total);
    return Math.max(below, above) <= TARGET_HALF_WIDTH;
  });
}

/** The surrogate's indices at the last time, by field. They cost low-fidelity runs only. */
export async function surrogateSensitivity(
  problem: UqProblem,
  model: BifidelityModel,
  statistics: Statistics,
): Promise<(Indices | null)[]> {
  const views = problem.fields.map((_, field) => lastTime(problem, field));
  const spreads = views.map((view) => spreadIn(view, statistics, problem));
  const sums = new PickFreeze(problem, model.design, await surrogateResponse(problem, model));
  const budget = RUNS_PER_CANDIDATE * problem.settings.candidates;
  const unsure = (spread: number | null, field: number): boolean =>
    spread !== null && !isSure(sums.indices(field));
  for (let rows = FIRST_ROWS; spreads.some(unsure); rows *= 2) {
    if (rows > FIRST_ROWS && rows * sums.runsPerRow > budget) break;
    await sums.extendTo(rows);
  }

  const { surrogate, validation } = model.evidence;
  const errorStd = stdVector(
    validation.outputs.map(({ values }, i) =>
      difference(values, expand(surrogate, validation.coordinates[i])),
    ),
  );
  return spreads.map((spread, field) => {
    if (spread === null) return null;
    return allowForError(sums.indices(field), rootMeanSquare(views[field](errorStd)) / spread);
  });
}

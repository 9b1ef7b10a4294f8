// The choice among the forms of a surrogate, by how well each predicts a selected run from the
// others. The validation runs have no part in it, so that they still measure the error fairly.
import { addScaled, average, difference, rootMeanSquare, roundOff } from "../../math/vectors.js";
import { wholeField } from "../fields.js";
import type { Pacer } from "../pacer.js";
import type { SurrogateForm, UqProblem } from "../types.js";
import { type Point, weightedSum, weightsWithout } from "./basis.js";
import { KernelBasis, kernelLengths } from "./kernel.js";
import { ProjectionBasis } from "./projection.js";
import { startsInside } from "./representatives.js";
import { fieldWeights } from "./snapshot.js";
import type { Transport } from "./transport.js";

const FEWEST_RUNS = 4;
/** Only so many runs are left out in turn, the last selected. */
const MOST_LEFT_OUT = { choosing: 12, checking: 48 };
/**
 * The estimates are rough, so a form must leave at most this share of a plainer one's error. They are
 * rougher from pivots, which lie in corners that the other runs reach only by extrapolation.
 */
const CLEAR_GAIN = { inside: 0.9, pivots: 0.75 };
/** A form that leaves this share of the outputs' own round-off is exact. */
const ROUND_OFF = 10;

/** A selected run, and the chosen form's prediction of it from the others. */
export interface LeftOut {
  high: Float64Array;
  predicted: Float64Array;
}

export interface Choice {
  form: SurrogateForm;
  /** Of the kernel; without one, the weights are those of the projection. */
  length?: number;
}

export const PROJECTION: Choice = { form: "projection" };

/** Lists are by selected run. */
export interface SelectedRuns {
  centres: number[][];
  outputs: Float64Array[];
  moving?: { transport: Transport; states: Float64Array[] };
}

type Predictor = (weights: number[]) => Float64Array;

function transported(
  outputs: Float64Array[],
  { transport, states }: NonNullable<SelectedRuns["moving"]>,
): Predictor {
  const unrendered = outputs.map((values, k) => difference(values, transport.render(states[k])));
  return (weights) => {
    const values = transport.render(weightedSum(weights, states));
    addScaled(values, 1, weightedSum(weights, unrendered));
    return values;
  };
}

function weightsFor(centres: Point[], left: number, length: number | undefined): number[] {
  return weightsWithout(centres, left, (others) =>
    length === undefined ? new ProjectionBasis(others) : new KernelBasis(others, length),
  );
}

/**
 * How much the error at a run left out magnifies the runs' noise. The projection reaches a pivot only
 * by extrapolation, which it never needs at a candidate: judged with that noise, it lost to kernels
 * that had 2.7 times its error.
 */
function noiseGain(weights: number[]): number {
  return Math.sqrt(weights.reduce((sum, weight) => sum + weight * weight, 1));
}

function predictorOf({ outputs, moving }: SelectedRuns, form: SurrogateForm): Predictor {
  if (form === moving?.transport.form) return transported(outputs, moving);
  return (weights) => weightedSum(weights, outputs);
}

/** One error for all the fields, each weighted as in a snapshot. */
function errorMeasure(
  problem: UqProblem,
  outputs: Float64Array[],
): (error: Float64Array) => number {
  const weights = fieldWeights(outputs, problem);
  return (error) =>
    weights.reduce(
      (sum, weight, field) => sum + weight * rootMeanSquare(wholeField(problem, field)(error)),
      0,
    );
}

export async function chooseForm(problem: UqProblem, runs: SelectedRuns): Promise<Choice> {
  const { centres, outputs, moving } = runs;
  if (centres.length < FEWEST_RUNS) return PROJECTION;
  const leftOut = [...centres.keys()].slice(-MOST_LEFT_OUT.choosing);
  const clearGain = CLEAR_GAIN[startsInside(problem) ? "inside" : "pivots"];
  const measure = errorMeasure(problem, outputs);
  const noise = new Float64Array(outputs[0].length).fill(roundOff(outputs[0], 0));
  const exact = ROUND_OFF * leftOut.length * measure(noise);

  const trials: { length?: number; weights: number[][] }[] = [];
  for (const length of [undefined, ...kernelLengths(centres)]) {
    trials.push({ length, weights: leftOut.map((left) => weightsFor(centres, left, length)) });
    if (problem.pacer.due()) await problem.pacer.pause();
  }

  let [choice, least] = [PROJECTION, Infinity];
  async function consider(form: SurrogateForm, tried: typeof trials): Promise<void> {
    if (least <= exact) return;
    const predict = predictorOf(runs, form);
    let bar = clearGain * least;
    for (const { length, weights } of tried) {
      let error = 0;
      for (const [k, left] of leftOut.entries()) {
        const miss = measure(difference(predict(weights[k]), outputs[left]));
        error += problem.noise?.present ? miss / noiseGain(weights[k]) : miss;
        if (problem.pacer.due()) await problem.pacer.pause();
        if (error >= bar) break;
      }
      if (error < bar) [choice, least, bar] = [{ form, length }, error, error];
    }
  }
  await consider("projection", trials.slice(0, 1));
  await consider("kernel", trials.slice(1));
  if (!moving) return choice;
  const { form, errorOf } = moving.transport;
  if (!errorOf) {
    await consider(form, trials);
    return choice;
  }
  const [{ weights }] = trials.filter(({ length }) => length === choice.length);
  const [plain, moved] = [choice.form, form].map((each) => {
    const predict = predictorOf(runs, each);
    const errors = leftOut.map((left, k) =>
      errorOf(difference(predict(weights[k]), outputs[left])),
    );
    return average(errors);
  });
  return moved < clearGain * plain ? { ...choice, form } : choice;
}

/**
 * A kernel smooths over a jump between two selected runs, and neither the low-fidelity model nor a
 * few validation runs need show that. The runs left out do.
 */
export async function leftOutRuns(
  runs: SelectedRuns,
  { form, length }: Choice,
  pacer: Pacer,
): Promise<LeftOut[]> {
  if (length === undefined) return [];
  const predict = predictorOf(runs, form);
  const found: LeftOut[] = [];
  for (const left of [...runs.centres.keys()].slice(-MOST_LEFT_OUT.checking)) {
    found.push({
      high: runs.outputs[left],
      predicted: predict(weightsFor(runs.centres, left, length)),
    });
    if (pacer.due()) await pacer.pause();
  }
  return found;
}

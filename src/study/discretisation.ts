// uq.includeDiscretisation: Richardson extrapolation of the means, from pairs of runs at the study's
// resolution and at twice that. Spreads, quantiles and probabilities stay those of the study's grid.
import { rounded, type Warning } from "../errors.js";
import { gridOf } from "../grid/grid.js";
import { resampler } from "../grid/resample.js";
import { axisLayouts, neighbour } from "../grid/stencils.js";
import { studentFactor } from "../math/student.js";
import {
  difference,
  largest,
  meanVector,
  rootMeanSquare,
  roundOff,
  stdVector,
} from "../math/vectors.js";
import { METHODS } from "../methods/methods.js";
import type { Scenario } from "../scenario/types.js";
import { combined } from "../uq/estimators/replicates.js";
import { rowOf, spreadIn, wholeField } from "../uq/fields.js";
import type { Findings } from "../uq/findings.js";
import { rowView } from "../uq/layout.js";
import { createDesign, take } from "../uq/sampling/design.js";
import { warnOfTolerance } from "../uq/tolerance.js";
import type { Interval, QuantityResult, UqProblem, Verdict } from "../uq/types.js";
import { levelOf, noBetterThan, percent, withToleranceMissed } from "../uq/verdict.js";
import { fieldNamesOf, joinRows, layoutOf, splitOutputs } from "./flat-fields.js";
import { type OutputShape, outputShapes } from "./outputs.js";
import type { Rows } from "./result.js";
import { rowQuantities } from "./row-quantities.js";
import { highFidelityModel } from "./scenario-model.js";
import type { Scheduler } from "./scheduler.js";
import type { Discretisation } from "./study-result.js";

/** Their points are mirrored two by two, which cancels the part of the error that is linear. */
export const PAIRS = 8;
/**
 * Two grids do not show the true order. This share of the correction allows for one as low as 0.8
 * in a second-order method, and 0.5 in a first-order one.
 */
const ORDER_DOUBT = 0.75;
/** The error beside a front spreads over this many cells each way. */
const NEARBY = 2;

const REMEDY = "Raise domain.cells to narrow that.";
const UNRESOLVED =
  "If the grid does not resolve the solution, as at a jump, the error may be larger.";

/** By entry of a vector. */
interface Correction {
  shift: Float64Array;
  /** How far the shift may be off because of the order, and because the pairs are few. */
  bias: Float64Array;
  scatter: Float64Array;
}

/** From fine less coarse at each point. */
function correctionOf(steps: Float64Array[], { solver }: Scenario): Correction {
  const gain = 1 + 1 / ((1 << METHODS[solver.method].order) - 1);
  const groups = take((k) => meanVector(steps.slice(2 * k, 2 * k + 2)), 0, steps.length / 2);
  const factor = (gain * studentFactor(groups.length - 1)) / Math.sqrt(groups.length);
  const shift = meanVector(groups).map((step) => gain * step);
  return {
    shift,
    bias: shift.map((value) => ORDER_DOUBT * Math.abs(value)),
    scatter: stdVector(groups).map((std) => factor * std),
  };
}

/**
 * An error is not 0 where its estimate changes sign, or where the fronts of a few runs happen not
 * to be. So each cell takes the largest value near it, and at least the typical one of its row.
 */
function envelope(scenario: Scenario, values: Float64Array): Float64Array {
  const layouts = axisLayouts(gridOf(scenario.domain, scenario.boundaries));
  const outputs = splitOutputs(scenario, values);
  const widen = (row: Float64Array): Float64Array => {
    const typical = rootMeanSquare(row);
    const sweeps = take(() => layouts, 0, NEARBY).flat();
    return sweeps.reduce<Float64Array>(
      (last, axis) =>
        last.map((value, j) =>
          Math.max(typical, value, last[neighbour(j, -1, axis)], last[neighbour(j, 1, axis)]),
        ),
      row,
    );
  };
  return joinRows(
    outputShapes(scenario).flatMap(({ name, onGrid }) =>
      onGrid ? outputs[name].map(widen) : outputs[name],
    ),
  );
}

/** The flat vector of a fine run, on the study's own cells. */
function coarsener(scenario: Scenario, fine: Scenario): (values: Float64Array) => Float64Array {
  const coarsen = resampler(
    gridOf(fine.domain, fine.boundaries),
    gridOf(scenario.domain).cells,
    "cubic",
  );
  return (values) => {
    const outputs = splitOutputs(fine, values);
    const rowsOf = ({ name, onGrid }: OutputShape): Rows =>
      onGrid ? outputs[name].map(coarsen) : outputs[name];
    return joinRows(outputShapes(fine).flatMap(rowsOf));
  };
}

interface Means {
  mean: Float64Array;
  meanInterval: Interval<Float64Array>;
}

function corrected({ mean, meanInterval }: Means, { shift, bias, scatter }: Correction): Means {
  const moved = mean.map((value, i) => value + shift[i]);
  const end = (given: Float64Array, side: number): Float64Array =>
    moved.map((value, i) => value + side * (bias[i] + combined(given[i] - mean[i], scatter[i])));
  return {
    mean: moved,
    meanInterval: { lower: end(meanInterval.lower, -1), upper: end(meanInterval.upper, 1) },
  };
}

function halfWidths({ meanInterval: { lower, upper } }: Means): Float64Array {
  return difference(upper, lower).map((width) => width / 2);
}

/** `spread` is null for what does not vary, which is then not judged. */
function withGrid(
  verdict: Verdict,
  subject: string,
  halfWidth: number,
  spread: number | null,
): Verdict {
  const known = `With the grid's error, ${subject} is known to ±${rounded(halfWidth, 2)}`;
  if (spread === null) return { ...verdict, message: `${verdict.message} ${known}.` };
  const own = { name: subject, level: levelOf(halfWidth / spread), message: "" };
  const remedy = { good: "", fair: ` ${REMEDY}`, poor: ` ${UNRESOLVED} ${REMEDY}` }[own.level];
  return {
    level: noBetterThan(verdict, [[own]]).level,
    message: `${verdict.message} ${known}, ${percent(halfWidth / spread)} of its spread.${remedy}`,
  };
}

/** The outputs at each point, on the study's grid and on the finer one. */
interface Pairs {
  scenario: Scenario;
  fine: Scenario;
  runs: { coarse: Float64Array; fine: Float64Array }[];
}

/** `shift` is the correction of the flat vector. */
function correctedQuantity(
  problem: UqProblem,
  { scenario, fine, runs }: Pairs,
  shift: Float64Array,
  [name, result]: [string, QuantityResult],
): QuantityResult {
  const quantity = problem.quantities[name];
  const { value } = rowQuantities(fine)[name];
  const fineRow = rowView(layoutOf(fine, fine), quantity.row);
  const steps = runs.map((run) =>
    Float64Array.of(
      value(fineRow(run.fine)) - quantity.value(rowOf(problem, quantity, run.coarse)),
    ),
  );
  const correction = correctionOf(steps, scenario);
  if (scenario.quantities[name].reduce !== "integral") {
    // A value of a field is no surer than the field typically is.
    const typical = ORDER_DOUBT * rootMeanSquare(rowOf(problem, quantity, shift));
    correction.bias[0] = Math.max(correction.bias[0], typical);
  }
  const [mean, lower, upper] = [
    result.mean,
    result.meanInterval.lower,
    result.meanInterval.upper,
  ].map((each) => Float64Array.of(each));
  const found = corrected({ mean, meanInterval: { lower, upper } }, correction);
  const spread = result.std > roundOff(mean, problem.resolution) ? result.std : null;
  return {
    ...result,
    mean: found.mean[0],
    meanInterval: { lower: found.meanInterval.lower[0], upper: found.meanInterval.upper[0] },
    verdict: result.verdict && withGrid(result.verdict, "its mean", halfWidths(found)[0], spread),
  };
}

async function runPairs(
  scheduler: Scheduler,
  problem: UqProblem,
  scenario: Scenario,
  fine: Scenario,
): Promise<Pairs> {
  const design = createDesign(problem.space, { ...problem.settings, sequence: "quasi-random" });
  const samples = take(design.candidate, 0, PAIRS);
  const warn = ({ code, message }: Warning): void =>
    problem.warn({ code, message: `At twice the resolution: ${message}` });
  const coarse = await problem.high(samples);
  const finer = await highFidelityModel(scheduler, fine, warn, "finer")(samples);
  const runs = coarse.map(({ values }, k) => ({ coarse: values, fine: finer[k].values }));
  return { scenario, fine, runs };
}

/** A study's findings, with its means corrected for the grid and their intervals widened. */
export async function withDiscretisation<T extends Findings>(
  scheduler: Scheduler,
  problem: UqProblem,
  { scenario, fine }: Omit<Pairs, "runs">,
  findings: T,
): Promise<T & { discretisation: Discretisation }> {
  const pairs = await runPairs(scheduler, problem, scenario, fine);
  const coarsen = coarsener(scenario, fine);
  const steps = pairs.runs.map((run) => difference(coarsen(run.fine), run.coarse));
  const { shift, ...doubts } = correctionOf(steps, scenario);
  const [bias, scatter] = [doubts.bias, doubts.scatter].map((each) => envelope(scenario, each));
  const statistics = {
    ...findings.statistics,
    ...corrected(findings.statistics, { shift, bias, scatter }),
  };
  const quantities = Object.entries(findings.quantities).map(
    (entry) => [entry[0], correctedQuantity(problem, pairs, shift, entry)] as const,
  );

  const widths = halfWidths(statistics);
  const judge = (verdict: Verdict, field: number): Verdict => {
    const view = wholeField(problem, field);
    const spread = spreadIn(view, findings.statistics, problem);
    return withGrid(
      verdict,
      `the mean ${problem.fields[field]}`,
      rootMeanSquare(view(widths)),
      spread,
    );
  };
  // Those that the grid has lowered; the verdict has named the others.
  const lowered = quantities.flatMap(([name, { verdict }]) =>
    verdict && verdict.level !== findings.quantities[name].verdict?.level
      ? { ...verdict, name: `quantities.${name}` }
      : [],
  );
  let verdict = noBetterThan(judge(findings.verdict, 0), [lowered]);
  const widest = largest(wholeField(problem, 0)(widths));
  if (widest > (problem.settings.tolerance ?? Infinity)) {
    warnOfTolerance(problem, widest, `It includes the grid's error. ${REMEDY}`);
    verdict = withToleranceMissed(verdict, problem.prefix);
  }
  const byField = (values: Float64Array): Record<string, number> =>
    Object.fromEntries(
      fieldNamesOf(scenario).map((name, field) => [
        name,
        rootMeanSquare(wholeField(problem, field)(values)),
      ]),
    );
  return {
    ...findings,
    statistics,
    quantities: Object.fromEntries(quantities),
    verdict,
    outputVerdicts: findings.outputVerdicts.map(judge),
    samples: { ...findings.samples, highFidelity: findings.samples.highFidelity + PAIRS },
    discretisation: {
      pairs: PAIRS,
      cells: fine.domain.cells,
      correction: byField(shift),
      error: byField(bias.map((value, i) => value + scatter[i])),
    },
  };
}

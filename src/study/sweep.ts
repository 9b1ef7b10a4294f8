import { checkFunction } from "../checks.js";
import { InputError, rounded, SolveError, type Warning } from "../errors.js";
import { fieldNames, gridOf } from "../grid/grid.js";
import type { ParameterValues } from "../math/distribution.js";
import { completeParameters } from "../plan/parameters.js";
import { parseScenario, writtenForm } from "../plan/parse.js";
import { type Plan, planScenario } from "../plan/plan.js";
import { LIMITS } from "../scenario/limits.js";
import { withValues } from "../scenario/overrides.js";
import type { Scenario, ScenarioInput } from "../scenario/types.js";
import { createPacer, type Pacer } from "../uq/pacer.js";
import {
  describeValues,
  pointsOf,
  type SweepResult,
  type SweepRun,
  type SweepValues,
} from "./collection.js";
import { ensembleSeconds, runEnsembles } from "./ensemble.js";
import { checkOptions } from "./options.js";
import { FORMAT_VERSION, type RunResult } from "./result.js";
import { Scheduler } from "./scheduler.js";
import { assembleRun, type SimulateOptions } from "./simulate.js";
import { slimRun } from "./slim-run.js";
import { checkVariedKeys, checkVary, splitValues } from "./sweep-points.js";

export interface SweepOptions extends SimulateOptions {
  /** The values to try, by the scenario's key or by the name of a constant or a parameter. */
  vary: SweepResult["vary"];
  /** Gets each run as it finishes, in any order, with the parts that a long sweep does not keep. */
  onRun?: (run: SweepRun) => void | Promise<void>;
}

/** Where the scenarios of a sweep come from. */
export interface SweepSource {
  base: Scenario;
  /** As it was written, with its formulas. */
  written: unknown;
  withChanges(changes: SweepValues): Scenario | Promise<Scenario>;
  warnings?: Warning[];
}

interface Point {
  values: SweepValues;
  problem?: { scenario: Scenario; parameters: ParameterValues };
  result?: RunResult;
  error?: InputError | SolveError;
}

/** The most numbers in the maps, histories and traces of all runs together. */
const KEPT_NUMBERS = 1_000_000;
/** The points that are planned first, to estimate the time of all. */
const TRIAL_POINTS = 8;
const MOST_POINTS_NAMED = 3;

/** Runs `work`. A fault of this point is kept with it; any other ends the sweep. */
async function attempt(point: Point, work: () => void | Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SolveError)) throw error;
    point.error = error;
  }
}

/** The numbers of a run that a sweep always keeps. */
function fieldNumbers({ domain, output, solver, profiles, species = {} }: Scenario): number {
  const { size, dimension } = gridOf(domain);
  const fields = fieldNames(dimension).length * (solver.repetitions > 1 ? 2 : 1) + dimension;
  const tables = Object.values(profiles).reduce((sum, { x }) => sum + 2 * x.length, 0);
  const sets = (output.times.length + (output.average ? 2 : 0)) * (1 + Object.keys(species).length);
  return sets * fields * size + tables;
}

async function checkPoints(
  points: Point[],
  source: SweepSource,
  given: SweepOptions["parameters"],
  pacer: Pacer,
): Promise<void> {
  let numbers = 0;
  for (const [i, point] of points.entries()) {
    await attempt(point, async () => {
      const { changes, parameters } = splitValues(point.values, source.base);
      const scenario = await source.withChanges(changes);
      point.problem = {
        scenario,
        parameters: completeParameters(scenario, { ...given, ...parameters }),
      };
      numbers += fieldNumbers(scenario);
    });
    if (numbers > LIMITS.recordedValues) {
      throw new InputError(
        `The fields of the sweep's ${points.length} points take about ${rounded((numbers * points.length) / (i + 1), 2)} numbers; ` +
          `the limit is ${LIMITS.recordedValues}. Use fewer values, output.times or cells.`,
        "vary",
      );
    }
    if (pacer.due()) await pacer.pause();
  }
}

function planOf({ scenario, parameters }: NonNullable<Point["problem"]>): Plan {
  return planScenario(scenario, [parameters]);
}

async function estimateSeconds(points: Point[]): Promise<number> {
  const count = Math.min(TRIAL_POINTS, points.length);
  let seconds = 0;
  for (let i = 0; i < count; i++) {
    const point = points[Math.floor(((i + 0.5) * points.length) / count)];
    await attempt(point, () => {
      if (point.problem) seconds += ensembleSeconds(planOf(point.problem).scenario);
    });
  }
  return (seconds * points.length) / count;
}

/** Only the solver's failures are the point's: a full disk or a lost cluster ends the sweep. */
async function solve(
  scheduler: Scheduler,
  point: Point,
  stage: string,
): Promise<RunResult | undefined> {
  const { problem } = point;
  let plan: Plan | undefined;
  await attempt(point, () => {
    plan = problem && planOf(problem);
  });
  if (!problem || !plan) return undefined;
  const { parameters } = problem;
  let isOwnFault = false;
  const explain = (message: string): string => {
    isOwnFault = true;
    return message;
  };
  const request = { stage, scenario: plan.scenario, samples: [{ id: 0, parameters }], explain };
  let result: RunResult | undefined;
  await attempt(point, async () => {
    for await (const ensemble of runEnsembles(scheduler, request)) {
      const { seconds, repetitions: runs, particleSteps } = ensemble;
      const cost = { seconds, computeSeconds: seconds, threads: 1, runs, reusedRuns: 0 };
      isOwnFault = true;
      result = assembleRun(plan as Plan, parameters, ensemble, { ...cost, particleSteps });
    }
  });
  if (point.error && !isOwnFault) throw point.error;
  return result;
}

/** Calls `work` for each index, `lanes()` at a time. The first failure is the last to start. */
async function inLanes(
  count: number,
  lanes: () => number,
  work: (index: number) => Promise<void>,
  onFailure: (error: unknown) => void,
): Promise<void> {
  const running = new Set<Promise<void>>();
  const errors: unknown[] = [];
  for (let index = 0; index < count && errors.length === 0; index++) {
    const task: Promise<void> = work(index)
      .catch((error: unknown) => {
        errors.push(error);
        onFailure(error);
      })
      .finally(() => running.delete(task));
    running.add(task);
    while (running.size >= lanes()) await Promise.race(running);
  }
  await Promise.all(running);
  if (errors.length > 0) throw errors[0];
}

/** One warning for each kind, which says where it came. */
function gatheredWarnings(runs: SweepRun[]): Warning[] {
  const codes = new Set(runs.flatMap(({ result }) => result.warnings.map(({ code }) => code)));
  return Array.from(codes, (code) => {
    const isIt = (warning: Warning): boolean => warning.code === code;
    const [first, ...others] = runs.filter(({ result }) => result.warnings.some(isIt));
    const points = others.length === 1 ? "point" : "points";
    const more = others.length > 0 ? ` (and ${others.length} more ${points})` : "";
    const message = first.result.warnings.find(isIt)?.message;
    return { code, message: `At ${describeValues(first.values)}${more}: ${message}` };
  });
}

function failureWarnings(failures: SweepResult["failures"]): Warning[] {
  const messages = failures
    .slice(0, MOST_POINTS_NAMED)
    .map(({ values, message }) => `The point ${describeValues(values)} failed. ${message}`);
  const hidden = failures.length - messages.length;
  if (hidden > 0) messages.push(`${hidden} more failed. The result names them all.`);
  return messages.map((message) => ({ code: "point-failed", message }));
}

function checkAnyLeft(points: Point[]): void {
  const [{ error, values }] = points;
  if (!error || points.some((point) => !point.error)) return;
  const message = `Every point of the sweep failed. At ${describeValues(values)}: ${error.message}`;
  throw error instanceof InputError ? new InputError(message, error.key) : new SolveError(message);
}

export async function sweepSource(
  source: SweepSource,
  { vary, onRun, parameters, ...options }: SweepOptions,
): Promise<SweepResult> {
  checkVariedKeys(vary, source.base, source.written);
  const failed = new AbortController();
  const signal = AbortSignal.any([failed.signal, ...(options.signal ? [options.signal] : [])]);
  return Scheduler.use({ ...options, signal }, async (scheduler) => {
    const pacer = createPacer(signal);
    const points: Point[] = pointsOf(vary).map((values) => ({ values }));
    await checkPoints(points, source, parameters, pacer);
    const seconds = await estimateSeconds(points);
    checkAnyLeft(points);
    scheduler.progress.expect(seconds);

    const omitted = new Set<string>();
    const finish = async (index: number): Promise<void> => {
      const point = points[index];
      if (pacer.due()) await pacer.pause();
      const result = await solve(scheduler, point, `point ${index + 1} of ${points.length}`);
      point.problem = undefined;
      if (!result) return;
      await onRun?.({ values: point.values, result });
      const kept = slimRun(result, KEPT_NUMBERS / points.length);
      // A copy, so that the formulas parsed for this scenario are not kept with it.
      point.result = { ...kept.run, scenario: structuredClone(result.scenario) };
      for (const part of kept.omitted) omitted.add(part);
    };
    // Asked before the first point, which alone might be too short to start the threads for.
    scheduler.concurrencyFor(seconds);
    const lanes = (): number => 1 + 2 * scheduler.concurrencyFor(seconds);
    await inLanes(points.length, lanes, finish, (error) => failed.abort(error));
    checkAnyLeft(points);

    const runs = points.flatMap(({ values, result }) => (result ? [{ values, result }] : []));
    const failures = points.flatMap(({ values, error }) =>
      error ? [{ values, message: error.message }] : [],
    );
    return {
      kind: "sweep",
      formatVersion: FORMAT_VERSION,
      scenario: source.base,
      vary: structuredClone(vary),
      runs,
      failures,
      omitted: [...omitted].sort(),
      warnings: [
        ...(source.warnings ?? []),
        ...failureWarnings(failures),
        ...gatheredWarnings(runs),
      ],
      cost: scheduler.cost(),
    };
  });
}

/** A checked scenario has lost the formulas of its times and lengths, and has fixed its defaults. */
function settledWarnings(written: ScenarioInput): Warning[] {
  if (written.uq?.lowFidelity === undefined || written.uq.maxRuns === undefined) return [];
  if (written.solver?.precision === undefined || written.output?.times === undefined) return [];
  const message =
    "The scenario has its defaults and the values of its constants filled in, so its times, lengths " +
    "and solver settings do not follow the varied keys. Give it as written, or unchanged from readScenario.";
  return [{ code: "settled-scenario", message }];
}

/**
 * Runs a scenario for every combination of the values in `vary`. A point that fails is listed in
 * `failures`, and the others are kept.
 *
 * @example
 * const { runs } = await sweep(scenario, { vary: { epsilon: [0.1, 0.01] } });
 * for (const { values, result } of runs) console.log(values.epsilon, result.quantities);
 */
export async function sweep(scenario: ScenarioInput, options: SweepOptions): Promise<SweepResult> {
  checkOptions(options ?? {}, ["vary", "parameters", "onRun"]);
  checkVary(options?.vary);
  if (options.onRun !== undefined) checkFunction("onRun", options.onRun);
  const base = parseScenario(scenario);
  const written = writtenForm(scenario);
  const withChanges = (changes: SweepValues): Scenario =>
    parseScenario(withValues(written, changes));
  return sweepSource({ base, written, withChanges, warnings: settledWarnings(written) }, options);
}

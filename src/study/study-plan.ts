import { given } from "../checks.js";
import { badValue, InputError, rounded, type Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import { variablesOf } from "../scenario/formula.js";
import { perAxis } from "../grid/grid.js";
import { initialFormulas, type KeyedFormula } from "../scenario/initial-formulas.js";
import { hasOutlet } from "../scenario/laboratory.js";
import { METHODS } from "../methods/methods.js";
import type { Scenario } from "../scenario/types.js";
import { createDesign, take } from "../uq/sampling/design.js";
import { scenarioSpace } from "../plan/parameters.js";
import type { ParameterSpace } from "../uq/sampling/parameter-space.js";
import { outputLength } from "./flat-fields.js";
import { blindnessWarnings, planLowFidelity } from "./low-fidelity.js";
import { planScenario } from "../plan/plan.js";
import { refined } from "../plan/refine.js";
import { Clock } from "../run/clock.js";
import { quantityTime } from "./row-quantities.js";
import { PAIRS } from "./discretisation.js";

export interface StudyPlan {
  /** The high-fidelity scenario, with `uq.lowFidelity` filled in too. */
  scenario: Scenario;
  /** The same as `scenario` for the `sampling` method, which never runs it. */
  low: Scenario;
  space: ParameterSpace;
  warnings: Warning[];
}

const SCATTERED_PROBES = 24;
const MOST_EXTREME_PROBES = 16;
/** About as far into a tail as a few thousand candidates reach. */
const TAIL = 1e-4;
/** Numbers that a study may hold at once: 3.2 GB. */
const MAX_HELD_VALUES = 4e8;

/**
 * The points whose initial states fix the time step and the particle count. They follow from the
 * distributions alone, so that no change to the counts or the seed makes a stored run useless.
 */
function probePoints(space: ParameterSpace): ParameterValues[] {
  const design = createDesign(space, { seed: 0, sequence: "quasi-random" });
  const scalars = space.groups.filter(({ size }) => size === 1).slice(0, MOST_EXTREME_PROBES);
  return [
    ...take(design.validation, 0, SCATTERED_PROBES).map(({ parameters }) => parameters),
    ...scalars.flatMap(({ offset }) => [TAIL, 1 - TAIL].map((u) => space.along(offset, u))),
  ];
}

function checkHeldValues(scenario: Scenario): void {
  const { uq } = scenario;
  const length = outputLength(scenario);
  const planned = uq.highFidelityRuns + (uq.method === "sampling" ? 0 : uq.validationRuns);
  const runs = uq.tolerance === undefined ? planned : Math.max(planned, uq.maxRuns);
  // A run may come with its noise or its prediction, and the statistics take a dozen more outputs.
  const finer = 1 << perAxis(scenario.domain.cells).length;
  const pairs = uq.includeDiscretisation ? PAIRS * (finer + 2) : 0;
  const held = length * (2 * runs + 12 + uq.quantiles.length + pairs);
  if (held <= MAX_HELD_VALUES) return;
  const counts = runs > planned ? "uq.maxRuns" : "uq.highFidelityRuns and uq.validationRuns";
  throw new InputError(
    `The study would hold ${rounded((8 * held) / 1e9)} GB for ${runs} runs of ${length} numbers; ` +
      `the limit is ${(8 * MAX_HELD_VALUES) / 1e9} GB. Use fewer output.times or cells, or lower ${counts}.`,
    "uq",
  );
}

function isLoadedAtRandom({ solver }: Scenario): boolean {
  return METHODS[solver.method].ions === "particles" && solver.loading === "random";
}

/** Ions that are born, lost or scattered one by one make even a quiet start noisy. */
export function hasNoise(scenario: Scenario): boolean {
  const { sources, collisions } = scenario;
  return isLoadedAtRandom(scenario) || hasOutlet(scenario) || (sources ?? collisions) !== undefined;
}

export function hasUnmeasuredNoise(scenario: Scenario): boolean {
  return isLoadedAtRandom(scenario) && scenario.solver.repetitions === 1;
}

/** The variables of all the formulas within `part`. */
function namesUsedIn(part: unknown, names: Set<string>): Set<string> {
  if (typeof part !== "object" || part === null) return names;
  if ("expression" in part && "key" in part) variablesOf((part as KeyedFormula).expression, names);
  else for (const member of Object.values(part)) namesUsedIn(member, names);
  return names;
}

function unusedWarnings(scenario: Scenario): Warning[] {
  const used = namesUsedIn(initialFormulas(scenario), new Set());
  const unused = Object.keys(scenario.uncertain).filter((name) => !used.has(name));
  if (unused.length === 0) return [];
  const message = `No formula uses ${unused.join(", ")}, which therefore adds no spread. Use it, or remove it from uncertain.`;
  return [{ code: "unused-parameter", message }];
}

function noiseWarnings(scenario: Scenario): Warning[] {
  if (!hasUnmeasuredNoise(scenario)) return [];
  const message =
    "With random loading and one repetition, particle noise cannot be told from uncertainty, and " +
    'is part of the spread. Use solver.repetitions = 2 or more, or solver.loading = "quiet".';
  return [{ code: "noise-in-spread", message }];
}

export function planStudy(source: Scenario): StudyPlan {
  if (Object.keys(source.uncertain).length === 0) {
    const remedy = "a study needs an uncertain parameter. Add one, or make a single run instead.";
    throw badValue("uncertain", source.uncertain, remedy);
  }
  checkHeldValues(source);
  const space = scenarioSpace(source);
  const points = probePoints(space);
  const { times, interval, average, distribution } = source.output;
  const output = {
    times,
    history: 1,
    phaseSpace: false as const,
    ...given({ interval, average, distribution }),
  };
  const plan = planScenario({ ...source, output }, points);
  const high = plan.scenario;
  const warnings = [...plan.warnings, ...unusedWarnings(high), ...noiseWarnings(high)];
  if (high.uq.method === "sampling") return { scenario: high, low: high, space, warnings };

  const low = planLowFidelity(high, points);
  const lowFidelity = { ...low.solver, cells: low.domain.cells };
  return {
    scenario: { ...high, uq: { ...high.uq, lowFidelity } },
    low,
    space,
    warnings: [...warnings, ...blindnessWarnings(high, low)],
  };
}

/** A study's scenario with twice the cells and steps, and outputs at the same true times. */
export function planFiner({ scenario, space }: StudyPlan): Scenario {
  try {
    const { scenario: fine } = refined(scenario, 2, probePoints(space));
    const clock = new Clock(scenario);
    const { average, distribution } = scenario.output;
    const times = scenario.output.times.map((time) => clock.timeAt(clock.nearestStep(time)));
    const quantities = Object.entries(scenario.quantities).map(
      ([name, each]) => [name, { ...each, time: quantityTime(scenario, times, name) }] as const,
    );
    return {
      ...fine,
      output: { ...fine.output, times, ...given({ average, distribution }) },
      quantities: Object.fromEntries(quantities),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const key = "uq.includeDiscretisation";
    throw new InputError(`${key} needs finer runs. ${error.message}`, key);
  }
}

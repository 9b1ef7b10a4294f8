// Fills in the settings that follow from the initial state.
import { populationCount } from "../particles/count.js";
import { hasOutlet } from "../scenario/laboratory.js";
import { type FineScan, scanFinely } from "./fine-scan.js";
import { badValue, InputError, rounded, type Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import { type Grid, gridOf } from "../grid/grid.js";
import { LIMITS } from "../scenario/limits.js";
import { checkMemory } from "./memory.js";
import { METHODS } from "../methods/methods.js";
import type { OutputSettings, Scenario, SolverSettings } from "../scenario/types.js";
import { Clock, stepCount } from "../run/clock.js";
import { RecordLayout } from "../run/record.js";
import { type Survey, surveyScenario } from "./survey.js";
import { secondsPerStep } from "../run/cost.js";
import { asksForModes, commonDivisor, planTraces } from "./traces.js";
import {
  defaultDistribution,
  defaultParticlesPerCell,
  signalSpeeds,
  velocityBounds,
} from "./defaults.js";
import { planWarnings } from "./warnings.js";

export interface Plan {
  /** With the time step, the particle count and every other default filled in. */
  scenario: Scenario;
  /** What can be said before running. */
  warnings: Warning[];
  /** The start at the first point of parameter space. */
  start: FineScan;
}

/** Of the last points of a study, which are its extremes. */
const MOST_SCANS = 4;

interface VelocityGridSettings {
  velocityCells: number;
  velocityRange: [number, number];
  kernelWidth: number;
}

function completeVelocityGrid(
  key: string,
  {
    velocityCells,
    velocityRange,
    kernelWidth,
  }: Omit<VelocityGridSettings, "kernelWidth"> & { kernelWidth?: number },
): VelocityGridSettings {
  const spacing = (velocityRange[1] - velocityRange[0]) / velocityCells;
  if (kernelWidth !== undefined && kernelWidth < spacing) {
    throw badValue(
      `${key}.kernelWidth`,
      kernelWidth,
      `use at least a velocity cell, which is ${rounded(spacing)}.`,
    );
  }
  return { velocityCells, velocityRange, kernelWidth: kernelWidth ?? 2 * spacing };
}

function planIons(scenario: Scenario, grid: Grid, survey: Survey, key: string): SolverSettings {
  const { solver } = scenario;
  const kind = METHODS[solver.method].ions;
  if (kind === "particles") {
    const perCell = defaultParticlesPerCell(scenario, grid, survey);
    return {
      ...solver,
      particles: solver.particles ?? perCell * grid.size * populationCount(scenario),
    };
  }
  if (kind === "fluid") return { ...solver, repetitions: 1 };
  const {
    velocityCells = Math.min(Math.max(2 * grid.size, 128), 2048),
    velocityRange = velocityBounds(survey, 0.3 + (solver.kernelWidth ?? 0)),
    // A kernel of a fixed number of cells is never resolved, and converges only at order ½.
    kernelWidth = (velocityRange[1] - velocityRange[0]) / (2.5 * Math.sqrt(velocityCells)),
  } = solver;
  const velocityGrid = completeVelocityGrid(key, { velocityCells, velocityRange, kernelWidth });
  return { ...solver, ...velocityGrid, repetitions: 1 };
}

function planTimeStep(
  endTime: number,
  settings: SolverSettings,
  grid: Grid,
  survey: Survey,
  key: string,
): SolverSettings {
  const { cfl, timeStep, ...others } = settings;
  const crossings = signalSpeeds(settings, survey).map((speed, axis) => grid.spacing[axis] / speed);
  const crossing = (cfl ?? METHODS[settings.method].cfl) * Math.min(...crossings);
  let steps = stepCount(
    endTime,
    timeStep ?? Math.min(crossing, survey.sheaths?.longestStep ?? Infinity),
  );
  if (timeStep === undefined && cfl === undefined) {
    // So that round shares of endTime fall on steps.
    const multiple = steps < 100 ? 4 : 20;
    steps = multiple * Math.ceil(steps / multiple);
  }
  if (!(steps <= LIMITS.steps)) {
    throw new InputError(
      `endTime is ${endTime}, which takes ${rounded(steps)} steps of ${rounded(endTime / steps)}; the limit is ` +
        `${LIMITS.steps}. Use an earlier endTime, fewer cells, or a larger ${key}.timeStep.`,
      "endTime",
    );
  }
  return { ...others, timeStep: endTime / steps };
}

/** Fewer frames than this mislead, so they may add up to a second to the run's time. */
const FEWEST_FRAMES = 10;

/** As many frames, up to 100, as add about a tenth to the run's time, or a few milliseconds. */
function defaultHistory(scenario: Scenario): number {
  const { steps } = new Clock(scenario);
  const seconds = secondsPerStep(scenario);
  const affordable = Math.max(steps / 25, 0.005 / seconds, Math.min(FEWEST_FRAMES, 0.3 / seconds));
  const frames = Math.max(
    1,
    Math.floor(Math.min(100, steps, asksForModes(scenario) ? 100 : affordable)),
  );
  // A count that divides the steps makes the frames truly even, and the modes can share them.
  return commonDivisor([steps], frames, Math.max(FEWEST_FRAMES, 0.6 * frames)) ?? frames;
}

function planOutput(scenario: Scenario, survey: Survey): OutputSettings {
  const { times, history = defaultHistory(scenario), phaseSpace, ...others } = scenario.output;
  const rest = {
    ...others,
    ...(hasOutlet(scenario) && { distribution: defaultDistribution(scenario, survey) }),
  };
  if (!phaseSpace) return { times, history, phaseSpace, ...rest };
  const { method, loading, particles } = scenario.solver;
  const ownRange =
    METHODS[method].ions === "velocity grid" ? scenario.solver.velocityRange : undefined;
  // A random start's density noise turns into velocities of its own size.
  const noise =
    loading === "random" && particles ? 6 * Math.sqrt(gridOf(scenario.domain).size / particles) : 0;
  const velocityRange =
    phaseSpace.velocityRange ??
    ownRange ??
    velocityBounds(survey, noise + (phaseSpace.kernelWidth ?? 0));
  const velocityGrid = completeVelocityGrid("output.phaseSpace", { ...phaseSpace, velocityRange });
  return { times, history, phaseSpace: { times: phaseSpace.times, ...velocityGrid }, ...rest };
}

function checkRecordSize(scenario: Scenario): void {
  const { length, outputSteps } = new RecordLayout(scenario);
  if (length <= LIMITS.recordedValues) return;
  throw new InputError(
    `output.times has ${outputSteps.length} entries, and the run would record ${rounded(length)} numbers; ` +
      `the limit is ${LIMITS.recordedValues}. Ask for fewer times (of phase space too), fewer cells, or a longer output.interval.`,
    "output.times",
  );
}

/**
 * Plans one time step and one particle count that serve all the given points of parameter space.
 * Planning a planned scenario changes nothing. `key` names the solver settings in messages.
 */
export function planScenario(source: Scenario, points: ParameterValues[], key = "solver"): Plan {
  const grid = gridOf(source.domain, source.boundaries);
  const survey = surveyScenario(source, points);
  const solver = planTimeStep(
    source.endTime,
    planIons(source, grid, survey, key),
    grid,
    survey,
    key,
  );
  const timed = { ...source, solver };
  checkMemory(timed);
  const output = planOutput(timed, survey);
  const traces = planTraces(timed, output.history ?? 1, survey);
  const scenario = { ...timed, output: { ...timed.output, ...output, ...traces } };
  checkRecordSize(scenario);

  const scanned = [points[0], ...points.slice(1).slice(-MOST_SCANS)];
  const scans = scanned.map((point) => scanFinely(source, point));
  const warnings = planWarnings(scenario, survey, scans);
  if (solver.repetitions < source.solver.repetitions) {
    const message = `${solver.method} has no noise to average, so it ran once. Remove ${key}.repetitions.`;
    warnings.push({ code: "repetitions-ignored", message });
  }
  return { scenario, warnings, start: scans[0] };
}

// What can be said against a planned scenario before it runs.
import { profileWarnings } from "../scenario/profiles.js";
import type { FineScan } from "./fine-scan.js";
import { scalesOf } from "../scenario/units.js";
import { unitWarnings } from "../scenario/units/warnings.js";
import { signalSpeeds } from "./defaults.js";
import { rounded, type Warning } from "../errors.js";
import { type Grid, gridOf, perAxis } from "../grid/grid.js";
import { isWarm } from "../scenario/initial-formulas.js";
import { DEFAULT_METHOD, METHODS, methodsThat } from "../methods/methods.js";
import { particlesPerCell, populationCount } from "../particles/count.js";
import type { Scenario } from "../scenario/types.js";
import { Clock } from "../run/clock.js";
import { amplitudeOf, type Survey } from "./survey.js";
import { warmParticlesNeeded } from "./warm-resolution.js";

/** Gives the message of its warning, if it has one. */
type Check = (
  scenario: Scenario,
  grid: Grid,
  survey: Survey,
  scans: FineScan[],
) => string | undefined;

function fewestPerCell(scenario: Scenario, grid: Grid): number {
  const { solver, ions } = scenario;
  if (METHODS[solver.method].ions !== "particles") return Infinity;
  if (ions.length === 0)
    return Math.round((solver.particles ?? 0) / (grid.size * populationCount(scenario)));
  return Math.min(...particlesPerCell(solver, grid, ions.map(isWarm)));
}

const fewParticles: Check = (scenario, grid) => {
  const { solver, ions } = scenario;
  const enough = ions.some(isWarm) || solver.loading === "random" ? 16 : 8;
  const fewest = fewestPerCell(scenario, grid);
  if (fewest >= enough) return undefined;
  return (
    `With ${fewest} per cell and population, there are too few particles for a smooth density. ` +
    `Raise solver.particles to ${enough * grid.size * populationCount(scenario)} or more.`
  );
};

const fewVelocities: Check = (scenario, grid, survey) => {
  const needed = warmParticlesNeeded(scenario, grid, survey);
  // The 1D count allows for harmonics that few waves reach.
  if ((grid.dimension === 1 ? 2 : 1) * fewestPerCell(scenario, grid) >= needed) return undefined;
  return (
    "The warm quiet start has too few velocities for so long a run: waves that should die away " +
    "may persist or return, and no error bar shows it. Raise solver.particles to about " +
    `${needed * grid.size * scenario.ions.length}, or use solver.loading = "random" with repetitions.`
  );
};

const unresolvedStart: Check = ({ uncertain }, grid, _, scans) => {
  const widest = Math.max(...grid.spacing);
  for (const [name, parameter] of Object.entries(uncertain)) {
    if (parameter.distribution !== "gaussianField" || parameter.correlationLength >= 1.5 * widest)
      continue;
    return `The random field ${name} varies within a cell or two, so the grid loses much of it. Raise domain.cells.`;
  }
  const { key, withinCells } = scans
    .map(({ thinnest }) => thinnest)
    .reduce((a, b) => (b.withinCells > a.withinCells ? b : a));
  if (withinCells < 0.3) return undefined;
  return `Much of the variation of ${key} lies within cells, where the grid cannot follow it. Raise domain.cells.`;
};

const singlePrecision: Check = (scenario, grid, survey) => {
  const amplitude = amplitudeOf(survey);
  const inUse = scenario.solver.precision === "single" && fewestPerCell(scenario, grid) < Infinity;
  if (!inUse || amplitude < 1e-13) return undefined;
  // Slow neighbours round their positions alike at every step. The density was wrong by up to a
  // fifth of those roundings' sum in cells, and by 0.5% of the wave where this begins to warn.
  const rounding = Math.max(...grid.cells, grid.dimension > 1 ? 512 : 0) / 0x40000000;
  if (amplitude > Math.max(1e-4, 4 * rounding * new Clock(scenario).steps)) return undefined;
  return `A wave of ${rounded(amplitude, 2)} is near the round-off of single precision. Use solver.precision = "double".`;
};

const densityUnit: Check = ({ plasma }, _, { peakDensity }) => {
  if (!plasma || peakDensity === 0 || (peakDensity < 1e5 && peakDensity > 1e-5)) return undefined;
  return (
    `The ions' density reaches ${rounded(peakDensity)} times plasma.density. Formulas are ` +
    'dimensionless: if this one is in m⁻³, write its unit, as in "1e16 m^-3".'
  );
};

const frozenRun: Check = ({ plasma, endTime, solver }, grid, survey) => {
  const crossed = signalSpeeds(solver, survey).map(
    (speed, axis) => (speed * endTime) / grid.spacing[axis],
  );
  const cells = Math.max(...crossed);
  if (cells > (plasma ? 0.2 : 1e-3)) return undefined;
  const lead = `Almost nothing can move: by endTime, sound crosses ${rounded(cells, 2)} of a cell.`;
  if (!plasma)
    return `${lead} endTime is in units of the time that sound takes over a length of 1.`;
  const { time } = scalesOf(plasma);
  return (
    `${lead} endTime and domain.length are dimensionless, and come to ${rounded(endTime * time)} s and ` +
    `${rounded(grid.lengths[0] * plasma.length)} m. If they are in SI, divide them by ${rounded(time)} s ` +
    `and ${plasma.length} m.`
  );
};

const quasineutralModel: Check = ({ solver, epsilon, ions }) => {
  if (!METHODS[solver.method].coldQuasineutral || (Number(epsilon) === 0 && !ions.some(isWarm)))
    return undefined;
  return (
    `The method "${solver.method}" solves the limit of epsilon = 0 and cold ions, whatever the scenario says. ` +
    `To include them, use ${methodsThat(({ coldQuasineutral }) => !coldQuasineutral)}.`
  );
};

const mergedPopulations: Check = ({ solver, ions }) => {
  const flows = new Set(ions.map(({ velocity }) => perAxis(velocity).join()));
  if (METHODS[solver.method].ions !== "fluid" || flows.size === 1) return undefined;
  return `${solver.method} merges the populations into one fluid, and drops their relative motion. To keep it, use "${DEFAULT_METHOD}".`;
};

const mergedTimes: Check = (scenario) => {
  const clock = new Clock(scenario);
  const times = new Set(scenario.output.times);
  if (new Set([...times].map((time) => clock.nearestStep(time))).size === times.size)
    return undefined;
  return `Some of output.times fall on the same step, of ${rounded(clock.timeStep)}. Use a smaller solver.timeStep.`;
};

const longStep: Check = (scenario, _, { sheaths }) => {
  if (!sheaths || new Clock(scenario).timeStep <= 3 * sheaths.longestStep) return undefined;
  return (
    "The step is too long to follow the drive, the gyration or the collisions. " +
    `Use solver.timeStep = ${rounded(sheaths.longestStep, 2)} or less.`
  );
};

const CHECKS: Record<string, Check> = {
  "few-particles": fewParticles,
  "few-velocities": fewVelocities,
  "unresolved-start": unresolvedStart,
  "single-precision": singlePrecision,
  "density-unit": densityUnit,
  "frozen-run": frozenRun,
  "quasineutral-model": quasineutralModel,
  "merged-populations": mergedPopulations,
  "long-step": longStep,
  "merged-times": mergedTimes,
};

export function planWarnings(scenario: Scenario, survey: Survey, scans: FineScan[]): Warning[] {
  const grid = gridOf(scenario.domain);
  const own = Object.entries(CHECKS).flatMap(([code, check]) => {
    const message = check(scenario, grid, survey, scans);
    return message === undefined ? [] : [{ code, message }];
  });
  return [...profileWarnings(scenario), ...unitWarnings(scenario), ...own];
}

// The cheap model of a study: what `uq.lowFidelity` says, with a coarse quiet particle run for the
// rest. Particles see every parameter, which a fluid does not.
import type { Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import { variablesOf } from "../scenario/formula.js";
import { type Grid, gridOf } from "../grid/grid.js";
import { initialFormulas, isWarm } from "../scenario/initial-formulas.js";
import { DEFAULT_METHOD, METHODS } from "../methods/methods.js";
import { given } from "../checks.js";
import { solverSettings } from "../methods/settings.js";
import type { Method, Scenario } from "../scenario/types.js";
import { Clock } from "../run/clock.js";
import { Problem } from "../formulas/problem.js";
import { blindWarning } from "../uq/bifidelity-study.js";
import { planScenario } from "../plan/plan.js";
import { surveyScenario } from "../plan/survey.js";
import { Workspace } from "../kernels/workspace.js";
import { populationCount } from "../particles/count.js";
import { hasThreeComponents } from "../scenario/laboratory.js";
import { hasProcesses } from "../scenario/species.js";

const KEY = "uq.lowFidelity";

// A quarter of the cells and steps, and an eighth of the particles in a cell, cut the particle work
// of a 1D run 128 times. The lists are by dimension.
const CELL_RATIO = 4;
const PARTICLE_RATIO = 8;
const FEWEST_CELLS = [32, 16, 8];
const FEWEST_PER_CELL = { cold: [8, 4, 8], warm: [64, 16, 8] };
const MOST_PER_CELL = { cold: [64, 16, 8], warm: [1024, 128, 64] };
/** The grid keeps this many cells in the shortest wave of a random field. */
const CELLS_PER_WAVE = 3;
const CELLS_PER_SHEATH = 8;

// Lax–Friedrichs diffuses by h²/2Δt. With too little of that the fluid's snapshots hold shocks that
// the plasma lacks: on the paper's Test 1 at ε = 1, 1000 cells at the usual step gave four times the
// error of 300. So a finer grid keeps the diffusion of 300 cells, down to about the paper's step.
const SHOCK_FREE_CELLS = 300;
const LEAST_FLUID_CFL = 0.2;

/** Whether the low-fidelity method is the cold quasineutral limit of the high-fidelity one. */
function isLimitOf(high: Scenario, method: Method): boolean {
  return METHODS[method].coldQuasineutral && !METHODS[high.solver.method].coldQuasineutral;
}

function fluidCfl(method: Method, { cells }: Grid): number {
  const share = Math.min(1, SHOCK_FREE_CELLS / Math.max(...cells));
  return Math.max(LEAST_FLUID_CFL, share * METHODS[method].cfl);
}

/**
 * Ions cross an unresolved sheath at once, so a drive, a gas or a magnet does nothing to them there.
 * Where that matters and the fine grid resolves the sheath, the coarse one must too.
 */
function cellsForSheath(high: Scenario, points: ParameterValues[]): number {
  const problem = Problem.of(high);
  const { sheaths, electronTemperature } = surveyScenario(high, points);
  if (!sheaths || !(sheaths.drop > 0)) return 0;
  const { epsilon, isDriven } = Workspace.borrow((workspace) => ({
    epsilon: problem.epsilon(workspace, points[0]),
    isDriven: problem.surroundings(workspace, points[0]).drive.varies,
  }));
  if (!isDriven && !hasThreeComponents(high)) return 0;
  // Child's law, with half the density at the sound speed for the flux.
  const mach = Math.sqrt((2 * sheaths.drop) / electronTemperature);
  const thickness = (2 / 3) * epsilon * Math.sqrt((2 * mach * sheaths.drop) / sheaths.density);
  const { size, lengths, spacing } = problem.grid;
  if (!(thickness > spacing[0])) return 0;
  return Math.ceil(Math.min(size / 2, (CELLS_PER_SHEATH * lengths[0]) / thickness));
}

function coarseCells(high: Scenario, method: Method, points: ParameterValues[]): number | number[] {
  const { grid, fields } = Problem.of(high);
  // In 1D this fluid is cheap enough on the full grid.
  if (grid.dimension === 1 && isLimitOf(high, method)) return grid.size;
  const modes = [...fields.values()].flatMap((field) => field.modes);
  const forSheath = high.boundaries ? cellsForSheath(high, points) : 0;
  const cells = grid.cells.map((count, axis) => {
    const waves = modes.reduce((most, mode) => Math.max(most, mode[axis]), 0);
    const fewest = Math.max(FEWEST_CELLS[grid.dimension - 1], CELLS_PER_WAVE * waves, forSheath);
    return Math.min(count, Math.max(fewest, Math.ceil(count / CELL_RATIO)));
  });
  return grid.dimension === 1 ? cells[0] : cells;
}

function coarseParticles(high: Scenario, grid: Grid): number {
  const { domain, ions, solver } = high;
  // Ions that come and go are as noisy as warm ones.
  const kind = ions.some(isWarm) || hasProcesses(high) ? "warm" : "cold";
  const populations = populationCount(high);
  const highPerCell = (solver.particles ?? 0) / (gridOf(domain).size * populations);
  const wanted = Math.floor(highPerCell / PARTICLE_RATIO);
  const fewest = FEWEST_PER_CELL[kind][grid.dimension - 1];
  const perCell = Math.min(MOST_PER_CELL[kind][grid.dimension - 1], Math.max(fewest, wanted));
  return perCell * grid.size * populations;
}

/** A step no longer than the planned one, and at least half of it, that hits the output times. */
function alignedTimeStep(low: Scenario): number {
  const { steps, timeStep } = new Clock(low);
  const shares = low.output.times.map((time) => time / low.endTime);
  for (let count = steps; count <= 2 * steps; count++) {
    const isOnStep = (share: number): boolean =>
      Math.abs(share * count - Math.round(share * count)) < 1e-9;
    if (shares.every(isOnStep)) return low.endTime / count;
  }
  return timeStep;
}

/** The planned low-fidelity scenario of a planned one, with outputs at that one's true times. */
export function planLowFidelity(high: Scenario, points: ParameterValues[]): Scenario {
  const { cells: chosenCells, ...chosen } = given(high.uq.lowFidelity);
  const highIsFluid = METHODS[high.solver.method].ions === "fluid";
  const method = chosen.method ?? (highIsFluid ? high.solver.method : DEFAULT_METHOD);
  const domain = { ...high.domain, cells: chosenCells ?? coarseCells(high, method, points) };
  const grid = gridOf(domain, high.boundaries);
  const particles = METHODS[method].ions === "particles" && {
    particles: coarseParticles(high, grid),
  };
  const step = isLimitOf(high, method) &&
    chosen.timeStep === undefined && { cfl: fluidCfl(method, grid) };
  const solver = solverSettings(KEY, { method, ...particles, ...step, ...chosen }, grid);
  const clock = new Clock(high);
  const times = high.output.times.map((time) => clock.timeAt(clock.nearestStep(time)));
  const output = { ...high.output, times };
  const low = planScenario({ ...high, domain, solver, output }, points, KEY).scenario;
  if (chosen.timeStep !== undefined) return low;
  return { ...low, solver: { ...low.solver, timeStep: alignedTimeStep(low) } };
}

/** Names the parameters of formulas that the cold limit never evaluates, whatever else they enter. */
export function blindnessWarnings(high: Scenario, low: Scenario): Warning[] {
  if (!isLimitOf(high, low.solver.method)) return [];
  const { epsilon, ions } = initialFormulas(high);
  const unseen = new Set<string>();
  for (const { expression } of [epsilon, ...ions.map(({ temperature }) => temperature)]) {
    variablesOf(expression, unseen);
  }
  const names = Object.keys(high.uncertain).filter((name) => unseen.has(name));
  if (names.length === 0) return [];
  return [
    blindWarning(
      names,
      `"${low.solver.method}" has no epsilon or ion temperature, and so does not respond through them to`,
    ),
  ];
}

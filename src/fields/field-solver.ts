import { log } from "../math/portable.js";
import { SolveError, type Warning } from "../errors.js";
import type { Grid } from "../grid/grid.js";
import { Slabs } from "../grid/slabs.js";
import type { LinearSolver } from "./linear-solver.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

/** The error left in φ: the paper's 1e-8, less where φ barely changes, but above round-off. */
const GOAL = { absolute: 1e-8, ofFirstUpdate: 1e-4, roundOff: 1e-12 };
/**
 * For steps in single precision, where the solve is iterative. The first update is what
 * extrapolation misses, which is of the order of the scheme's own error.
 */
const ROUGH_GOAL = { absolute: 1e-4, ofFirstUpdate: 2e-2, roundOff: 1e-12 };
/** The relative errors that an iterative linear solve is asked for. */
const LINEAR_TOLERANCE = { loosest: 1e-2, tightest: 1e-5, singleStep: 1e-4 };
/**
 * An ion that enters an empty cell makes the update there enormous, and even a small share of that,
 * as an error in other cells, would sink them too far for Newton's method to recover.
 */
const LARGEST_FALL = 2;
/** Beside a vacuum φ falls by only about 1 an iteration. */
const MAX_ITERATIONS = 300;
/** The density floor, as a share of the mean density. */
export const DENSITY_FLOOR = 1e-8;

export interface FieldScales {
  epsilon: number;
  meanDensity: number;
  /** Whether the whole box may be empty, which has no finite potential at any ε. */
  mayDrain?: boolean;
}

/** Solves −∇·((ε² + response·n)∇φ) + e^φ = source. */
export class FieldSolver {
  private readonly state: { floorUsed: boolean };
  private readonly kernels: Kernels;
  private readonly linear: LinearSolver;
  private readonly size: number;
  private readonly slabs: Slabs;
  private readonly epsilonSquared: number;
  private readonly floor: number;
  /** Without a Debye length, an empty cell has no finite potential. */
  private readonly needsFloor: boolean;
  private readonly mayDrain: boolean;
  private readonly freeBelow: number;
  private readonly solvesExactly: boolean;
  private readonly electrons: Address;
  private readonly residual: Address;
  private readonly update: Address;

  constructor(
    workspace: Workspace,
    grid: Grid,
    linear: LinearSolver,
    { epsilon, meanDensity, mayDrain = false }: FieldScales,
  ) {
    this.kernels = workspace.kernels;
    this.state = workspace.state({ floorUsed: false });
    this.linear = linear;
    this.size = grid.size;
    this.slabs = new Slabs(workspace, grid.cells);
    this.epsilonSquared = epsilon * epsilon;
    this.needsFloor = epsilon < 1e-10 * Math.min(...grid.spacing) * Math.sqrt(meanDensity);
    // With a Debye length, the floor lies far below the electrons that reach across a vacuum.
    const reaching = this.epsilonSquared / (grid.lengths[0] * grid.lengths[0]);
    const least = mayDrain && !this.needsFloor ? Math.min(meanDensity, reaching) : meanDensity;
    this.floor = DENSITY_FLOOR * least;
    this.mayDrain = mayDrain;
    this.freeBelow = grid.bounded ? log(meanDensity) - 3 : -Infinity;
    this.solvesExactly = grid.dimension === 1;
    this.electrons = workspace.doubles(grid.size);
    this.residual = workspace.doubles(grid.size);
    this.update = workspace.doubles(grid.size);
  }

  /** Whether a source has had to be raised to the floor. */
  get floorUsed(): boolean {
    return this.state.floorUsed;
  }

  /** A first guess, for when there is no earlier potential. */
  guess(potential: Address, density: Address): void {
    this.slabs.each((kernels, { at, size }) =>
      kernels.quasineutralPotential(potential + at, density + at, this.floor, size),
    );
  }

  /** A guess from the last two potentials. It moves the last one to `previous`. */
  extrapolate(potential: Address, previous: Address): void {
    this.slabs.each((kernels, { at, size }) =>
      kernels.extrapolatePotential(potential + at, previous + at, size),
    );
  }

  /** Newton's method, from the guess in `potential`. It may raise `source` to the floor. */
  solve(
    potential: Address,
    source: Address,
    response: number,
    density: Address,
    rough = false,
  ): void {
    this.prepare(source, response, density);
    const { absolute, ofFirstUpdate, roundOff } = rough && !this.solvesExactly ? ROUGH_GOAL : GOAL;
    let goal = absolute;
    let tolerance = LINEAR_TOLERANCE.loosest;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.linearise(potential, source);
      const update = this.improve(potential, tolerance);
      if (iteration === 0) goal = clamp(ofFirstUpdate * update, roundOff, absolute);
      // An update δ leaves δ²/2 through the curvature of e^φ, and what the linear solve missed.
      const error = update * (update / 2 + (this.solvesExactly ? 0 : tolerance));
      if (error <= goal) return;
      tolerance = nextTolerance(error, goal);
    }
    throw noPotential();
  }

  /** One Newton iteration from the last step's potential: a penalty with β = e^φ in each cell. */
  stepOnce(potential: Address, source: Address, response: number, density: Address): void {
    this.prepare(source, response, density);
    this.linearise(potential, source);
    this.improve(potential);
  }

  /** The paper's penalty step: e^φ is explicit, but for an implicit part βφ. */
  penaltyStep(potential: Address, source: Address, response: number, density: Address): void {
    this.prepare(source, response, density);
    this.linearise(potential, source);
    this.kernels.penaltyWeights(this.electrons, this.size);
    this.improve(potential);
  }

  private prepare(source: Address, response: number, density: Address): void {
    const floored = this.needsFloor || this.mayDrain;
    if (floored && this.kernels.raiseToFloor(source, this.floor, this.size) && this.needsFloor)
      this.state.floorUsed = true;
    this.linear.setConductance(this.epsilonSquared, response, density);
  }

  private linearise(potential: Address, source: Address): void {
    this.slabs.each((kernels, { at, size }) =>
      kernels.boltzmannElectrons(this.electrons + at, potential + at, size),
    );
    this.linear.residual(this.residual, source, this.electrons, potential);
  }

  /** Solves the linearised equation, and returns the size of the update. */
  private improve(potential: Address, tolerance = LINEAR_TOLERANCE.singleStep): number {
    this.linear.solve(this.update, this.electrons, this.residual, tolerance);
    const change = this.slabs.largest((kernels, { at, size }) => {
      if (!this.solvesExactly) kernels.raiseToFloor(this.update + at, -LARGEST_FALL, size);
      return kernels.applyNewtonUpdate(potential + at, this.update + at, size, this.freeBelow);
    });
    if (Number.isNaN(change)) throw noPotential();
    return this.linear.sizeOf?.(change) ?? change;
  }
}

function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(Math.max(value, lowest), highest);
}

/** Aims just under the goal, or at what the curvature will leave anyway if that is more. */
function nextTolerance(error: number, goal: number): number {
  const { loosest, tightest } = LINEAR_TOLERANCE;
  return clamp(Math.max((0.5 * goal) / error, error / 2), tightest, loosest);
}

function noPotential(): SolveError {
  return new SolveError(
    "the field equation has no solution that Newton's method can find. " +
      "Try a smaller solver.timeStep, more solver.particles, or more solver.smoothing.",
  );
}

export function floorWarnings(floorUsed: boolean, remedy = "Use an epsilon above 0"): Warning[] {
  if (!floorUsed) return [];
  const message =
    "Some cells are empty, where a quasineutral potential is not finite, so the density there was " +
    `raised to ${DENSITY_FLOOR} of its mean. The potential there, and the fastest ions, depend on ` +
    `that floor. ${remedy} to resolve the front.`;
  return [{ code: "density-floor", message }];
}

import type { MethodDescriptor } from "./method.js";
import { kineticSpeed, PARTICLE_METHOD } from "./parts/particle-method.js";
import type { Warning } from "../errors.js";
import { FieldSolver } from "../fields/field-solver.js";
import type { ParticleStore } from "../particles/store.js";
import type { PhaseSpaceHistogram } from "../particles/phase-space.js";
import { createLinearSolver, createParticleStore } from "../particles/select.js";
import { Filter } from "../grid/stencils.js";
import type { Address } from "../kernels/workspace.js";
import { Species } from "../particles/species.js";
import type { ParticleSet } from "../particles/particle-set.js";
import type { Observation, Setup, Solver } from "./solver.js";
import { floorWarnings } from "../fields/field-solver.js";

/**
 * The second-order asymptotic-preserving scheme: a linearised implicit midpoint rule, which damps
 * nothing. Not the paper's scheme; that is `ap-pic`.
 *
 * Positions are kept half a step ahead of velocities, so the two half drifts of adjacent steps are
 * one. The grid moves with the centre of mass, so a drift costs neither accuracy nor stability.
 */
export class ApPic2 implements Solver {
  readonly epsilon: number;
  /** How the midpoint density answers the kick. It lifts the limit that sound waves put on Δt. */
  protected response: number;
  private readonly state: { steps: number };
  private readonly setup: Setup;
  private readonly ions: Species<ParticleStore>;
  private readonly field: FieldSolver;
  private readonly filter: Filter;
  private readonly density: Address;
  private readonly potential: Address;
  private readonly previous: Address;
  private readonly smoothed: Address;
  private readonly observedDensity: Address;
  private readonly observedPotential: Address;

  constructor(setup: Setup) {
    const { workspace, grid, settings, epsilon, timeStep } = setup;
    this.setup = setup;
    this.state = workspace.state({ steps: 0 });
    this.epsilon = epsilon;
    this.response = (timeStep * timeStep) / 4;
    this.ions = new Species(setup, {
      createStore: (capacity) => createParticleStore(workspace, grid, settings, capacity),
      lead: 0.5,
      comoving: true,
    });
    const { meanDensity } = this.ions;
    this.field = new FieldSolver(workspace, grid, createLinearSolver(workspace, grid), {
      epsilon,
      meanDensity,
    });
    this.filter = new Filter(workspace, grid, settings.smoothing);
    this.density = workspace.doubles(grid.size);
    this.potential = workspace.doubles(grid.size);
    this.previous = workspace.doubles(grid.size);
    this.smoothed = workspace.doubles(grid.size);
    this.observedDensity = workspace.doubles(grid.size);
    this.observedPotential = workspace.doubles(grid.size);
    this.ions.store.depositDensity(this.density);
  }

  get particleCount(): number {
    return this.ions.store.count;
  }

  step(): void {
    this.filter.apply(this.smoothed, this.density);
    this.solveField();
    this.filter.apply(this.smoothed, this.potential);
    this.ions.store.advance(this.smoothed, this.setup.timeStep, this.density);
    this.state.steps++;
  }

  observe(): Observation {
    const moments = this.ions.observe(this.state.steps);
    this.setup.workspace.view(this.observedDensity, this.setup.grid.size).set(moments.density);
    this.filter.apply(this.smoothed, this.observedDensity);
    this.field.guess(this.observedPotential, this.smoothed);
    const smoothedPotential = this.plainPotential(this.smoothed);
    return { ...moments, smoothedPotential, potential: this.plainPotential(this.observedDensity) };
  }

  phaseSpace(histogram: PhaseSpaceHistogram): Float64Array {
    return this.ions.phaseSpace(this.state.steps, histogram);
  }

  particles(): ParticleSet {
    return this.ions.particles(this.state.steps);
  }

  warnings(): Warning[] {
    return floorWarnings(this.field.floorUsed);
  }

  private solveField(): void {
    const { field, potential, previous, smoothed, response } = this;
    const { workspace, grid, settings } = this.setup;
    if (this.state.steps > 0 && settings.field === "penalty") {
      field.stepOnce(potential, smoothed, response, smoothed);
      return;
    }
    if (this.state.steps === 0) field.guess(potential, smoothed);
    else if (this.state.steps === 1) workspace.kernels.copyArray(previous, potential, grid.size);
    else field.extrapolate(potential, previous);
    field.solve(potential, smoothed, response, smoothed, settings.precision === "single");
  }

  /** The potential of the plain nonlinear Poisson equation. */
  private plainPotential(density: Address): Float64Array {
    this.field.solve(this.observedPotential, density, 0, density);
    return this.setup.workspace.read(this.observedPotential, this.setup.grid.size);
  }
}

export const apPic2: MethodDescriptor = {
  ...PARTICLE_METHOD,
  order: 2,
  laboratory: true,
  anyDimension: true,
  keepsEnergy: true,
  cfl: 1,
  // One pass lets the finite-grid instability through on fine grids at small ε.
  smoothing: (shape) => (shape === "nearest" ? 0 : 2),
  signalSpeed: (start) => kineticSpeed(start.relativeFlow, start),
  create: (setup) => new ApPic2(setup),
};

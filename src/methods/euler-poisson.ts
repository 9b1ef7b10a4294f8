import type { MethodDescriptor } from "./method.js";
import { fieldNanoseconds } from "./parts/particle-method.js";
import type { Warning } from "../errors.js";
import { FieldSolver } from "../fields/field-solver.js";
import { Fluid } from "./parts/fluid.js";
import { Tridiagonal } from "../fields/tridiagonal.js";
import type { Address } from "../kernels/workspace.js";
import { fluidMoments, initialFluid } from "./parts/fluid-state.js";
import type { Observation, Setup, Solver } from "./solver.js";
import { checkCourant } from "./parts/stability.js";
import { floorWarnings } from "../fields/field-solver.js";

/**
 * The Euler–Poisson–Boltzmann fluid of the paper's appendix, with the ion pressure p = n·T, in
 * which each fluid element keeps its temperature. First order, by Rusanov's flux.
 */
class EulerPoisson implements Solver {
  readonly epsilon: number;
  readonly particleCount = 0;
  private readonly setup: Setup;
  private readonly fluid: Fluid;
  private readonly field: FieldSolver;
  private readonly potential: Address;
  private readonly soundSpeed: number;
  private readonly floorUsed: boolean;

  constructor(setup: Setup) {
    const { workspace, grid, epsilon } = setup;
    const initial = initialFluid(setup);
    const { density, pressure, meanDensity } = initial;
    this.setup = setup;
    this.epsilon = epsilon;
    this.floorUsed = initial.floorUsed;
    this.soundSpeed = Math.sqrt(
      1 + pressure.reduce((hottest, p, j) => Math.max(hottest, p / density[j]), 0),
    );
    this.fluid = new Fluid(workspace, grid, initial);
    this.field = new FieldSolver(workspace, grid, new Tridiagonal(workspace, grid), {
      epsilon,
      meanDensity,
    });
    this.potential = workspace.doubles(grid.size);
    this.field.guess(this.potential, this.fluid.state.density);
    this.field.solve(this.potential, this.fluid.state.density, 0, this.fluid.state.density);
  }

  step(): void {
    const { fluid, field, potential } = this;
    const { grid, settings, timeStep } = this.setup;
    const ratio = timeStep / grid.spacing[0];
    const courant = (fluid.measureFlow(0) + this.soundSpeed) * ratio;
    checkCourant(courant, timeStep);
    fluid.transport(0, ratio, courant);
    const { density } = fluid.state;
    if (settings.field === "penalty") field.stepOnce(potential, density, 0, density);
    else field.solve(potential, density, 0, density);
    fluid.accelerate(potential, timeStep);
  }

  observe(): Observation {
    const { workspace, grid } = this.setup;
    return {
      ...fluidMoments(this.setup, this.fluid),
      potential: workspace.read(this.potential, grid.size),
    };
  }

  warnings(): Warning[] {
    return floorWarnings(
      this.floorUsed || this.field.floorUsed,
      "Use a particle method with an epsilon above 0",
    );
  }
}

export const eulerPoisson: MethodDescriptor = {
  ions: "fluid",
  order: 1,
  laboratory: false,
  anyDimension: false,
  keepsEnergy: false,
  coldQuasineutral: false,
  cfl: 0.7,
  smoothing: () => 0,
  signalSpeed: ({ flow, temperature, contrast }) =>
    flow + Math.sqrt(1 + temperature) * (1 + contrast),
  fieldArrays: () => 17,
  nanoseconds: fieldNanoseconds,
  create: (setup) => new EulerPoisson(setup),
};

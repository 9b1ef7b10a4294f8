import type { MethodDescriptor } from "./method.js";
import type { Warning } from "../errors.js";
import { Fluid } from "./parts/fluid.js";
import type { Address } from "../kernels/workspace.js";
import { fluidMoments, initialFluid } from "./parts/fluid-state.js";
import type { Observation, Setup, Solver } from "./solver.js";
import { checkCourant } from "./parts/stability.js";
import { floorWarnings } from "../fields/field-solver.js";

const SOUND_SPEED = 1;

/**
 * The paper's low-fidelity model (section 4): isothermal Euler by Lax–Friedrichs, first order. It
 * is the limit ε = 0 for cold ions, and sees neither ε nor the temperature; `euler-poisson` does.
 */
class Euler implements Solver {
  readonly epsilon = 0;
  readonly particleCount = 0;
  private readonly setup: Setup;
  private readonly fluid: Fluid;
  private readonly potential: Address;
  private readonly floorUsed: boolean;

  constructor(setup: Setup) {
    const { density, current, floorUsed } = initialFluid(setup);
    this.setup = setup;
    this.fluid = new Fluid(setup.workspace, setup.grid, { density, current });
    this.potential = setup.workspace.doubles(setup.grid.size);
    this.floorUsed = floorUsed;
  }

  step(): void {
    const { grid, timeStep } = this.setup;
    for (let axis = 0; axis < grid.dimension; axis++) {
      const ratio = timeStep / grid.spacing[axis];
      checkCourant((this.fluid.measureFlow(axis) + SOUND_SPEED) * ratio, timeStep);
      this.fluid.transport(axis, ratio, 1);
    }
  }

  observe(): Observation {
    const { workspace, grid } = this.setup;
    workspace.kernels.quasineutralPotential(this.potential, this.fluid.state.density, 0, grid.size);
    return {
      ...fluidMoments(this.setup, this.fluid),
      potential: workspace.read(this.potential, grid.size),
    };
  }

  warnings(): Warning[] {
    return floorWarnings(this.floorUsed, "Use a particle method with an epsilon above 0");
  }
}

export const euler: MethodDescriptor = {
  ions: "fluid",
  order: 1,
  laboratory: false,
  anyDimension: true,
  keepsEnergy: false,
  coldQuasineutral: true,
  cfl: 0.9,
  smoothing: () => 0,
  // u ± c·ln n are the fluid's Riemann invariants, which bound the flow for all time.
  signalSpeed: ({ flow, contrast }) => flow + SOUND_SPEED + contrast / 2,
  fieldArrays: (dimension) => 6 + 2 * dimension,
  nanoseconds: ({ size, dimension }) => size * [1, 4, 9][dimension - 1],
  create: (setup) => new Euler(setup),
};

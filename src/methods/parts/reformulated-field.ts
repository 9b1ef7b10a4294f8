import type { Warning } from "../../errors.js";
import { FieldSolver } from "../../fields/field-solver.js";
import type { Moments } from "../../particles/store.js";
import { Filter } from "../../grid/stencils.js";
import { Tridiagonal } from "../../fields/tridiagonal.js";
import type { Address } from "../../kernels/workspace.js";
import type { Setup } from "../solver.js";
import { floorWarnings } from "../../fields/field-solver.js";

/**
 * The paper's reformulated Poisson equation (section 3.3), which finds the potential of the next
 * step from this step's moments: −ε²Δφ − Δt²·D⁻(n·D⁺φ) + e^φ = n − Δt·D⁻J + Δt²·ΔS.
 */
export class ReformulatedField {
  private readonly setup: Setup;
  private readonly field: FieldSolver;
  private readonly filter: Filter;
  private readonly potential: Address;
  private readonly predicted: Address;
  private readonly source: Address;
  private readonly smoothed: Address;

  /** Starts from the plain Poisson equation for `density`. */
  constructor(setup: Setup, density: Address, meanDensity: number) {
    const { workspace, grid, settings, epsilon } = setup;
    this.setup = setup;
    this.field = new FieldSolver(workspace, grid, new Tridiagonal(workspace, grid, "left"), {
      epsilon,
      meanDensity,
    });
    this.filter = new Filter(workspace, grid, settings.smoothing);
    this.potential = workspace.doubles(grid.size);
    this.predicted = workspace.doubles(grid.size);
    this.source = workspace.doubles(grid.size);
    this.smoothed = workspace.doubles(grid.size);
    this.filter.apply(this.source, density);
    this.field.guess(this.potential, this.source);
    this.field.solve(this.potential, this.source, 0, this.source);
  }

  /** Returns the new potential, smoothed. The moments' unit of velocity is `cellsPerStep`. */
  advance({ density, current, stress }: Moments, cellsPerStep: number): Address {
    const { workspace, grid, settings, timeStep } = this.setup;
    const { field, filter, potential, predicted, source, smoothed } = this;
    workspace.kernels.reformulatedSource(
      predicted,
      density,
      current[0],
      stress[0],
      cellsPerStep,
      grid.size,
    );
    filter.apply(source, predicted);
    filter.apply(smoothed, density);
    if (settings.field === "penalty")
      field.penaltyStep(potential, source, timeStep * timeStep, smoothed);
    else field.solve(potential, source, timeStep * timeStep, smoothed);
    filter.apply(smoothed, potential);
    return smoothed;
  }

  read(): Float64Array {
    return this.setup.workspace.read(this.potential, this.setup.grid.size);
  }

  warnings(): Warning[] {
    return floorWarnings(this.field.floorUsed);
  }
}
